package standoff

import (
	"cmp"
	"errors"
	"net/url"
	"path/filepath"
	"strings"
)

// An href is a parsed link to the elements from one id to another.
type href struct {
	file        string // "" for the same document
	first, last string
	spaced      bool // it had spaces that MATE's syntax lacks

	mayLackExtension bool
}

var (
	errHrefSyntax = errors.New("write it as FILE#id(ID) or FILE#id(FIRST)..id(LAST)")
	errHrefURL    = errors.New("links must name local files, and URLs are never fetched")
	errHrefFiles  = errors.New("a range must lie within one file")
)

func parseHref(text string) (href, error) {
	var h href
	trim := func(s string) string {
		trimmed := strings.TrimSpace(s)
		h.spaced = h.spaced || trimmed != s
		return trimmed
	}
	file, ids, hasFile := strings.Cut(text, "#")
	if !hasFile {
		file, ids = "", text
	}
	h.file = trim(file)
	if isURL(h.file) || isURL(strings.TrimSpace(ids)) && !hasFile {
		return h, errHrefURL
	}
	first, rest, ok := cutID(trim(ids))
	h.first = trim(first)
	h.last = h.first
	if rest, isRange := strings.CutPrefix(trim(rest), ".."); ok && isRange {
		if again, ids, repeated := strings.Cut(rest, "#"); repeated {
			rest = ids
			if trim(again) != h.file {
				return h, errHrefFiles
			}
		}
		h.last, rest, ok = cutID(trim(rest))
		h.last = trim(h.last)
		ok = ok && rest == ""
	} else if rest != "" {
		ok = false
	}
	if !ok {
		return h, errHrefSyntax
	}
	if unescaped, err := url.PathUnescape(h.file); err == nil {
		h.file = unescaped
		if hasHost(unescaped) {
			return h, errHrefURL
		}
	}
	return h, nil
}

// cutID splits "id(ID)REST".
func cutID(text string) (id, rest string, ok bool) {
	text, ok = strings.CutPrefix(text, "id(")
	id, rest, closed := strings.Cut(text, ")")
	return id, rest, ok && closed && strings.TrimSpace(id) != ""
}

func isURL(name string) bool {
	const driveLetter = len("C")
	colon := strings.IndexByte(name, ':')
	return hasHost(name) || colon > driveLetter && !strings.ContainsAny(name[:colon], `/\(`)
}

// hasHost reports whether Windows would take a name for a share on the network.
func hasHost(name string) bool { return len(name)-len(strings.TrimLeft(name, `/\`)) > 1 }

// pathFrom returns the file that a link in a document names.
func (h href) pathFrom(d *Document) string {
	switch file := filepath.FromSlash(h.file); {
	case file == "":
		return d.Path
	case filepath.IsAbs(file):
		return file
	default:
		return filepath.Join(filepath.Dir(d.Path), file)
	}
}

// LinkedFiles returns the paths that a document's links name, each once,
// without reading them.
func (d *Document) LinkedFiles() []string {
	var paths []string
	seen := map[string]bool{}
	for _, e := range d.Elements {
		h, ok := e.firstLink()
		if ok && !seen[h.file] {
			seen[h.file] = true
			paths = append(paths, h.pathFrom(d))
		}
	}
	return paths
}

// firstLink parses an element's href, or failing that the first link of its wref or uref.
func (e *Element) firstLink() (h href, ok bool) {
	h, err := parseHref(e.Attr("href"))
	if err == nil {
		return h, true
	}
	links, _ := parseReferences(cmp.Or(e.Attr("wref"), e.Attr("uref")))
	if links == nil {
		return href{}, false
	}
	h = links[0]
	if h.file != "" && filepath.Ext(h.file) == "" {
		h.file += ".xml"
	}
	return h, true
}
