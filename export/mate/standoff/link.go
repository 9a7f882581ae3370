package standoff

import (
	"cmp"
	"errors"
	"fmt"
	"io/fs"
	"path/filepath"
	"slices"
	"strings"
)

// maxLinked is how many elements all the links of one Reader may take in,
// counting each as often as it is linked to.
const maxLinked = 100_000_000

// Targets returns the elements that an element's href, or else its wref or uref, points at,
// or nil if it has none. The error is an [fs.ErrNotExist] if their file is missing.
func (e *Element) Targets() ([]*Element, error) {
	name := e.linkName()
	if name == "" {
		return nil, nil
	}
	state := e.state()
	if state.resolved {
		return state.targets, state.linkErr
	}
	state.resolved = true
	if name != "href" {
		state.targets, state.linkErr = e.References(name)
		return state.targets, state.linkErr
	}
	state.targets, state.linkErr = e.resolve(e.Attr(name))
	if state.linkErr != nil {
		state.linkErr = e.Errorf("href %.80q does not resolve: %w", e.Attr(name), state.linkErr)
	}
	return state.targets, state.linkErr
}

func (e *Element) resolve(text string) ([]*Element, error) {
	h, err := parseHref(text)
	if err != nil {
		return nil, err
	}
	if h.spaced {
		e.Document.noteOnce(warning(e.Errorf("spaces inside href, here and perhaps below; other programs may not follow it")))
	}
	return e.reach(h)
}

// reach returns the elements that a parsed link covers.
func (e *Element) reach(h href) ([]*Element, error) {
	d, err := e.follow(h)
	if err != nil {
		return nil, err
	}
	first, last := e.find(d, h.first), e.find(d, h.last)
	switch {
	case first == nil:
		return nil, fmt.Errorf("%s has no id %.40q", filepath.Base(d.Path), h.first)
	case last == nil:
		return nil, fmt.Errorf("%s has no id %.40q", filepath.Base(d.Path), h.last)
	}
	targets, err := between(first, last)
	d.reader.linked += len(targets)
	if d.reader.linked > maxLinked {
		return nil, fmt.Errorf("the links take in more than %d elements in all, which is the limit", maxLinked)
	}
	return targets, err
}

// follow returns the document that a link of the element leads to.
func (e *Element) follow(h href) (*Document, error) {
	from := e.Document
	if result, ok := from.neighbours[h.file]; ok {
		return result.document, result.err
	}
	path := h.pathFrom(from)
	d, err := from.reader.Load(path)
	if errors.Is(err, fs.ErrNotExist) && filepath.Ext(path) == "" {
		d, err = from.reader.Load(path + ".xml")
		if err == nil && !h.mayLackExtension {
			from.note(e.Errorf("href leaves out the .xml of %.40q", h.file))
		}
	} else if errors.Is(err, fs.ErrNotExist) && from.isNITE {
		d, err = from.reader.Load(cmp.Or(inSiblingFolder(path), path))
	}
	if from.neighbours == nil {
		from.neighbours = map[string]loadResult{}
	}
	from.neighbours[h.file] = loadResult{d, err}
	return d, err
}

// IsLinkable reports whether a link can point at the element, which takes an
// id that no element before it has.
func (e *Element) IsLinkable() bool { return e.Document.byID[e.Attr("id")] == e }

// find returns the element of a document that a link of e means by an id.
func (e *Element) find(d *Document, id string) *Element {
	if target := d.byID[id]; target != nil {
		return target
	}
	if d.byLooseID == nil {
		d.byLooseID = make(map[string]*Element, len(d.byID))
		for _, target := range slices.Backward(d.Elements) {
			d.byLooseID[looseID(target.Attr("id"))] = target
		}
	}
	target := d.byLooseID[looseID(id)]
	if target != nil {
		e.Document.noteOnce(e.Errorf("href does not resolve: %s has no id %.40q; it is taken to mean %.40q",
			filepath.Base(d.Path), id, target.Attr("id")))
	}
	return target
}

// looseID is the same for "phn_001" and "PHN_01".
func looseID(id string) string {
	stem := strings.TrimRight(id, "0123456789")
	number := id[len(stem):]
	if number != "" {
		number = "0" + strings.TrimLeft(number, "0")
	}
	return strings.ToLower(stem) + number
}

// between returns a range: a run of siblings, or else of elements of one type,
// as with words in different sentences.
func between(first, last *Element) ([]*Element, error) {
	var run []*Element
	switch {
	case first.order > last.order:
		return nil, errors.New("the range runs backwards; swap its ends")
	case first == last:
		return first.Document.Elements[first.order : first.order+1 : first.order+1], nil
	case first.Parent == nil && last.Parent == nil:
		run = first.Document.top
	case first.Parent == last.Parent:
		run = first.Parent.Children
	case first.Name == last.Name:
		run = first.Document.Named(first.Name)
	default:
		return nil, fmt.Errorf("the range runs from a <%.40s> to a <%.40s> elsewhere", first.Name, last.Name)
	}
	place := func(e *Element) int {
		i, _ := slices.BinarySearchFunc(run, e.order, func(e *Element, order int) int { return e.order - order })
		return i
	}
	return slices.Clip(run[place(first) : place(last)+1]), nil
}
