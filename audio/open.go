package audio

import (
	"errors"
	"io"
	"io/fs"
	"os"
)

// Open opens a recording, or standard input if path is "-". A format that the
// package does not read itself goes through ffmpeg, if that is on the PATH.
// The caller must close the Decoder.
func Open(path string) (*Decoder, error) {
	d, err := openInput(path)
	if err != nil {
		return nil, withoutPath(err)
	}
	return d.start(path)
}

// OpenReader is like [Open], for the content of a file.
func OpenReader(r io.Reader) (*Decoder, error) {
	d := &Decoder{in: newInput(r)}
	return d.start("")
}

// start reads the header of the file at a path, which is "" if it has none.
func (d *Decoder) start(path string) (*Decoder, error) {
	err := d.readHeader()
	if foreign, ok := errors.AsType[unsupportedError](err); ok {
		err = d.startFFmpeg(path, foreign)
	}
	if err == nil && isTooLong(path, d.format) {
		err = errTooLong
	}
	if err != nil {
		d.Close()
		return nil, withoutPath(err)
	}
	return d, nil
}

// isTooLong spares hours of reading up to the limit. It believes a header only
// if the file is large enough, since a pipe leaves absurd sizes in small ones.
func isTooLong(path string, f Format) bool {
	if f.Frames <= f.maxFrames() {
		return false
	}
	info, err := os.Stat(path)
	return f.Container == "FLAC" || err == nil && info.Size() >= f.Frames
}

func openInput(path string) (*Decoder, error) {
	if path == "-" {
		return &Decoder{in: newInput(os.Stdin)}, nil
	}
	file, err := openFile(path)
	if err != nil {
		return nil, err
	}
	d := &Decoder{in: newInput(file)}
	d.closers = append(d.closers, file)
	return d, nil
}

func withoutPath(err error) error {
	if failure, ok := errors.AsType[*fs.PathError](err); ok {
		return failure.Err
	}
	return err
}
