package query

import (
	"slices"

	"github.com/prosody/prosody/export/mate/standoff"
)

// maxLinkSteps bounds the work of finding one relation's pairs in one folder.
const maxLinkSteps = 20_000_000

// A linkRelation is one that the markup states. Its pairs are listed before the search.
type linkRelation struct {
	pair
	kind string // "links", "on", or a way to say that a is next before b
}

// edges holds a relation's pairs from both sides, each list in order of rank.
type edges struct{ forward, backward map[*node][]*node }

func (c *linkRelation) holds(r *Result, m binding) bool {
	_, found := slices.BinarySearchFunc(r.edges[c].forward[m[c.a]], m[c.b], byRank)
	return found
}

func (c *linkRelation) narrow(r *Result, target int, bound variableSet) source {
	other, ok := c.opposite(target, bound)
	if !ok {
		return source{}
	}
	from := r.edges[c].backward
	if target == c.b {
		from = r.edges[c].forward
	}
	return source{linked, func(dst []*node, m binding) []*node { return append(dst, from[m[other]]...) }}
}

func (c *linkRelation) list(r *Result) (edges, error) {
	w := &walker{sought: r.query.variables[c.b].element, steps: maxLinkSteps}
	related := w.linked
	switch c.kind {
	case "on":
		related = w.tied(r.documents.Documents())
	case "precedes", "follows":
		related = w.next(r.documents.Documents())
	}
	candidates := make(map[*standoff.Element]*node, len(r.domains[c.b]))
	for _, n := range r.domains[c.b] {
		candidates[n.Element] = n
	}
	e := edges{map[*node][]*node{}, map[*node][]*node{}}
	for _, a := range r.domains[c.a] {
		var partners []*node
		for _, element := range related(a.Element) {
			if b := candidates[element]; b != nil {
				partners = append(partners, b)
			}
		}
		if w.err != nil {
			break
		}
		slices.SortFunc(partners, byRank)
		e.forward[a] = slices.Compact(partners)
		for _, b := range e.forward[a] {
			e.backward[b] = append(e.backward[b], a)
		}
	}
	return e, w.err
}

// A walker finds the elements related to one, and keeps its first error.
type walker struct {
	sought string // the type of element
	steps  int
	err    error
}

func (w *walker) targets(e *standoff.Element) []*standoff.Element {
	targets, err := e.Targets()
	if w.err == nil {
		w.err = err
	}
	return targets
}

// spend reports whether there may be some more steps.
func (w *walker) spend(at *standoff.Element, steps int) bool {
	w.steps -= steps
	if w.steps < 0 && w.err == nil {
		w.err = at.Errorf("following the links takes more than %d steps, which is the limit", maxLinkSteps)
	}
	return w.err == nil
}

// linked follows hrefs and nesting down to the first sought element on each path.
func (w *walker) linked(from *standoff.Element) (found []*standoff.Element) {
	seen := map[*standoff.Element]bool{from: true}
	for queue := []*standoff.Element{from}; len(queue) > 0; queue = queue[1:] {
		below := slices.Concat(w.targets(queue[0]), queue[0].Children, queue[0].Referred())
		if !w.spend(from, len(below)) {
			return nil
		}
		for _, e := range below {
			switch {
			case e.Name == w.sought:
				found = append(found, e)
			case !seen[e]:
				seen[e], queue = true, append(queue, e)
			}
		}
	}
	return found
}

// tied returns a function that gives the elements that share an xlnt with one.
func (w *walker) tied(documents []*standoff.Document) func(*standoff.Element) []*standoff.Element {
	partners := map[*standoff.Element][]*standoff.Element{}
	for _, d := range documents {
		for _, tie := range d.Named("xlnt") {
			var members, sought []*standoff.Element
			for _, reference := range slices.Concat(w.targets(tie), tie.Children) {
				members = append(members, w.targets(reference)...)
			}
			for _, member := range members {
				if member.Name == w.sought {
					sought = append(sought, member)
				}
			}
			if !w.spend(tie, len(members)*len(sought)) {
				break
			}
			for _, member := range members {
				partners[member] = append(partners[member], sought...)
			}
		}
	}
	return func(e *standoff.Element) []*standoff.Element { return partners[e] }
}

// next returns a function that gives the next element of its type in a document.
func (w *walker) next(documents []*standoff.Document) func(*standoff.Element) []*standoff.Element {
	after := map[*standoff.Element][]*standoff.Element{}
	for _, d := range documents {
		elements := d.Named(w.sought)
		for i := 1; i < len(elements); i++ {
			after[elements[i-1]] = elements[i : i+1]
		}
	}
	return func(e *standoff.Element) []*standoff.Element { return after[e] }
}
