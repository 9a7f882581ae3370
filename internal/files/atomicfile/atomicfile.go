// Package atomicfile writes files that appear whole or not at all.
//
// That holds when the program is killed or the disk fills up. Nothing is
// synced, so a power cut may still leave the most recent files empty.
//
// Start reading at [WriteVia].
package atomicfile

import (
	"bufio"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"math/rand/v2"
	"os"
	"path/filepath"
	"strconv"
	"sync"
	"syscall"
)

const bufferSize = 64 << 10 // bytes

var buffers = sync.Pool{New: func() any { return bufio.NewWriterSize(nil, bufferSize) }}

// Write creates or replaces the file at path with what write produces, making
// any missing folders. The writer is buffered. If anything fails, path is left
// as it was; an error of write's own is returned unchanged.
func Write(path string, write func(io.Writer) error) error {
	return WriteVia(filepath.Dir(path), path, write)
}

// WriteVia is like [Write], but keeps the unfinished file in the folder
// staging, where a later run can sweep up what a killed one has left.
func WriteVia(staging, path string, write func(io.Writer) error) error {
	draft := staging + string(filepath.Separator) + "." + strconv.FormatUint(rand.Uint64(), 36) + ".partial"
	var file io.WriteCloser
	err := makingFolder(draft, func() (err error) {
		file, err = create(draft)
		return err
	})
	if err != nil {
		return explain(path, err)
	}
	err = fill(file, path, write)
	if err == nil {
		err = publish(draft, path)
	}
	if err != nil {
		os.Remove(draft)
	}
	return err
}

// fill writes and closes the draft of path.
func fill(file io.WriteCloser, path string, write func(io.Writer) error) error {
	buffer := buffers.Get().(*bufio.Writer)
	defer buffers.Put(buffer)
	buffer.Reset(file)
	writeErr := write(buffer)
	// Flush reports any earlier failure of the disk, even one that write ignored or wrapped.
	flushErr := buffer.Flush()
	closeErr := file.Close()
	switch {
	case flushErr != nil:
		return explain(path, flushErr)
	case writeErr != nil:
		return writeErr
	}
	return explain(path, closeErr)
}

func publish(draft, path string) error {
	err := makingFolder(path, func() error { return replace(draft, path) })
	if !errors.Is(err, syscall.EXDEV) {
		return explain(path, err)
	}
	// The folder of path leads to another file system, so stage it again there.
	defer os.Remove(draft)
	file, err := os.Open(draft)
	if err != nil {
		return explain(path, err)
	}
	defer file.Close()
	return Write(path, func(w io.Writer) error {
		_, err := io.Copy(w, file)
		return err
	})
}

// makingFolder tries an action, and again after making the folder of path if
// that was missing. Most files go into a folder that exists.
func makingFolder(path string, action func() error) error {
	if err := action(); !errors.Is(err, fs.ErrNotExist) {
		return err
	}
	if err := os.MkdirAll(filepath.Dir(path), 0o777); err != nil {
		return err
	}
	return action()
}

// explain names the file that the user asked for in place of its draft.
func explain(path string, err error) error {
	if err == nil {
		return nil
	}
	var errno syscall.Errno
	if errors.As(err, &errno) {
		err = errno
	}
	remedy := "choose another place for the output"
	if IsFull(err) {
		remedy = "free some space and run again"
	}
	return fmt.Errorf("cannot write %s: %w; %s", path, err, remedy)
}

// IsFull reports whether err says that a disk or a quota is full.
func IsFull(err error) bool {
	return errors.Is(err, syscall.ENOSPC) || errors.Is(err, syscall.EDQUOT)
}
