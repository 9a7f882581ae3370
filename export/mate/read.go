package mate

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/prosody/prosody"
	"github.com/prosody/prosody/export/mate/standoff"
	"github.com/prosody/prosody/internal/settings"
	"github.com/prosody/prosody/internal/version"
)

// maxWarnings is how many of one document's problems become warnings.
const maxWarnings = 3

// ReadAnnotation reads a recording's folder, or its reso.xml, as [Files] or
// anyone else wrote it. Levels are known by their elements, not by file names.
//
// Given one level's file, it reads that level and those that it links down to,
// so that corrected targets can be labelled again. Given phones, syllables or
// words, it reads all three, returns them as Tiers as well, and adds any ToBI
// labels of people's that lie beside them.
//
// Other levels, such as dialogue acts, are returned as Documents and shown as Tiers.
//
// An error names the file and the line.
func ReadAnnotation(path string) (*prosody.Annotation, error) {
	info, err := os.Stat(path)
	if err != nil {
		return nil, err
	}
	r := &reader{Annotation: &prosody.Annotation{}, folder: filepath.Dir(path), levels: map[level]*listing{}}
	if info.IsDir() {
		r.folder = path
	}
	r.readResources()
	if info.IsDir() || filepath.Base(path) == resourceFile {
		r.loadFolder()
	} else {
		r.loadWithLinks(path)
		r.loadPeoplesToBI()
		r.loadLevelsAbove()
	}
	if r.err == nil && len(r.levels) == 0 && !slices.ContainsFunc(r.documents.Documents(), hasDialogueLevel) {
		return nil, fmt.Errorf("%s: no MATE prosody level here; expected elements such as <f0>, <momel> or <phone>", path)
	}
	for _, read := range []func(){r.readSegments, r.readFrames, r.readINTSINT, r.readIPO, r.readToBI, r.readOthers} {
		if r.err == nil {
			read()
		}
	}
	if r.err != nil {
		return nil, r.err
	}
	r.finish()
	return r.Annotation, nil
}

// A reader fills an annotation. Its methods keep the first error and carry on.
type reader struct {
	*prosody.Annotation
	documents  standoff.Reader
	folder     string
	listed     map[string]bool // the files in a reso.xml of our own making, or nil
	isComplete bool            // it reads the whole of a folder that this program wrote
	levels     map[level]*listing
	crossLinks []*standoff.Element       // the xlnt elements, which link across levels
	index      map[*standoff.Element]int // of each syllable and word in the alignment
	err        error
}

// A listing is the elements of one level.
type listing struct {
	root     *standoff.Element
	elements []*standoff.Element
}

func (r *reader) fail(err error) {
	if r.err == nil {
		r.err = err
	}
}

func (r *reader) warn(format string, args ...any) {
	r.Warnings = append(r.Warnings, fmt.Sprintf(format, args...))
}

func (r *reader) readResources() {
	if abs, err := filepath.Abs(r.folder); err == nil {
		r.Name = filepath.Base(abs)
	}
	d, err := r.documents.Load(filepath.Join(r.folder, resourceFile))
	if err != nil {
		if !errors.Is(err, fs.ErrNotExist) {
			r.fail(err)
		}
		return
	}
	project := d.Elements[0]
	r.Speaker = project.Attr("speaker")
	r.Settings = project.Attr("settings")
	release, ours := strings.CutPrefix(project.Attr("program"), "prosody ")
	made := settings.Parse(r.Settings)
	if ours && release != version.Number && made.StoredBy == "" {
		made.StoredBy = release
		r.Settings = made.String()
	}
	r.Duration = r.time(project, "duration", 0)
	r.MedianF0 = r.number(project, "median", 0)
	r.listed = listedFiles(d)
	for _, file := range d.Named("file") {
		if file.Attr("fenc") == "bin" && r.Audio == "" {
			r.Audio = listedPath(file)
		}
	}
}

func (r *reader) loadFolder() {
	r.isComplete = r.listed != nil
	folder, err := standoff.List(r.folder)
	r.fail(err)
	for _, path := range folder.Files {
		d, err := r.documents.Load(path)
		switch {
		case err != nil:
			r.fail(err)
		case isLeftOver(d, r.listed):
			r.warn("%s is ignored: %s", filepath.Base(path), leftOverAdvice)
		default:
			r.adopt(d)
		}
	}
}

