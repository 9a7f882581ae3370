package atomicfile

import (
	"errors"
	"io"
	"os"
	"path/filepath"
	"strings"
	"syscall"
	"testing"
)

func text(s string) func(io.Writer) error {
	return func(w io.Writer) error {
		_, err := io.WriteString(w, s)
		return err
	}
}

func expectOnly(t *testing.T, path, content string) {
	t.Helper()
	if got, err := os.ReadFile(path); err != nil || string(got) != content {
		t.Errorf("read %.20q, %v; want %.20q", got, err, content)
	}
	if entries, _ := os.ReadDir(filepath.Dir(path)); len(entries) != 1 {
		t.Errorf("the folder holds %v", entries)
	}
}

func TestCreatesAndReplaces(t *testing.T) {
	path := filepath.Join(t.TempDir(), "new", "folder", "a.csv")
	for _, content := range []string{strings.Repeat("long", bufferSize), "short"} {
		if err := Write(path, text(content)); err != nil {
			t.Fatal(err)
		}
		expectOnly(t, path, content)
	}
}

func TestFailureKeepsTheOldFile(t *testing.T) {
	path := filepath.Join(t.TempDir(), "a.csv")
	if err := Write(path, text("old")); err != nil {
		t.Fatal(err)
	}
	broken := errors.New("broken")
	err := Write(path, func(w io.Writer) error {
		_, _ = w.Write(make([]byte, 2*bufferSize))
		return broken
	})
	if !errors.Is(err, broken) {
		t.Errorf("got %v", err)
	}
	expectOnly(t, path, "old")
}

func TestAFolderIsNotReplaced(t *testing.T) {
	staging, folder := t.TempDir(), filepath.Join(t.TempDir(), "a.csv")
	inside := filepath.Join(folder, "inside")
	if err := WriteVia(staging, inside, text("kept")); err != nil {
		t.Fatal(err)
	}
	if err := WriteVia(staging, folder, text("new")); err == nil || !strings.Contains(err.Error(), folder) {
		t.Errorf("got %v", err)
	}
	expectOnly(t, inside, "kept")
	if left, _ := os.ReadDir(staging); len(left) > 0 {
		t.Errorf("staging holds %v", left)
	}
}

type fullDisk struct{ io.Closer }

func (fullDisk) Write([]byte) (int, error) { return 0, syscall.ENOSPC }

func TestAFullDiskIsReportedEvenIfTheWriterIgnoresIt(t *testing.T) {
	err := fill(fullDisk{io.NopCloser(nil)}, "a.csv", func(w io.Writer) error {
		_, _ = w.Write(make([]byte, 2*bufferSize))
		return nil
	})
	if !IsFull(err) || !strings.Contains(err.Error(), "a.csv") {
		t.Errorf("got %v", err)
	}
}
