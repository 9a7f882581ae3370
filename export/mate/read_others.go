package mate

import (
	"cmp"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/prosody/prosody"
	"github.com/prosody/prosody/align"
	"github.com/prosody/prosody/export/mate/standoff"
	"github.com/prosody/prosody/internal/text/decimal"
)

// loadLevelsAbove reads the documents beside a word.xml that link down to those already read.
func (r *reader) loadLevelsAbove() {
	words := r.levels[wordLevel]
	if words == nil || filepath.Base(words.root.Document.Path) != wordLevel.file() {
		return
	}
	folder, _ := standoff.List(r.folder) // what has been read is enough
	var beside standoff.Reader
	links := map[string][]string{}
	for _, path := range folder.Files {
		if !isOwnName(filepath.Base(path)) {
			if d, err := beside.Load(path); err == nil && !isLeftOver(d, r.listed) {
				links[path] = d.LinkedFiles()
			}
		}
	}
	reached := []string{filepath.Clean(words.root.Document.Path)}
	for i := 0; i < len(reached); i++ {
		for _, path := range folder.Files {
			if slices.Contains(links[path], reached[i]) && !slices.Contains(reached, path) {
				_, err := r.documents.Load(path)
				r.fail(err)
				reached = append(reached, path)
			}
		}
	}
}

// isOwnName reports whether [Files] writes a document of that name afresh.
func isOwnName(name string) bool {
	return name == resourceFile || name == crossLevelFile || slices.ContainsFunc(allLevels[:], func(l level) bool { return l.file() == name })
}

// others returns the documents that are no level of prosody, with those that they lead to.
func (r *reader) others() (others []*standoff.Document) {
	seen := 0
	for unseen := r.documents.Documents(); len(unseen) > 0; unseen = r.documents.Documents()[seen:] {
		d := unseen[0]
		seen++
		isLevel := isOwnName(filepath.Base(d.Path)) || isLeftOver(d, r.listed)
		for _, listing := range r.levels {
			isLevel = isLevel || listing.root.Document == d
		}
		if isLevel || d.Elements[0].Name == "xldct" { // the result of a query goes stale
			continue
		}
		for _, e := range d.Elements {
			_, _ = e.Targets() // loads the linked documents; a broken link is for validation to report
			e.Referred()
		}
		others = append(others, d)
	}
	return others
}

// readOthers keeps the levels that the pipeline does not work on, and shows them as tiers.
// The document of words is kept too, as those levels link to its ids.
func (r *reader) readOthers() {
	others := r.others()
	var words *standoff.Document
	if listing := r.levels[wordLevel]; listing != nil {
		d := listing.root.Document
		hasMore := len(d.Elements)-1 > len(r.Alignment.Words)
		if isTranscript(d) || !isOurs(d) && (hasMore || len(others) > 0) {
			words = d
			others = append(others, d)
		}
	}
	for _, d := range others {
		text, err := os.ReadFile(d.Path)
		r.fail(err)
		kept := prosody.Document{Name: filepath.Base(d.Path), Text: r.relinked(d, string(text), others)}
		if d == words {
			kept.Words = r.wordIDs()
		}
		r.Documents = append(r.Documents, kept)
		if !isOurs(d) {
			r.addTiers(d)
		}
	}
}

func (r *reader) wordIDs() map[int64]string {
	ids := map[int64]string{}
	for _, e := range slices.Backward(r.elements(wordLevel)) {
		if span, _ := e.Span(); span.End > span.Start && e.IsLinkable() {
			ids[decimal.Microseconds(span.End)] = e.Attr("id")
		}
	}
	return ids
}

var linkPattern = regexp.MustCompile(`(?i)\b(href|[uw]ref|vtype|instance_of|alternative_instances)\s*=\s*("[^"]*"|'[^']*')`)

// relinked returns a document's text with links that hold once all lie in one folder, and the segments have new ids.
func (r *reader) relinked(d *standoff.Document, text string, kept []*standoff.Document) string {
	renamed := map[string]string{}
	for _, e := range d.Elements {
		targets, _ := e.Targets()
		if len(targets) == 0 || slices.Contains(kept, targets[0].Document) {
			continue
		}
		first, isSegment := r.index[targets[0]]
		last, endsOnSegment := r.index[targets[len(targets)-1]]
		for _, l := range segmentLevels {
			if isSegment && endsOnSegment && r.levels[l] != nil && r.levels[l].root.Document == targets[0].Document {
				renamed[e.Attr("href")] = string(l.from(first, last+1).appendTo(nil))
			}
		}
	}
	return linkPattern.ReplaceAllStringFunc(text, func(attribute string) string {
		quote := strings.IndexAny(attribute, `"'`)
		value := attribute[quote+1 : len(attribute)-1]
		if file, _, hasFile := strings.Cut(value, "#"); hasFile && renamed[value] == "" {
			return strings.Replace(attribute, file+"#", file[strings.LastIndexByte(file, '/')+1:]+"#", 1)
		}
		return attribute[:quote+1] + cmp.Or(renamed[value], value) + attribute[len(attribute)-1:]
	})
}

