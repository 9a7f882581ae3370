// Package outdir writes files into an output folder, and notes their sizes and
// checksums so that a later run can tell whether someone has edited them.
//
// Start reading at [Folder.Write]. Results too small for a file each are in pack.go.
package outdir

import (
	"fmt"
	"hash/crc32"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"

	"github.com/prosody/prosody/internal/files/atomicfile"
	"github.com/prosody/prosody/internal/files/guard"
	"github.com/prosody/prosody/internal/files/infile"
)

// StateFolder is the part of an output folder that holds its bookkeeping.
const StateFolder = ".prosody"

// A Folder is where the results of a run go.
type Folder struct {
	Root    string
	Staging string       // where unfinished files wait
	Inputs  guard.Inputs // which no output may replace

	pack  pack
	sizes sync.Map // of packs, by name
}

// A File is an output as it was left.
type File struct {
	Name string // slash-separated, relative to the folder
	Size int64  // bytes
	Sum  uint32 // CRC of its content
}

// Lists reports whether one of some files has a name.
func Lists(files []File, name string) bool {
	return slices.ContainsFunc(files, func(file File) bool { return file.Name == name })
}

// IsSafeName reports whether a name stays inside a folder, and outside its bookkeeping.
func IsSafeName(name string) bool {
	_, err := filepath.Localize(name)
	top, _, _ := strings.Cut(name, "/")
	return err == nil && name != "." && !strings.EqualFold(top, StateFolder)
}

// Path returns the place of an output.
func (f *Folder) Path(name string) string { return filepath.Join(f.Root, name) }

// Write creates or replaces a file, whole or not at all.
func (f *Folder) Write(name string, write func(io.Writer) error) (File, error) {
	m := checksumWriter{File: File{Name: name}}
	err := atomicfile.WriteVia(f.Staging, f.Path(name), func(w io.Writer) error {
		m.out = w
		return write(&m)
	})
	return m.File, err
}

// Measure reads a file in the folder, unless it is missing, empty or an input.
func (f *Folder) Measure(name string) (file File, found bool) {
	info, err := os.Stat(f.Path(name))
	if err != nil || info.Size() == 0 || f.Inputs.Has(info) || !IsSafeName(name) {
		return file, false
	}
	m := checksumWriter{io.Discard, File{Name: name}}
	err = infile.Copy(f.Path(name))(&m)
	return m.File, err == nil
}

// Lacks reports whether a file is gone or has been emptied, as by a power cut.
// An edited file does not count as lacking.
func (f *Folder) Lacks(file File) bool {
	if pack, offset, _ := cutPiece(file.Name); pack != "" {
		return f.packSize(pack) < offset+file.Size
	}
	info, err := os.Stat(f.Path(file.Name))
	return err != nil || info.Size() == 0 && file.Size > 0
}

// CopyName is the name under which [Folder.KeepCopy] saves a file.
func (f File) CopyName() string { return fmt.Sprintf("%s.%08x.bak", f.Name, f.Sum) }

// KeepCopy saves a file that is about to be replaced.
func (f *Folder) KeepCopy(file File) error {
	_, err := f.Write(file.CopyName(), infile.Copy(f.Path(file.Name)))
	return err
}

// HasCopy reports whether a file has been saved as it is now.
func (f *Folder) HasCopy(file File) bool {
	kept, found := f.Measure(file.CopyName())
	return found && kept.Size == file.Size && kept.Sum == file.Sum
}

// A checksumWriter takes the size and the checksum of what passes through it.
type checksumWriter struct {
	out io.Writer
	File
}

func (m *checksumWriter) Write(p []byte) (int, error) {
	m.Size += int64(len(p))
	m.Sum = crc32.Update(m.Sum, crc32.IEEETable, p)
	return m.out.Write(p)
}
