package standoff

import (
	"encoding/xml"
	"errors"
	"maps"
	"regexp"
)

// parseLeniently gives a document that is not well-formed a second try, with
// the slips of typing mended. If that works, the first error is only noted.
func (d *Document) parseLeniently(text string) error {
	before := len(d.Problems)
	first, failed := errors.AsType[*Problem](d.parse(text, map[string]string{}))
	if !failed {
		return nil
	}
	d.Problems = d.Problems[:before]
	d.noted = map[string]bool{}
	if err := d.parse(mend(text), maps.Clone(xml.HTMLEntity)); err != nil {
		return err
	}
	d.note(first)
	return nil
}

// mend straightens the quotes that a word processor has curled, closes that of
// a link at the end of a tag, and escapes a bare ampersand, as in IPO's "&A".
func mend(text string) string {
	curled := regexp.MustCompile(`=\s?[“”]([^“”"<>\n]*)[“”"]`)
	unclosed := regexp.MustCompile(`(href="[^"<>\n]*\))(/?>)`)
	text = curled.ReplaceAllString(text, `="$1"`)
	text = unclosed.ReplaceAllString(text, `$1"$2`)
	ampersand := regexp.MustCompile(`&(#?[\w.-]+;)?`)
	return ampersand.ReplaceAllStringFunc(text, func(reference string) string {
		if reference == "&" {
			return "&amp;"
		}
		return reference
	})
}
