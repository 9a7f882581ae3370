package mate

import (
	"cmp"
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/prosody/prosody/export/mate/standoff"
)

// Validate checks documents that lie together, and returns what is wrong with
// them in order of file and line. They are valid if it is only warnings.
//
// Any document is checked for well-formedness, unique ids, links that resolve
// without cycles, and times that are numbers. The levels that have [DTDs] are
// also checked for their attributes, symbols, order and what they link to.
func Validate(folder standoff.Folder) []*standoff.Problem {
	v := &validator{}
	var listed map[string]bool
	if resources, err := v.documents.Load(filepath.Join(folder.Path, resourceFile)); err == nil {
		listed = listedFiles(resources)
	}
	for _, path := range folder.Files {
		d, err := v.documents.Load(path)
		v.report(err)
		if err != nil {
			continue
		}
		if isLeftOver(d, listed) {
			v.warn(d.Elements[0].Errorf(leftOverAdvice))
		}
		v.checkDocument(d)
	}
	slices.SortStableFunc(v.problems, func(a, b *standoff.Problem) int {
		return cmp.Or(cmp.Compare(a.Path, b.Path), cmp.Compare(a.Line, b.Line))
	})
	// Several checks, or several documents, may come upon the same fault.
	seen := map[string]bool{}
	return slices.DeleteFunc(v.problems, func(p *standoff.Problem) bool {
		text := p.Error()
		repeated := seen[text]
		seen[text] = true
		return repeated
	})
}

type validator struct {
	documents standoff.Reader
	problems  []*standoff.Problem
}

func (v *validator) report(err error) {
	if p, ok := errors.AsType[*standoff.Problem](err); ok {
		v.problems = append(v.problems, p)
	}
}

func (v *validator) warn(p *standoff.Problem) {
	p.Warning = true
	v.report(p)
}

func (v *validator) checkDocument(d *standoff.Document) {
	unreadable := map[string]bool{}
	previous := map[string]standoff.Span{}
	for _, e := range d.Elements {
		rule := ruleFor(e)
		v.checkAttributes(e, rule)
		v.checkSymbol(e)
		v.checkLink(e, rule, unreadable)
		v.checkTimes(e, rule, previous)
		v.checkDialogue(e)
		v.checkListedFile(e)
	}
	v.problems = slices.Concat(v.problems, d.Cycles(), d.Problems)
}

func (v *validator) checkAttributes(e *standoff.Element, rule rule) {
	for _, a := range rule.attributes {
		switch value, ok := e.Lookup(a.Name); {
		case !ok && a.Required:
			v.report(e.Errorf("<%s> lacks the attribute %s", e.Name, a.Name))
		case !ok:
		case a.Numeric:
			_, err := e.Number(a.Name)
			v.report(err)
		case a.IsName && !isName(value):
			v.report(e.Errorf("id=%.40q is not an XML name; begin with a letter and use no spaces", value))
		case a.Name == "class" && value == "pitchaccent":
			v.warn(e.Errorf(`class="pitchaccent" is "pitaccent" in the DTD`))
		case a.Values != nil && !slices.Contains(a.Values, value):
			v.report(e.Errorf("%s=%.40q is not a legal symbol for <%s>; use %s", a.Name, value, e.Name, oneOf(a.Values)))
		}
	}
}

// checkLink checks what an element links to. It reports an unreadable file once, and not for every link into it.
func (v *validator) checkLink(e *standoff.Element, rule rule, unreadable map[string]bool) {
	targets, err := e.Targets()
	if file, ok := errors.AsType[*standoff.Problem](errors.Unwrap(err)); ok {
		if unreadable[file.Path] {
			return
		}
		unreadable[file.Path] = true
	}
	v.report(err)
	if len(targets) == 0 {
		return
	}
	// What lies between the ends of a range may be anything, such as a pause.
	first, last := targets[0], targets[len(targets)-1]
	for _, target := range [...]*standoff.Element{first, last} {
		if rule.linksTo != nil && !slices.Contains(rule.linksTo, nameOf(target)) && (!rule.orLexicon || !isLexical(target)) {
			v.report(e.Errorf("<%s> may not link to <%.40s>; link it to the level %s", e.Name, target.Name, oneOf(rule.linksTo)))
		}
	}
	switch {
	case rule.single && len(targets) > 1:
		v.report(e.Errorf("<%s> links to a range; link it to one element", e.Name))
	case e.Name == pitmoveLevel.element && first.Name == closeCopyLevel.element && len(targets) != 2:
		v.report(e.Errorf("<pitmove> links to %d of the <closecopy> points; link it to two consecutive ones", len(targets)))
	case e.Name == "xlr" && cmp.Or(e.Attr("elmname"), first.Name) != first.Name:
		v.warn(e.Errorf("elmname=%.40q, but href points at a <%.40s>", e.Attr("elmname"), first.Name))
	}
}

// checkTimes compares an element with the one of its type before it.
func (v *validator) checkTimes(e *standoff.Element, rule rule, previous map[string]standoff.Span) {
	if rule.order == anyOrder && !hasOwnTime(e) {
		return
	}
	span, err := e.Span()
	if err != nil {
		if hasOwnTime(e) {
			v.report(err) // any other fault is reported where it lies
		}
		return
	}
	if !span.Known() {
		if rule.order != anyOrder && e.Name != wordLevel.element && e.Attr("href") == "" {
			v.report(e.Errorf("<%s> has no time; give it start and end, or an href", e.Name))
		}
		return
	}
	before, ok := previous[e.Name]
	previous[e.Name] = span
	switch {
	case !ok || rule.order == anyOrder || e.Parent != nil && e.Parent.Children[0] == e:
	case span.Start < before.Start && (!span.Inherited || span.End <= before.Start):
		v.report(e.Errorf("<%s> is out of order: it starts before the one before it", e.Name))
	case rule.order == noOverlap && span.Start < before.End-overlapSlack:
		v.report(e.Errorf("<%s> overlaps the one before it", e.Name))
	}
}

func hasOwnTime(e *standoff.Element) bool { return e.Attr("start") != "" || e.Attr("end") != "" }

// checkListedFile only warns of a missing recording, which often stays behind
// when its annotation is passed on.
func (v *validator) checkListedFile(e *standoff.Element) {
	if e.Name != "file" || e.Parent == nil || e.Parent.Name != "project" {
		return
	}
	if _, err := os.Stat(listedPath(e)); errors.Is(err, fs.ErrNotExist) {
		p := e.Errorf("the listed file %.200q is missing", e.Attr("fname"))
		p.Warning = e.Attr("fenc") != "xml"
		v.report(p)
	}
}

func oneOf(words []string) string {
	last := len(words) - 1
	if last == 0 {
		return words[0]
	}
	return strings.Join(words[:last], ", ") + " or " + words[last]
}
