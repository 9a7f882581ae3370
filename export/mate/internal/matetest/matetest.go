// Package matetest puts documents on disk for tests.
package matetest

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/rogpeppe/go-internal/txtar"

	"github.com/prosody/prosody/export"
	"github.com/prosody/prosody/internal/files/atomicfile"
)

// Unpack writes the files of a txtar archive into a new folder, and returns the folder.
func Unpack(t testing.TB, archive string) string {
	t.Helper()
	dir := t.TempDir()
	if err := txtar.Write(txtar.Parse([]byte(archive)), dir); err != nil {
		t.Fatal(err)
	}
	return dir
}

// Write writes files into a folder.
func Write(t testing.TB, dir string, files []export.File) {
	t.Helper()
	for _, file := range files {
		if err := atomicfile.Write(filepath.Join(dir, filepath.FromSlash(file.Name)), file.Write); err != nil {
			t.Fatal(err)
		}
	}
}

// Edit replaces the first occurrence of some text in a file, which must have it.
func Edit(t testing.TB, path, old, replacement string) {
	t.Helper()
	data, err := os.ReadFile(path)
	if err != nil || !strings.Contains(string(data), old) {
		t.Fatalf("%s lacks %q (%v)", path, old, err)
	}
	if err := os.WriteFile(path, []byte(strings.Replace(string(data), old, replacement, 1)), 0o666); err != nil {
		t.Fatal(err)
	}
}

// WantError fails unless there is an error whose text has some text in it.
func WantError(t testing.TB, err error, text string) {
	t.Helper()
	if err == nil || !strings.Contains(err.Error(), text) {
		t.Errorf("error %v, want one with %q", err, text)
	}
}
