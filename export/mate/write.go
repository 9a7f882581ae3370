package mate

import (
	"io"
	"path"
	"path/filepath"

	"github.com/prosody/prosody"
	"github.com/prosody/prosody/align"
	"github.com/prosody/prosody/export"
	"github.com/prosody/prosody/internal/text/xmltext"
	"github.com/prosody/prosody/internal/version"
)

// Files returns a document for each level that an annotation has, in the folder
// a.Name, and last the list of them, reso.xml. They name the [DTDs] at the top
// of the output folder.
func Files(a *prosody.Annotation) []export.File {
	f := &folder{Annotation: a, segments: a.Alignment}
	if f.segments == nil {
		f.segments = &align.Alignment{}
	}
	f.addContours()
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
	files    []export.File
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
