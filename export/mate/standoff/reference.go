package standoff

import (
	"cmp"
	"errors"
	"regexp"
	"slices"
	"strings"
)

// References returns the elements that an attribute such as uref, wref or vtype points at, or nil if
// there is none. Beside the syntax of href it takes that of the chapter on communication problems:
// FILE#ID, FILE#(FIRST,LAST), and lists of those.
func (e *Element) References(name string) ([]*Element, error) {
	text, ok := e.Lookup(name)
	if !ok {
		return nil, nil
	}
	links, err := parseReferences(text)
	var all []*Element
	for i := 0; i < len(links) && err == nil; i++ {
		var targets []*Element
		targets, err = e.reach(links[i])
		all = append(all, targets...)
	}
	if err != nil {
		return nil, e.Errorf("%s %.80q does not resolve: %w", name, text, err)
	}
	return all, nil
}

// referencePattern matches one of a list: an optional file, and then ids in one of three forms.
var referencePattern = regexp.MustCompile(
	`^[\s,]*(?:([^#(),]*)(?:#|/\B))?\s*(?:(id\([^)]*\)(?:\.\.id\([^)]*\))?)|\(\s*([^\s,()]+)(?:[\s,]+([^\s,()]+))?\s*\)|([^\s,()#]+))\s*`)

var errReferenceSyntax = errors.New("write it as FILE#ID or FILE#(FIRST,LAST)")

func parseReferences(text string) (links []href, err error) {
	file := ""
	if text == "" {
		return nil, errReferenceSyntax
	}
	for text != "" {
		match := referencePattern.FindStringSubmatch(text)
		if match == nil {
			return nil, errReferenceSyntax
		}
		file = cmp.Or(strings.TrimSpace(match[1]), file)
		text = text[len(match[0]):]
		first := match[3] + match[5]
		h, err := parseHref(file + "#" + cmp.Or(match[2], "id("+first+")..id("+cmp.Or(match[4], first)+")"))
		if err != nil {
			return nil, err
		}
		h.mayLackExtension = true
		links = append(links, h)
	}
	return links, nil
}

// linkName returns the attribute through which an element takes its time, or "". The words
// of a communication problem are more exact than its utterances.
func (e *Element) linkName() string {
	for _, name := range [...]string{"href", "wref", "uref"} {
		if _, ok := e.Lookup(name); ok {
			return name
		}
	}
	return ""
}

// referenceNames are the attributes that [Element.References] is for.
var referenceNames = strings.Fields("wref uref vtype caused_by instance_of alternative_instances subsumed_by")

// Referred returns what an element points at other than by [Element.Targets], as a problem
// does at its type of violation. It passes over what does not resolve.
func (e *Element) Referred() (all []*Element) {
	for _, a := range e.attributes {
		if slices.Contains(referenceNames, a.name) && a.name != e.linkName() {
			targets, _ := e.References(a.name)
			all = append(all, targets...)
		}
	}
	return all
}
