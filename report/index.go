package report

import (
	"cmp"
	"fmt"
	"io"
	"maps"
	"path"
	"slices"
	"strings"

	"github.com/prosody/prosody/export"
	"github.com/prosody/prosody/internal/text/decimal"
	"github.com/prosody/prosody/label"
)

// An index is the data of its page.
type index struct {
	Recordings []entry    `json:"recordings"`
	Speakers   []*speaker `json:"speakers"`
	Growing    bool       `json:"growing,omitempty"` // more recordings are still being analysed
}

type speaker struct {
	Name       string `json:"name"`
	Recordings int    `json:"recordings"`
	ToCheck    int    `json:"toCheck"`
	tally

	heights histogram
}

// Index returns index.html, which lists recordings and their speakers. A
// recording with no speaker is counted with the others of its folder.
func Index(recordings []*Summary) export.File {
	return export.File{Name: indexName, Write: func(w io.Writer) error {
		return writePage(w, indexPage, "Recordings", newIndex(recordings))
	}}
}

// Order returns a script that lies beside the index, and tells each page which comes next in it.
func Order(recordings []*Summary) export.File {
	return export.File{Name: orderName, Write: func(w io.Writer) error {
		pages := []string{}
		for _, s := range slices.SortedFunc(slices.Values(recordings), func(a, b *Summary) int { return byDoubt(a.entry, b.entry) }) {
			if s.Page != "" {
				pages = append(pages, s.Page)
			}
		}
		// An address has no quotes or line breaks left in it.
		_, err := fmt.Fprintf(w, "document.currentScript.dataset.text = %q;\n", strings.Join(pages, " "))
		return err
	}}
}

func byDoubt(a, b entry) int {
	return cmp.Or(cmp.Compare(b.Doubt, a.Doubt), cmp.Compare(a.Name, b.Name))
}

func newIndex(recordings []*Summary) index {
	x := index{Recordings: []entry{}, Speakers: []*speaker{}}
	speakers := map[string]*speaker{}
	for _, s := range recordings {
		e := s.entry
		if e.Page != "" {
			folder, _ := path.Split(e.Name)
			e.Speaker = cmp.Or(e.Speaker, folder, "(unnamed)")
			if speakers[e.Speaker] == nil {
				speakers[e.Speaker] = &speaker{Name: e.Speaker, heights: histogram{}, tally: tally{Tones: map[label.Tone]int{}}}
			}
			speakers[e.Speaker].add(s)
		}
		x.Recordings = append(x.Recordings, e)
	}
	slices.SortFunc(x.Recordings, byDoubt)
	for _, name := range slices.Sorted(maps.Keys(speakers)) {
		speakers[name].Range = speakers[name].heights.f0Range()
		x.Speakers = append(x.Speakers, speakers[name])
	}
	return x
}

func (p *speaker) add(s *Summary) {
	p.Recordings++
	p.Duration = decimal.Round(p.Duration+s.Duration, timePlaces)
	if len(s.Reasons) > 0 {
		p.ToCheck++
	}
	for tone, count := range s.Tones {
		p.Tones[tone] += count
	}
	for bin, count := range s.heights {
		p.heights[bin] += count
	}
}
