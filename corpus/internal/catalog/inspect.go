package catalog

import (
	"errors"
	"fmt"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"

	"github.com/prosody/prosody/align"
	"github.com/prosody/prosody/internal/files/infile"
	"github.com/prosody/prosody/internal/files/outdir"
)

// NoAlignment is the value of [Inspector.Alignments] that leaves all label files unread.
const NoAlignment = "none"

// An Inspector finds the files that entries will read.
type Inspector struct {
	Alignments string // a label file, a folder, [NoAlignment], or "" for beside each recording
	Several    bool   // the run has more than one entry
	folders    align.Catalog
}

// Inspect sets an entry's files and labels, or else its fault.
func (in *Inspector) Inspect(e *Entry) {
	if e.Fault == nil {
		e.Inspected, e.Fault = true, in.inspect(e)
	}
}

func (in *Inspector) inspect(e *Entry) error {
	if !outdir.IsSafeName(e.Name) {
		return fmt.Errorf("the name %q cannot be that of a file inside the output folder; rename it", e.Name)
	}
	if err := e.FindFiles(); err != nil {
		return err
	}
	labels, err := in.findLabels(e)
	for _, file := range labels {
		if err := add(&e.Labels, file); err != nil {
			return fmt.Errorf("%s: %w", file, err)
		}
	}
	return err
}

// FindFiles sets the files that an entry is made of.
func (e *Entry) FindFiles() error {
	if e.Command != "" {
		// A change to a file that the command names is a change to its output.
		for word := range strings.FieldsSeq(e.Command) {
			if info, err := os.Stat(strings.Trim(word, `"'`)); err == nil && info.Mode().IsRegular() {
				e.Files = append(e.Files, File{word, info})
			}
		}
		return nil
	}
	if e.Path == infile.Stdin {
		return nil
	}
	if err := add(&e.Files, e.Path); err != nil {
		return err
	}
	switch {
	case e.Files[0].IsDir():
		e.Files, e.isFolder = nil, true
		return addLevels(&e.Files, e.Path)
	case isMATELevel(e.Path):
		return addLevels(&e.Files, filepath.Dir(e.Path))
	case IsTierFile(e.Path):
		if e.Sound = SoundBeside(e.Path); e.Sound != "" {
			return add(&e.Files, e.Sound)
		}
	}
	return nil
}

func add(files *[]File, path string) error {
	info, err := os.Stat(path)
	if err == nil {
		*files = append(*files, File{path, info})
	}
	return infile.Explain(err)
}

// addLevels adds the files of a MATE folder, which link to one another.
func addLevels(files *[]File, folder string) error {
	contents, err := os.ReadDir(folder)
	for _, item := range contents {
		if IsXML(item.Name()) && err == nil {
			err = add(files, filepath.Join(folder, item.Name()))
		}
	}
	return infile.Explain(err)
}

func (in *Inspector) findLabels(e *Entry) (labels []string, err error) {
	switch {
	case in.Alignments == NoAlignment:
	case in.Alignments == "":
		// Labels beside a recording are timed from its start, not a segment's.
		if !e.IsPipe() && !e.IsSegment() && !e.hasOwnTiers() {
			labels, e.Warnings = in.folders.Find(soundName(e.Path))
		}
	case infile.IsFolder(in.Alignments) && (in.Several || !isMATEFolder(in.Alignments)):
		labels = in.findParallelLabels(e)
	case in.Several && !infile.HasExtension(in.Alignments, ".ctm", ".mlf"):
		err = errors.New("one alignment file cannot serve several recordings; give --align a folder, or a CTM or MLF file")
	default:
		labels = []string{in.Alignments}
	}
	return labels, err
}

func (in *Inspector) findParallelLabels(e *Entry) (labels []string) {
	for _, name := range slices.Compact([]string{e.Name, path.Base(e.Name), e.WholeName(), path.Base(e.WholeName())}) {
		if labels, e.Warnings = in.folders.Find(filepath.Join(in.Alignments, name+".wav")); len(labels) > 0 {
			return labels
		}
	}
	e.Warnings = append(e.Warnings,
		fmt.Sprintf("%s has no alignment for it; name one %s.TextGrid or the like", in.Alignments, e.Name))
	return nil
}
