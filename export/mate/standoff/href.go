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
	if h.file = trim(file); isURL(h.file) || isURL(strings.TrimSpace(ids)) && !hasFile {
		return h, errHrefURL
	}
	first, rest, ok := cutID(trim(ids))
	h.first, h.last = trim(first), trim(first)
	if rest, isRange := strings.CutPrefix(trim(rest), ".."); ok && isRange {
		if again, ids, repeated := strings.Cut(rest, "#"); repeated {
			if rest = ids; trim(again) != h.file {
				return h, errHrefFiles
			}
		}
		h.last, rest, ok = cutID(trim(rest))
		h.last, ok = trim(h.last), ok && rest == ""
	} else if rest != "" {
		ok = false
	}
	if !ok {
		return h, errHrefSyntax
	}
	if unescaped, err := url.PathUnescape(h.file); err == nil {
		if h.file = unescaped; hasHost(unescaped) {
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
		h, err := parseHref(e.Attr("href"))
		if links, _ := parseReferences(cmp.Or(e.Attr("wref"), e.Attr("uref"))); err != nil && links != nil {
			if h, err = links[0], nil; h.file != "" && filepath.Ext(h.file) == "" {
				h.file += ".xml"
			}
		}
		if err == nil && !seen[h.file] {
			seen[h.file] = true
			paths = append(paths, h.pathFrom(d))
		}
	}
	return paths
}
