package mate

import (
	"io"
	"strings"

	"github.com/prosody/prosody/export"
	"github.com/prosody/prosody/export/mate/internal/dtd"
)

// A definition is a DTD and the name of its file.
type definition struct{ name, text string }

var (
	prosodyDTD      = definition{"prosody.dtd", dtd.Prosody}
	crossLevelDTD   = definition{"crosslevel.dtd", dtd.CrossLevel}
	morphosyntaxDTD = definition{"morphosyntax.dtd", dtd.Morphosyntax}
	dialogueDTD     = definition{"dialogue.dtd", dtd.Dialogue}
)

// DTDs returns the document type definitions, which belong at the top of the
// output folder: those that [Files] names, which also define the levels that users may add.
func DTDs() []export.File {
	return []export.File{prosodyDTD.file(), crossLevelDTD.file(), morphosyntaxDTD.file(), dialogueDTD.file()}
}

func (d definition) file() export.File {
	return export.File{Name: d.name, Write: func(w io.Writer) error {
		_, err := io.WriteString(w, d.text)
		return err
	}}
}

// doctype returns the declaration for a document at a path in the output folder.
// Parsers built on libxml2 cannot find a DTD from a path that is not a valid
// URI, as with a space or an accent, so such a document carries its own.
func (d definition) doctype(root, path string) string {
	if strings.ContainsFunc(path, func(r rune) bool { return r <= ' ' || r > '~' || strings.ContainsRune("\"#%:<>?[\\]^`{|}", r) }) {
		return dtd.Inline(root, d.text)
	}
	return "<!DOCTYPE " + root + ` SYSTEM "` + strings.Repeat("../", strings.Count(path, "/")) + d.name + "\">\n"
}
