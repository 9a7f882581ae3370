package testenv

import (
	"os"
	"path/filepath"
	"slices"
	"testing"
)

// Must ends a test that has met an error.
func Must(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// InFolderWith moves a test to a new folder with some files, given as path and content by turns.
func InFolderWith(t testing.TB, files ...string) {
	t.Chdir(t.TempDir())
	for pair := range slices.Chunk(files, 2) {
		Must(t, os.MkdirAll(filepath.Dir(pair[0]), 0o777))
		Must(t, os.WriteFile(pair[0], []byte(pair[1]), 0o666))
	}
}

// ReadText returns the content of a file.
func ReadText(t testing.TB, path string) string {
	t.Helper()
	data, err := os.ReadFile(path)
	Must(t, err)
	return string(data)
}
