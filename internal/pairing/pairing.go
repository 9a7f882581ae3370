// Package pairing is the one rule by which a name in a table, a transcript or a
// folder stands for a recording. Start reading at [Index.Find].
package pairing

import (
	"iter"
	"path"
	"slices"
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"

	"github.com/prosody/prosody/audio"
	"github.com/prosody/prosody/internal/files/infile"
)

// A Recording holds the names under which a recording can be found.
type Recording struct {
	Name string // slash-separated, below the folder that was searched
	Path string // of its file, or ""; its folders may tell namesakes apart
	// Depth is how many of the last elements of Name no other recording of the run has. 0 counts as 1.
	Depth int
}

// Plain returns a name or a path in Unicode's composed form, with slashes, and without an audio extension.
func Plain(name string) string {
	name = path.Clean(strings.ReplaceAll(norm.NFC.String(name), `\`, "/"))
	if audio.HasExtension(name) {
		return strings.TrimSuffix(name, path.Ext(name))
	}
	return name
}

// Loose is equal for names that differ only in case, or in having a space or a dot for an underscore.
func Loose(name string) string {
	return strings.Map(func(r rune) rune {
		if r == ' ' || r == '.' {
			return '_'
		}
		return unicode.ToLower(r)
	}, Plain(name))
}

// endings yields a path, and then what is left after each of its folders, with the number of their elements.
func endings(name string) iter.Seq2[string, int] {
	return func(yield func(string, int) bool) {
		for yield(name, strings.Count(name, "/")+1) {
			_, rest, found := strings.Cut(name, "/")
			if !found {
				return
			}
			name = rest
		}
	}
}

// Depths returns the [Recording.Depth] of each of some names. Where two differ
// only loosely, it is more than their length, so that they pair only exactly.
func Depths(names iter.Seq[string]) func(name string) int {
	counts := map[string]int{}
	for name := range names {
		for ending := range endings(Loose(name)) {
			counts[ending]++
		}
	}
	return func(name string) int {
		for ending, length := range endings(Loose(name)) {
			if counts[ending] > 1 {
				return length + 1
			}
		}
		return 1
	}
}

// An Index holds the names that a table, a transcript or a folder uses. The zero value is empty.
type Index struct {
	first   string
	exact   map[string]string   // by plain form
	endings map[string][]string // by loose ending: the first two names that have it
	wholes  map[string][]string // likewise, by whole loose form
}

// Add puts a name in the index.
func (x *Index) Add(name string) {
	if x.exact == nil {
		x.first = name
		x.exact = map[string]string{}
		x.endings = map[string][]string{}
		x.wholes = map[string][]string{}
	}
	if _, known := x.exact[Plain(name)]; known {
		return
	}
	note := func(in map[string][]string, key string) {
		if len(in[key]) < 2 {
			in[key] = append(in[key], name)
		}
	}
	x.exact[Plain(name)] = name
	note(x.wholes, Loose(name))
	for ending := range endings(Loose(name)) {
		note(x.endings, ending)
	}
}

// First returns the name that was added first, as an example for a message.
func (x *Index) First() string { return x.first }

// Find returns the one name that stands for a recording. That is its own name, or
// else one that ends as its path does, as far as it takes to tell it from all others.
func (x *Index) Find(r Recording) (name string, found bool) {
	name, found = x.exact[Plain(r.Name)]
	if found {
		return name, true
	}
	full := Plain(r.Name)
	length := strings.Count(r.Name, "/") + 1
	if file := Plain(r.Path); strings.HasSuffix("/"+file, "/"+full) {
		full = file
	}
	for ending, elements := range endings(full) {
		if elements < r.Depth {
			break
		}
		name, found = x.exact[ending]
		if found {
			return name, true
		}
		candidates := x.wholes[Loose(ending)]
		if candidates == nil && elements >= length { // else a longer name has a folder that contradicts r's
			candidates = x.endings[Loose(ending)]
		}
		if candidates != nil {
			return candidates[0], len(candidates) == 1
		}
	}
	return "", false
}

// OnDisk returns a path as the file system spells it, which may be with its accents composed or decomposed.
func OnDisk(file string) (spelt string, found bool) {
	for _, spelt := range slices.Compact([]string{file, norm.NFC.String(file), norm.NFD.String(file)}) {
		if infile.Exists(spelt) {
			return spelt, true
		}
	}
	return file, false
}