// tierNames are for elements whose own names would pass for those of phones, or say little.
var tierNames = map[string]string{
	"segment": "acts", "seg": "disfluencies", "u": "utterances", "utt": "utterances", "turn": "turns", "mw": "mor", "ch": "chunks",
	"coref:de": "referents", "coref:seg": "referents", "coref:link": "coreference", "comprob": "problems", "note": "notes",
}

// addTiers adds a tier for each type of element that is in tierNames or directly under the root, apart from words.
// Elements that overlap go on further tiers.
func (r *reader) addTiers(d *standoff.Document) {
	var names []string
	items := map[string][]align.Item{}
	for _, e := range d.Elements {
		name, known := tierNames[nameOf(e)]
		span, _ := e.Span()
		_, isSegment := r.index[e]
		isTopLevel := e.Parent == d.Elements[0] && e.Name != "w" && e.Name != "word"
		if isSegment || !span.Known() || !known && !isTopLevel {
			continue
		}
		name = cmp.Or(name, e.Name+" layer")
		if items[name] == nil {
			names = append(names, name)
		}
		items[name] = append(items[name], align.Item{Start: span.Start, End: span.End, Label: summaryOf(e)})
	}
	for _, name := range names {
		if !slices.ContainsFunc(r.Tiers, func(t align.Tier) bool { return t.Name == name }) {
			r.Tiers = append(r.Tiers, layered(name, items[name])...)
		}
	}
}

// layered spreads items over as many tiers as it takes for none to overlap.
func layered(name string, items []align.Item) (tiers []align.Tier) {
	const mostLayers = 32
	slices.SortStableFunc(items, func(a, b align.Item) int { return cmp.Or(cmp.Compare(a.Start, b.Start), cmp.Compare(b.End, a.End)) })
	for _, item := range items {
		i := slices.IndexFunc(tiers, func(t align.Tier) bool { return t.End <= item.Start })
		switch {
		case i < 0 && len(tiers) == mostLayers:
			i = mostLayers - 1
			item.Start = tiers[mostLayers-1].End
			item.End = max(item.End, item.Start)
		case i < 0:
			i = len(tiers)
			tiers = append(tiers, align.Tier{Name: name, Kind: align.Intervals})
			if i > 0 {
				tiers[i].Name += "-" + strconv.Itoa(i+1)
			}
		}
		tiers[i].Items = append(tiers[i].Items, item)
		tiers[i].End = item.End
	}
	return tiers
}

// summaryOf returns a label for an element: its type and what it refers to, or else its words.
func summaryOf(e *standoff.Element) string {
	parts := []string{e.Attr("type"), e.Attr("lemma"), e.Attr("temp")}
	for _, other := range e.Referred() {
		parts = append(parts, other.Attr("id"))
	}
	for queue := slices.Clone(e.Children); len(queue) > 0; queue = queue[1:] {
		switch child := queue[0]; {
		case nameOf(child) == "coref:anchor":
			parts = append(parts, "> "+child.Words())
		case e.Name == "segment" && len(child.Children) == 0:
			parts = append(parts, child.Name)
		case e.Name == "segment":
			queue = append(queue, child.Children...)
		}
	}
	return cmp.Or(strings.Join(strings.Fields(strings.Join(parts, " ")), " "), e.Words(), e.Name)
}

// transcribedWords returns the words of a transcript that have times, one after the other, if it has one speaker.
func (r *reader) transcribedWords() (words []align.Word) {
	speaker := ""
	for _, e := range r.elements(wordLevel) {
		who := e.Attr("who")
		speaker = cmp.Or(speaker, who)
		if who != "" && who != speaker {
			return nil
		}
		span, err := e.Span()
		r.fail(err)
		if span.Known() {
			words = append(words, align.Word{Start: span.Start, End: span.End, Label: cmp.Or(e.Attr("whole"), e.Text)})
		}
	}
	slices.SortStableFunc(words, func(a, b align.Word) int { return cmp.Compare(a.Start, b.Start) })
	kept := words[:0]
	reached := 0.0 // s, the end of the last word kept
	for _, w := range words {
		w.Start = max(w.Start, reached)
		if w.End > w.Start {
			kept = append(kept, w)
			reached = w.End
		}
	}
	return kept
}

func hasDialogueLevel(d *standoff.Document) bool {
	return slices.ContainsFunc(d.Elements, func(e *standoff.Element) bool { return tierNames[nameOf(e)] != "" })
}
