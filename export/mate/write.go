package mate

import (
	"io"
	"net/url"
	"path"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"github.com/prosody/prosody"
	"github.com/prosody/prosody/align"
	"github.com/prosody/prosody/export"
	levels "github.com/prosody/prosody/internal/level"
	"github.com/prosody/prosody/internal/text/decimal"
	"github.com/prosody/prosody/internal/text/xmltext"
	"github.com/prosody/prosody/internal/version"
)

// Files returns a document for each level that an annotation has, in the folder
// a.Name, and last the list of them, reso.xml. They name the [DTDs] at the top
// of the output folder.
func Files(a *prosody.Annotation) []export.File {
	f := &folder{Annotation: a, segments: a.Alignment, view: levels.Of(a, levels.Options{})}
	if f.segments == nil {
		f.segments = &align.Alignment{}
	}
	f.addContours()
	f.addTranscript()
	f.addDocuments()
	f.addSegments()
	f.addToBI()
	f.addCrossLevel()
	f.add(resourceFile, "project", crossLevelDTD, f.writeResources)
	return f.files
}

// A folder gathers the documents of one annotation.
type folder struct {
	*prosody.Annotation
	segments *align.Alignment // never nil
	view     *levels.View
	files    []export.File
	// words links to each word by its end in microseconds, if they are not simply the alignment's.
	words map[int64]string
}

// add lists a document. Its body begins inside the root's start tag.
func (f *folder) add(name, root string, dtd definition, body func(*writer)) {
	name = path.Join(f.Name, name)
	f.files = append(f.files, export.File{Name: name, Write: func(out io.Writer) error {
		w := &writer{Writer: xmltext.NewWriter(out, xmltext.Declaration+dtd.doctype(root, name))}
		w.Start(root).Attr("program", version.Program).Optional("settings", f.Settings)
		body(w)
		w.End()
		return w.Flush()
	}})
}

func (f *folder) addLevel(l level, body func(*writer)) {
	f.add(l.file(), l.element+"_file", prosodyDTD, func(w *writer) {
		w.Attr("project", f.Name)
		body(w)
	})
}

func (f *folder) writeResources(w *writer) {
	w.Attr("id", "proj_001").Attr("prjname", f.Name).Optional("speaker", f.Speaker)
	w.time("duration", f.Duration)
	if f.MedianF0 > 0 {
		w.number("median", f.MedianF0)
	}
	w.Open()
	documents := f.files[:len(f.files)-1]
	for i, file := range documents {
		w.start(level{"file", "file"}, i).Attr("fenc", "xml").Attr("fname", path.Base(file.Name)).Empty()
	}
	if f.Audio != "" {
		audio := f.Audio
		if absolute, err := filepath.Abs(audio); err == nil {
			audio = absolute
		}
		w.start(level{"file", "file"}, len(documents)).Attr("fenc", "bin").Attr("fname", filepath.ToSlash(audio)).Empty()
	}
}

// word links to the alignment's word at an index, or to nothing if the index is -1.
func (f *folder) word(index int) link {
	l := wordLevel.one(index)
	if f.words != nil && index >= 0 {
		l.text = f.words[decimal.Microseconds(f.segments.Words[index].End)]
		if l.text == "" {
			return link{}
		}
	}
	return l
}

// addDocuments lists the levels that are passed on, unless the transcript has taken their place.
func (f *folder) addDocuments() {
	for _, d := range f.Documents {
		name := path.Join(f.Name, path.Base(d.Name))
		if slices.ContainsFunc(f.files, func(file export.File) bool { return file.Name == name }) {
			continue
		}
		f.files = append(f.files, export.File{Name: name, Write: func(w io.Writer) error {
			_, err := io.WriteString(w, withDoctype(d.Text, name))
			return err
		}})
		if d.Words != nil && f.words == nil {
			f.words = map[int64]string{}
			for end, id := range d.Words {
				f.words[end] = url.PathEscape(d.Name) + "#id(" + id + ")"
			}
		}
	}
}

var ownDoctype = regexp.MustCompile(`<!DOCTYPE (\w+) SYSTEM "(?:\.\./)*(dialogue|morphosyntax|prosody)\.dtd">\n?`)

// withDoctype makes a document that names one of the [DTDs] find it from a new path.
func withDoctype(text, path string) string {
	match := ownDoctype.FindStringSubmatch(text[:min(len(text), 1024)])
	for _, d := range []definition{dialogueDTD, morphosyntaxDTD, prosodyDTD} {
		if match != nil && d.name == match[2]+".dtd" {
			return strings.Replace(text, match[0], d.doctype(match[1], path), 1)
		}
	}
	return text
}
