package catalog

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/prosody/prosody/align"
	"github.com/prosody/prosody/audio"
	"github.com/prosody/prosody/correct"
	"github.com/prosody/prosody/internal/files/infile"
	"github.com/prosody/prosody/internal/files/outdir"
)

// NoAlignment is the value of [Inspector.Alignments] that leaves all label files unread.
const NoAlignment = "none"

// An Inspector finds the files that entries will read.
type Inspector struct {
	Alignments string // a label file, a folder, [NoAlignment], or "" for beside each recording
	Recordings string // a folder in which files of annotation find their audio, or ""
	// Corrections is the folder that may hold those of each entry, or "". Discard sets them aside.
	Corrections string
	Discard     bool
	// Depth is that of [Depths], or nil if the run has only one entry.
	Depth func(*Entry) int
	// Recall returns the sound from which an earlier run made an entry's file, if one did.
	Recall func(*Entry) Sound

	folders        align.Catalog
	labels, sounds folderIndex
}

// Inspect sets an entry's files and labels, or else its fault.
func (in *Inspector) Inspect(e *Entry) {
	if e.Fault != nil || e.Inspected {
		return
	}
	if in.Depth != nil {
		e.Depth = in.Depth(e)
	}
	e.Inspected = true
	e.Fault = in.inspect(e)
	if e.Warning != "" {
		e.Warnings = append(e.Warnings, e.Warning)
	}
}

func (in *Inspector) inspect(e *Entry) error {
	if !outdir.IsSafeName(e.Name) {
		return fmt.Errorf("the name %q cannot be that of a file inside the output folder; rename it", e.Name)
	}
	if err := e.FindFiles(); err != nil {
		return err
	}
	if err := in.findCorrections(e); err != nil {
		return err
	}
	e.Sound = in.findSound(e)
	if e.Sound.Path != "" {
		if err := add(&e.Files, e.Sound.Path); err != nil {
			return fmt.Errorf("%s: %w", e.Sound.Path, err)
		}
	}
	labels, ofWhole := in.findLabels(e)
	if e.Transcript != "" {
		labels = append(slices.DeleteFunc(labels, IsTranscript), strings.Split(e.Transcript, "\n")...)
	}
	for i, file := range labels {
		if err := add(&e.Labels, file); err != nil {
			return fmt.Errorf("%s: %w", file, err)
		}
		e.Labels[i].OfWhole = ofWhole
	}
	return nil
}

func (in *Inspector) findCorrections(e *Entry) error {
	if in.Corrections == "" || e.From == Annotation {
		return nil
	}
	path := filepath.Join(in.Corrections, e.Name+correct.Suffix)
	switch info, err := os.Stat(path); {
	case err != nil:
	case in.Discard:
		aside := strings.TrimSuffix(path, ".json") + ".discarded.json"
		e.Warnings = append(e.Warnings, "its corrections are discarded, and kept aside as "+aside)
		return os.Rename(path, aside)
	default:
		e.Corrected = &File{Path: path, FileInfo: info}
	}
	return nil
}

// findSound returns the recording that goes with a file of annotation.
func (in *Inspector) findSound(e *Entry) Sound {
	if e.IsSound() || e.From == Annotation {
		return Sound{}
	}
	beside := Sound{Path: SoundBeside(e.Path), Channel: e.Channel}
	recalled := Sound{}
	if in.Recordings != "" {
		if path, found := in.sounds.find(in.Recordings, e.Names()[0], soundStem); found {
			return Sound{Path: path, Channel: e.Channel}
		}
	}
	if in.Recall != nil {
		recalled = in.Recall(e)
	}
	if beside.Path == "" && infile.Exists(recalled.Path) {
		return recalled
	}
	return beside
}

func soundStem(name string) (string, bool) {
	return Stem(name), audio.HasExtension(name) || isVideo(name)
}

// FindFiles sets the files that an entry is made of.
func (e *Entry) FindFiles() error {
	if e.Command != "" {
		// A change to a file that the command names is a change to its output.
		for word := range strings.FieldsSeq(e.Command) {
			if info, err := os.Stat(strings.Trim(word, `"'`)); err == nil && info.Mode().IsRegular() {
				e.Files = append(e.Files, File{Path: word, FileInfo: info})
			}
		}
		return nil
	}
	if e.Path == infile.Stdin || e.IsMember() {
		return nil
	}
	if err := add(&e.Files, e.Path); err != nil {
		return err
	}
	switch {
	case e.Files[0].IsDir():
		e.Files = nil
		e.isFolder = true
		return addLevels(&e.Files, e.Path)
	case isMATELevel(e.Path):
		return addLevels(&e.Files, filepath.Dir(e.Path))
	}
	return nil
}

func add(files *[]File, path string) error {
	info, err := os.Stat(path)
	if err == nil {
		*files = append(*files, File{Path: path, FileInfo: info})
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

func (in *Inspector) findLabels(e *Entry) (labels []string, ofWhole bool) {
	several := in.Depth != nil
	switch {
	case in.Alignments == NoAlignment || e.From == Annotation:
	case in.Alignments == "":
		// Labels beside a segment's recording may well be of other speakers.
		if !e.IsPipe() && !e.IsSegment() && !e.hasOwnTiers() {
			labels, e.Warnings = in.folders.Find(soundName(e.Path))
		}
	case infile.IsFolder(in.Alignments) && (several || !isMATEFolder(in.Alignments)):
		labels, ofWhole = in.findParallelLabels(e)
	case several && e.Transcript == "" && IsTranscript(in.Alignments):
		e.Warnings = append(e.Warnings, in.Alignments+" is the transcript of another recording")
	default:
		labels = []string{in.Alignments}
	}
	return labels, ofWhole
}

// findParallelLabels pairs by relative path, and else by as little of it as is unique.
func (in *Inspector) findParallelLabels(e *Entry) (labels []string, ofWhole bool) {
	for _, r := range e.Names() {
		labels, e.Warnings = in.folders.Find(filepath.Join(in.Alignments, r.Name+".wav"))
		if labels == nil {
			if file, found := in.labels.find(in.Alignments, r, align.LabelStem); found {
				labels, e.Warnings = in.folders.Find(labelledSound(file))
			}
		}
		if labels != nil {
			return labels, r.Name == e.Whole
		}
	}
	if e.Transcript == "" {
		e.Warnings = append(e.Warnings,
			fmt.Sprintf("%s has no alignment for it; name one %s.TextGrid or the like", in.Alignments, e.Name))
	}
	return nil, false
}

// labelledSound returns the path that the recording of a label file would have beside it.
func labelledSound(file string) string {
	if isMATELevel(file) {
		return soundName(file)
	}
	stem, _ := align.LabelStem(filepath.Base(file))
	return filepath.Join(filepath.Dir(file), stem+".wav")
}