// loadWithLinks reads a file and, as far as they exist, the files below it.
func (r *reader) loadWithLinks(path string) {
	paths := []string{filepath.Clean(path)}
	for i := 0; i < len(paths); i++ {
		d, err := r.documents.Load(paths[i])
		if i > 0 && errors.Is(err, fs.ErrNotExist) {
			continue // an element that needs it will say so
		}
		if err != nil {
			r.fail(err)
			return
		}
		if i > 0 && isLeftOver(d, r.listed) {
			continue
		}
		r.adopt(d)
		more := d.LinkedFiles()
		for _, l := range segmentLevels {
			if r.hasSegments() && r.levels[l] == nil {
				more = append(more, filepath.Join(filepath.Dir(d.Path), l.file()))
			}
		}
		for _, path := range more {
			if !slices.Contains(paths, path) {
				paths = append(paths, path)
			}
		}
	}
}

// loadPeoplesToBI reads the ToBI labels that people made for an alignment, so
// that no automatic draft takes their place.
func (r *reader) loadPeoplesToBI() {
	for _, l := range append(toneLevels[:], breakLevel) {
		if !r.hasSegments() || r.levels[l] != nil {
			continue
		}
		switch d, err := r.documents.Load(filepath.Join(r.folder, l.file())); {
		case errors.Is(err, fs.ErrNotExist):
		case err != nil:
			r.fail(err)
		case !isLeftOver(d, r.listed) && d.Elements[0].Attr("automatic") != "yes":
			r.adopt(d)
		}
	}
}

// adopt takes the levels of a document. Where two have the same level, the one
// with the usual name wins, and otherwise the first.
func (r *reader) adopt(d *standoff.Document) {
	r.crossLinks = append(r.crossLinks, d.Named("xlnt")...)
	root := d.Elements[0]
	for _, l := range allLevels {
		elements := slices.DeleteFunc(slices.Clone(d.Named(l.element)), isDisfluency)
		if l == wordLevel && len(elements) == 0 {
			elements = d.Named("w") // the name in the other chapters of the guidelines
		}
		usual := filepath.Base(d.Path) == l.file()
		if len(elements) == 0 && root.Name != l.element+"_file" && (!usual || len(d.Elements) > 1) {
			continue
		}
		kept := &listing{root, elements}
		dropped := r.levels[l]
		if dropped != nil && !usual {
			kept, dropped = dropped, kept
		}
		r.levels[l] = kept
		if dropped != nil {
			r.warn("the <%s> elements of %s are ignored in favour of those of %s",
				l.element, filepath.Base(dropped.root.Document.Path), filepath.Base(kept.root.Document.Path))
		}
	}
}

// finish infers the duration if no document states it, and turns the documents' problems into warnings.
func (r *reader) finish() {
	if r.Duration == 0 && r.Pitch != nil {
		r.Duration = r.Pitch.Duration
	}
	if r.Duration == 0 {
		r.Duration = r.latestTime()
	}
	for _, d := range r.documents.Documents() {
		for _, p := range d.Problems[:min(len(d.Problems), maxWarnings)] {
			r.warn("%s:%d: %v", filepath.Base(p.Path), p.Line, p.Err)
		}
		if more := len(d.Problems) - maxWarnings; more > 0 {
			r.warn(`%s: %d more slips, which "prosody validate" lists`, filepath.Base(d.Path), more)
		}
	}
}

func (r *reader) latestTime() float64 {
	latest := 0.0
	for _, listing := range r.levels {
		for _, e := range listing.elements {
			span, _ := e.Span() // errors that matter were reported when the level was read
			latest = max(latest, span.End)
		}
	}
	return latest
}

// isOurs reports whether this program wrote a document.
func isOurs(d *standoff.Document) bool {
	return strings.HasPrefix(d.Elements[0].Attr("program"), "prosody ")
}

// isDisfluency tells morphosyntax's <repair> from ToBI's.
func isDisfluency(e *standoff.Element) bool {
	return e.Name == "repair" && e.Parent != nil && e.Parent.Name == "dys"
}
