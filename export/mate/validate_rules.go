package mate

import (
	"slices"
	"strings"
	"sync"
	"unicode"

	"github.com/prosody/prosody/export/mate/internal/dtd"
	"github.com/prosody/prosody/export/mate/standoff"
	"github.com/prosody/prosody/label"
)

// A rule is what the guidelines ask of one type of element.
type rule struct {
	attributes []dtd.Attribute
	linksTo    []string // nil if any type will do
	orLexicon  bool     // it may also link to an entry of a lexicon
	single     bool     // it may not link to a range
	order      order
}

// An order is how an element must lie in time after the one before it.
type order int

const (
	anyOrder order = iota
	byStart
	noOverlap
)

// rules adds to the DTDs what a DTD cannot say.
var rules = sync.OnceValue(func() map[string]rule {
	const (
		contour = "f0 closecopy momel intone"
		words   = "word w"
		morphs  = "mw cpw " + words
	)
	to := strings.Fields
	rules := map[string]rule{
		"phone":       {order: noOverlap},
		"syllable":    {order: noOverlap, linksTo: to("phone")},
		"word":        {order: byStart},
		"f0":          {order: byStart},
		"momel":       {order: byStart, linksTo: to("f0"), single: true},
		"intone":      {order: byStart, linksTo: to("momel"), single: true},
		"closecopy":   {order: byStart, linksTo: to("f0"), single: true},
		"pitmove":     {order: byStart, linksTo: to("closecopy syllable f0")},
		"declination": {order: byStart},
		"tobitone":    {order: byStart, linksTo: to(contour + " pitmove phone syllable " + words)},
		"target":      {order: byStart, linksTo: to(contour)},
		"f0range":     {order: byStart, linksTo: to(contour)},
		"repair":      {order: byStart, linksTo: to(contour + " syllable")},
		"breakindex":  {order: byStart, linksTo: to(words), single: true},
		"item":        {order: byStart},
		"xldct":       {linksTo: to("xlnt")},
		"xlnt":        {linksTo: to("xlr")},
		"xlr":         {single: true},
		"seg":         {linksTo: to(words)},
		"dys":         {linksTo: to("seg")},
		"mw":          {linksTo: to(words + " seg nonword")},

		"segment":      {linksTo: to(words + " nonword u utt")},
		"coref:link":   {linksTo: to("coref:de coref:seg"), single: true},
		"coref:anchor": {linksTo: to("coref:de coref:seg coref:ue"), single: true},
	}
	for _, element := range to("cpw cpw_h ch potgov aux cop intro modal caus") {
		rules[element] = rule{linksTo: to(morphs)}
	}
	for _, element := range to("head dep arg") {
		rules[element] = rule{linksTo: to(morphs), orLexicon: true}
	}
	// Where two define an element, as with <repair>, the later one wins.
	for _, definition := range []string{dtd.Dialogue, dtd.Morphosyntax, dtd.CrossLevel, dtd.Prosody} {
		for element, attributes := range dtd.Attributes(definition) {
			r := rules[element]
			r.attributes = attributes
			rules[element] = r
		}
	}
	return rules
})

// parents lists the elements whose names are so common that other schemes use
// them too. Their rules apply only inside one of these parents.
var parents = map[string]string{
	"item": "tier", "tier": "tier_file", "file": "project", "head": "funct", "unit": "unit_file",
	"segment": "da_file da_surface_file da_internal_file", "u": "dialogue transcription turn", "w": "u utt",
	"turn": "transcription", "utt": "turn", "participant": "dialogue", "guideline": "guideline_file",
}

func ruleFor(e *standoff.Element) rule {
	if isDisfluency(e) {
		return rule{linksTo: []string{"seg"}}
	}
	parent, needsParent := parents[e.Name]
	isForeign := needsParent && (e.Parent == nil || !slices.Contains(strings.Fields(parent), e.Parent.Name))
	if e.Document.IsNITE() || isForeign {
		return rule{}
	}
	r := rules()[nameOf(e)]
	if isTranscript(e.Document) {
		r.order = anyOrder // a transcript keeps the order of its source, where speakers overlap
	}
	return r
}

// isLexical reports whether an element can be an entry of a lexicon, for which the guidelines have no markup.
func isLexical(e *standoff.Element) bool {
	_, isOther := rules()[e.Name]
	return !isOther || e.Name == "lexit"
}

// checkSymbol checks the values that a DTD cannot list.
func (v *validator) checkSymbol(e *standoff.Element) {
	symbol, hasSymbol := e.Lookup("type")
	illegal := func(advice string) {
		if hasSymbol && e.Attr("foreign") != "yes" {
			v.report(e.Errorf("type=%.40q is not a legal symbol for <%s>; %s", symbol, e.Name, advice))
		}
	}
	const foreignAdvice = `use English ToBI, or add foreign="yes"`
	switch e.Name {
	case "f0", "momel", "closecopy":
		v.checkHertz(e)
	case "syllable":
		if stress, ok := e.Lookup("stress"); ok && stress != primaryMark && stress != secondaryMark {
			v.report(e.Errorf("stress=%.40q is not a legal symbol; use &quot; or %%", stress))
		}
	case "phone":
		if strings.TrimSpace(symbol) == "" {
			illegal(`use SAMPA, or "..." for a pause`)
		}
	case "pitmove":
		if !label.IsMovement(symbol) {
			illegal("use 0, Ø, 1 to 5, A to E, &2, &3, &4, &A, &C or &D")
		}
	case "repair":
		if symbol != "%r" && !isDisfluency(e) {
			illegal("use %r")
		}
	case "breakindex":
		if !label.IsBreakIndex(symbol) {
			illegal(foreignAdvice)
		}
	case "tobitone":
		class, english := label.ClassifyTone(symbol)
		if given := classNamed(e.Attr("class")); given != "" && classNamed(string(class)) != "" && given != class {
			v.report(e.Errorf("type=%.40q does not agree with class=%q; it is a %s", symbol, given, class))
		}
		if !english || classNamed(string(class)) == "" {
			illegal(foreignAdvice)
		}
	}
}

func (v *validator) checkHertz(e *standoff.Element) {
	switch f0, _ := e.Number("value"); {
	case f0 < 0 || f0 == 0 && e.Name != "f0":
		v.report(e.Errorf("value=%.40q is not a frequency in Hz", e.Attr("value")))
	case e.Name != "f0" && e.Attr("value") == "" && e.Attr("href") == "":
		v.report(e.Errorf("<%s> has no value; give it one, or an href to a frame", e.Name))
	}
}

// isName reports whether XML allows some text as an id.
func isName(id string) bool {
	for i, r := range id {
		mayStart := unicode.IsLetter(r) || r == '_' || r == ':'
		mayFollow := unicode.In(r, unicode.Digit, unicode.Mark) || r == '-' || r == '.'
		if !mayStart && (i == 0 || !mayFollow) {
			return false
		}
	}
	return id != ""
}
