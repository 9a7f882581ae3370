//go:build !linux

package atomicfile

import (
	"io"
	"os"
)

func create(path string) (io.WriteCloser, error) {
	return os.OpenFile(path, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
}

func replace(draft, path string) error { return os.Rename(draft, path) }
