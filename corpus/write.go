package corpus

import (
	"cmp"
	"fmt"
	"hash/crc32"
	"io"
	"os"
	"path"
	"path/filepath"

	"golang.org/x/sync/errgroup"

	"github.com/prosody/prosody/export"
	"github.com/prosody/prosody/internal/files/atomicfile"
)

// path returns the place of an output.
func (r *runner) path(name string) string { return filepath.Join(r.Output, name) }

// writeAll writes some files, unless any would replace an input. The task is
// nil for those of the run as a whole.
func (r *runner) writeAll(t *task, files []export.File) (written []writtenFile, err error) {
	for _, file := range files {
		if err := r.guard.Check(r.path(file.Name)); err != nil {
			return nil, err
		}
	}
	written = make([]writtenFile, len(files))
	var inFolder, others []int
	for i, file := range files {
		if t != nil && path.Dir(file.Name) == t.Name {
			inFolder = append(inFolder, i)
		} else {
			others = append(others, i)
		}
	}
	writeEach := func(indices []int) (err error) {
		for _, i := range indices {
			if t == nil {
				written[i], err = r.write(files[i])
			} else {
				written[i], err = r.writeFor(t, files[i])
			}
			if err != nil {
				return err
			}
		}
		return nil
	}
	// A recording with cores to spare writes its MATE folder alongside its other files.
	var folder errgroup.Group
	if t != nil && t.workers > 1 && !r.writesBeside(t) {
		folder.Go(func() error { return writeEach(inFolder) })
	} else if err := writeEach(inFolder); err != nil {
		return nil, err
	}
	if err := cmp.Or(writeEach(others), folder.Wait()); err != nil {
		return nil, err
	}
	return written, nil
}

// writeFor writes an output of a task. Beside the recording, a file of that
// name which no run has written is the user's own, and a copy is kept.
func (r *runner) writeFor(t *task, file export.File) (writtenFile, error) {
	if r.couldPassForLabels(t, file.Name) {
		file.Write = r.markingAsOwn(file)
	}
	if !r.writesBeside(t) || r.journal.find(aboutRecording, t.Name).lists(file.Name) {
		return r.write(file)
	}
	old, found := r.measure(file.Name)
	if !found {
		return r.write(file)
	}
	if err := r.keepCopy(old); err != nil {
		return writtenFile{}, err
	}
	written, err := r.write(file)
	if err != nil || written == old {
		os.Remove(r.path(old.copyName()))
	} else {
		t.notes = append(t.notes, fmt.Sprintf("%s was there before, and a copy is kept as %s", old.name, old.copyName()))
	}
	return written, err
}

func (r *runner) write(file export.File) (writtenFile, error) {
	m := meter{writtenFile: writtenFile{name: file.Name}}
	err := atomicfile.WriteVia(r.journal.staging, r.path(file.Name), func(w io.Writer) error {
		m.out = w
		return file.Write(&m)
	})
	return m.writtenFile, err
}

// A meter takes the size and the checksum of what passes through it.
type meter struct {
	out io.Writer
	writtenFile
}

func (m *meter) Write(p []byte) (int, error) {
	m.size, m.sum = m.size+int64(len(p)), crc32.Update(m.sum, crc32.IEEETable, p)
	return m.out.Write(p)
}

// copyFrom returns a function that writes the content of a file.
func copyFrom(path string) func(io.Writer) error {
	return func(w io.Writer) error {
		_, err := parseFile(path, func(r io.Reader) (int64, error) { return io.Copy(w, r) })
		return err
	}
}

// keepEdits copies the outputs that someone has changed since they were
// written, before the task is done again.
func (r *runner) keepEdits(t *task, earlier *entry) error {
	for _, file := range earlier.files {
		now, found := r.measure(file.name)
		if !found || now == file || r.hasCopy(now) {
			continue
		}
		if err := r.keepCopy(now); err != nil {
			return err
		}
		t.notes = append(t.notes, fmt.Sprintf("%s had been edited, and a copy is kept as %s", now.name, now.copyName()))
	}
	return nil
}

// measure reads a file in the output folder, unless it is missing, empty or an input.
func (r *runner) measure(name string) (file writtenFile, found bool) {
	if info, err := os.Stat(r.path(name)); err != nil || info.Size() == 0 || r.guard.Has(info) || !isSafeName(name) {
		return file, false
	}
	m := meter{io.Discard, writtenFile{name: name}}
	err := copyFrom(r.path(name))(&m)
	return m.writtenFile, err == nil
}

func (f writtenFile) copyName() string { return fmt.Sprintf("%s.%08x.bak", f.name, f.sum) }

func (r *runner) hasCopy(file writtenFile) bool {
	kept, found := r.measure(file.copyName())
	return found && kept.size == file.size && kept.sum == file.sum
}

func (r *runner) keepCopy(file writtenFile) error {
	_, err := r.write(export.File{Name: file.copyName(), Write: copyFrom(r.path(file.name))})
	return err
}
