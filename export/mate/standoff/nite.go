package standoff

import (
	"encoding/xml"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/prosody/prosody/internal/files/infile"
)

// IsNITE reports whether the document is in NITE XML, as those of AMI and the HCRC Map Task are.
// Its ids and times then answer to the names id, start and end.
func (d *Document) IsNITE() bool { return d.isNITE }

// isNITERoot reports whether a root element is NITE's, or that of the Map Task's earlier XML, which is in seconds too.
func isNITERoot(name string, attributes []xml.Attr) bool {
	return strings.HasPrefix(name, "nite:") || name == "timed_unit_stream" || name == "move_stream" ||
		slices.ContainsFunc(attributes, func(a xml.Attr) bool { return a.Name.Space == "nite" || a.Name.Local == "nite" })
}

var niteNames = map[string]string{
	"nite:id": "id", "xlink:href": "href",
	"starttime": "start", "nite:start": "start", "transcriber_start": "start",
	"endtime": "end", "nite:end": "end", "transcriber_end": "end",
}

func isNoTime(value string) bool {
	return slices.Contains([]string{"", "n/a", "non-aligned", "NaN"}, strings.TrimSpace(value))
}

// IsPointer reports whether an element only refers to another, as an act does to its type. It is no part of its parent.
func (e *Element) IsPointer() bool { return e.Name == "nite:pointer" }

// inSiblingFolder returns the file of some name in a folder beside its own, or "".
// A NITE corpus keeps each layer in a folder, and its links name the file alone.
func inSiblingFolder(path string) string {
	top := filepath.Join(filepath.Dir(path), "..")
	folders, _ := os.ReadDir(top)
	for _, folder := range folders {
		if other := filepath.Join(top, folder.Name(), filepath.Base(path)); infile.Exists(other) {
			return other
		}
	}
	return ""
}
