// Package infile looks at the files that a user names, and opens them for a parser.
// Start reading at [Parse].
package infile

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"strings"

	"github.com/prosody/prosody/internal/text/textfile"
)

// Stdin is the path of standard input.
const Stdin = "-"

// GlanceSize is the most bytes that [Glance] returns.
const GlanceSize = 4096

// Glance returns the start of a file. It returns nothing for a pipe, which can be read only once.
func Glance(path string) []byte {
	if info, err := os.Stat(path); err != nil || !info.Mode().IsRegular() {
		return nil
	}
	head, _ := Parse(path, func(r io.Reader) ([]byte, error) { return io.ReadAll(io.LimitReader(r, GlanceSize)) })
	return head
}

// Parse opens a file for a function that reads it.
func Parse[T any](path string, parse func(io.Reader) (T, error)) (parsed T, err error) {
	if path == Stdin {
		return parse(os.Stdin)
	}
	file, err := os.Open(path)
	if err != nil {
		return parsed, Explain(err)
	}
	defer file.Close()
	return parse(file)
}

// ParseText is like Parse for a parser that holds all it reads, and so
// should not start on a file that it will refuse.
func ParseText[T any](path string, parse func(io.Reader) (T, error)) (parsed T, err error) {
	if info, err := os.Stat(path); err == nil && info.Size() > textfile.MaxSize {
		return parsed, textfile.ErrTooLarge
	}
	return Parse(path, parse)
}

// Copy returns a function that writes the content of a file.
func Copy(path string) func(io.Writer) error {
	return func(w io.Writer) error {
		_, err := Parse(path, func(r io.Reader) (int64, error) { return io.Copy(w, r) })
		return err
	}
}

// Explain leaves the file's name out of an error from opening it, and adds a remedy.
func Explain(err error) error {
	var opening *fs.PathError
	if !errors.As(err, &opening) {
		return err
	}
	return fmt.Errorf("%w; check the path and its permissions", opening.Err)
}

// Exists reports whether a path leads to anything.
func Exists(path string) bool {
	_, err := os.Stat(path)
	return err == nil
}

// IsFolder reports whether a path leads to a folder.
func IsFolder(path string) bool {
	info, err := os.Stat(path)
	return err == nil && info.IsDir()
}

// HasExtension reports whether a file has one of some extensions, in any case.
func HasExtension(file string, extensions ...string) bool {
	for _, extension := range extensions {
		if strings.EqualFold(filepath.Ext(file), extension) {
			return true
		}
	}
	return false
}

// Absolute is [filepath.Abs], but returns the path itself if that fails.
func Absolute(path string) string {
	if whole, err := filepath.Abs(path); err == nil {
		return whole
	}
	return path
}

// Resolve is [filepath.Abs] without a system call, given the working folder.
func Resolve(here, path string) string {
	if filepath.IsAbs(path) {
		return filepath.Clean(path)
	}
	return filepath.Join(here, path)
}
