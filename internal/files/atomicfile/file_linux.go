package atomicfile

import (
	"errors"
	"io"

	"golang.org/x/sys/unix"
)

// A descriptor is a bare open file. An os.File would spend five more system
// calls on learning that a regular file cannot be polled.
type descriptor int

func create(path string) (io.WriteCloser, error) {
	for {
		fd, err := unix.Open(path, unix.O_WRONLY|unix.O_CREAT|unix.O_EXCL|unix.O_CLOEXEC, 0o666)
		if !errors.Is(err, unix.EINTR) {
			return descriptor(fd), err
		}
	}
}

func (d descriptor) Write(p []byte) (written int, err error) {
	for written < len(p) {
		n, err := unix.Write(int(d), p[written:])
		switch {
		case errors.Is(err, unix.EINTR):
			continue
		case err != nil:
			return written, err
		case n == 0:
			return written, io.ErrShortWrite
		}
		written += n
	}
	return written, nil
}

func (d descriptor) Close() error { return unix.Close(int(d)) }

// replace moves draft to path. It swaps them where it can: renaming over an
// old file makes ext4 start writing to the disk, which doubles the cost.
func replace(draft, path string) error {
	swap := func() error {
		return unix.Renameat2(unix.AT_FDCWD, draft, unix.AT_FDCWD, path, unix.RENAME_EXCHANGE)
	}
	if swap() != nil {
		return unix.Rename(draft, path)
	}
	if err := unix.Unlink(draft); err != nil { // path was a folder
		return errors.Join(err, swap())
	}
	return nil
}
