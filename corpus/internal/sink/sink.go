// Package sink turns annotations into files: those of each recording, and the
// tables and summaries of a whole run. Start at [Layout.FilesOf], which lists a
// recording's files, and [Sink.Deliver], which writes them.
package sink

import (
	"fmt"
	"os"
	"path"
	"slices"
	"strings"
	"sync"

	"golang.org/x/sync/errgroup"

	"github.com/prosody/prosody/audio"
	"github.com/prosody/prosody/corpus/internal/catalog"
	"github.com/prosody/prosody/export"
	"github.com/prosody/prosody/export/mate"
	"github.com/prosody/prosody/internal/files/infile"
	"github.com/prosody/prosody/internal/files/outdir"
)

// A Sink writes outputs into a folder, but never over an input.
type Sink struct {
	Layout
	Folder *outdir.Folder
	// Alignments is where labels are looked for, as in [catalog.Inspector].
	Alignments string
	Marks      Marks

	begun       bool
	folderPairs sync.Map // two paths to whether they lead to one folder
}

// Protect keeps outputs from replacing an entry's files. It leaves out audio, as no output is named like it.
func (s *Sink) Protect(e *catalog.Entry) {
	for _, file := range slices.Concat(e.Files, e.Labels) {
		if !audio.HasExtension(file.Path) && !s.Folder.Inputs.Has(file.FileInfo) {
			s.Folder.Inputs.Add(file.FileInfo)
		}
	}
}

// Begin writes the DTDs that all MATE outputs refer to, once.
func (s *Sink) Begin() (err error) {
	if s.Writes("mate") && !s.begun {
		s.begun = true
		_, err = s.writeShared(mate.DTDs())
	}
	return err
}

func (s *Sink) check(files []export.File) error {
	for _, file := range files {
		if strings.HasPrefix(file.Name, piecePrefix) {
			continue
		}
		if err := s.Folder.Inputs.Check(s.Folder.Path(file.Name)); err != nil {
			return err
		}
	}
	return nil
}

// writeShared writes files of the run as a whole.
func (s *Sink) writeShared(files []export.File) (written []outdir.File, err error) {
	if err := s.check(files); err != nil {
		return nil, err
	}
	written = make([]outdir.File, len(files))
	for i, file := range files {
		written[i], err = s.Folder.Write(file.Name, file.Write)
		if err != nil {
			return nil, err
		}
	}
	return written, nil
}

// piecePrefix starts the name of a file that is only stored, to be gathered into a table.
const piecePrefix = outdir.StateFolder + "/"

// A Delivery is the writing of one entry's outputs.
type Delivery struct {
	Entry   *catalog.Entry
	Earlier []outdir.File // that runs have written for it
	Workers int

	Written  []outdir.File
	Warnings []string
	Copies   []string // warnings that a file of the user's was copied before it was replaced
}

// Deliver writes an entry's files, unless any would replace an input.
func (s *Sink) Deliver(d *Delivery, files []export.File) error {
	files = s.spareTable(d, files)
	if err := s.check(files); err != nil {
		return err
	}
	d.Written = make([]outdir.File, len(files))
	write := func(inFolder bool) error {
		for i, file := range files {
			if inFolder != (path.Dir(file.Name) == d.Entry.Name) {
				continue
			}
			written, err := s.writeFor(d, file)
			if err != nil {
				return err
			}
			d.Written[i] = written
		}
		return nil
	}
	// A recording with cores to spare writes its MATE folder alongside its other files.
	var folder errgroup.Group
	if d.Workers > 1 && !s.writesBeside(d.Entry) {
		folder.Go(func() error { return write(true) })
	} else if err := write(true); err != nil {
		return err
	}
	err := write(false)
	folderErr := folder.Wait()
	if err != nil {
		return err
	}
	return folderErr
}

// spareTable leaves out the file that would replace the very table that an
// entry starts from, so that corrected targets can be labelled again in place.
func (s *Sink) spareTable(d *Delivery, files []export.File) []export.File {
	if len(d.Entry.Files) == 0 || !infile.HasExtension(d.Entry.Path, ".csv", ".PitchTier") {
		return files
	}
	return slices.DeleteFunc(files, func(file export.File) bool {
		info, err := os.Stat(s.Folder.Path(file.Name))
		same := err == nil && os.SameFile(info, d.Entry.Files[0].FileInfo)
		if same {
			d.Warnings = append(d.Warnings, "it has the name of one of its outputs, and is left as it is")
		}
		return same
	})
}

// writeFor writes one output. Beside the recording, a file of that name which no
// run has written is the user's own, and a copy is kept.
func (s *Sink) writeFor(d *Delivery, file export.File) (outdir.File, error) {
	if kind, isPiece := strings.CutPrefix(file.Name, piecePrefix); isPiece {
		return s.Folder.Store(kind, file.Write)
	}
	if s.couldPassForLabels(d.Entry, file.Name) {
		file.Write = s.markingAsOwn(file)
	}
	var old outdir.File
	var isUsers bool
	if s.writesBeside(d.Entry) && !outdir.Lists(d.Earlier, file.Name) {
		old, isUsers = s.Folder.Measure(file.Name)
	}
	if !isUsers {
		return s.Folder.Write(file.Name, file.Write)
	}
	if err := s.Folder.KeepCopy(old); err != nil {
		return outdir.File{}, err
	}
	written, err := s.Folder.Write(file.Name, file.Write)
	if err != nil || written == old {
		os.Remove(s.Folder.Path(old.CopyName()))
	} else {
		d.Copies = append(d.Copies, fmt.Sprintf("%s was there before, and a copy is kept as %s", old.Name, old.CopyName()))
	}
	return written, err
}
