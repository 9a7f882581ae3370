package standoff

import (
	"cmp"
	"strings"
)

// maxWordSteps is how many elements may be visited to gather the text of one.
const maxWordSteps = 2000

// Words returns the element's whole text, or its label. One that takes its time from
// others, as a chunk does from words, also takes their text.
func (e *Element) Words() string {
	t := textGatherer{steps: maxWordSteps}
	t.gather(e)
	return strings.Join(t.words, " ")
}

type textGatherer struct {
	words []string
	last  *Element // so that a word split into two morphological words appears once
	steps int      // elements that may still be visited
}

func (t *textGatherer) gather(e *Element) {
	t.steps--
	if t.steps < 0 || e == t.last {
		return
	}
	if own := cmp.Or(e.WholeText(), e.Attr("label")); own != "" {
		t.words = append(t.words, own)
		t.last = e
		return
	}
	if _, timed := e.Lookup("start"); timed && e.Name != "segment" && e.Name != "unit" {
		return
	}
	parts, _ := e.Parts() // a broken link was reported when the times were sought
	for _, part := range parts[:min(len(parts), t.steps)] {
		t.gather(part)
	}
}
