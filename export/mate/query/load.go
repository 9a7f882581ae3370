package query

import (
	"path/filepath"
	"slices"

	"github.com/prosody/prosody/export/mate/standoff"
)

// A node is an element that a variable may stand for.
type node struct {
	*standoff.Element
	span     standoff.Span
	rank     int // place among the elements of its type
	measurer *measurer

	gathered string
	hasText  bool
}

func byRank(a, b *node) int { return a.rank - b.rank }

// A Result is a query made ready to run on the documents of one folder.
type Result struct {
	query     *Query
	folder    string
	documents standoff.Reader
	nodes     map[string][]*node // by type of element
	domains   [][]*node          // of each variable: those that meet its own conditions
	edges     map[*linkRelation]edges
	measurer  *measurer
}

// Search reads the documents that the query needs from a folder. A level that
// the folder lacks is sought in the folders that it links to, so that others'
// annotation may be kept apart from ours.
func (q *Query) Search(folder standoff.Folder) (*Result, error) {
	r := &Result{query: q, folder: folder.Path, nodes: map[string][]*node{}, edges: map[*linkRelation]edges{}}
	r.measurer = newMeasurer(folder.Path)
	if err := r.collect(folder.Files, r.missing()); err != nil {
		return nil, err
	}
	if slices.ContainsFunc(q.variables, func(v variable) bool { return !v.negated && r.nodes[v.element] != nil }) {
		if err := r.collectLinked(folder); err != nil {
			return nil, err
		}
	}
	r.filter()
	for _, relation := range q.relations {
		var err error
		if r.edges[relation], err = relation.list(r); err != nil {
			return nil, err
		}
	}
	if r.measurer.err != nil {
		return nil, r.measurer.err
	}
	return r, nil
}

// missing returns the types of element that variables range over and that have not been found.
func (r *Result) missing() []string {
	var names []string
	for _, v := range r.query.variables {
		if r.nodes[v.element] == nil && !slices.Contains(names, v.element) {
			names = append(names, v.element)
		}
	}
	return names
}

// collect finds the elements of some types in some files, with their times.
func (r *Result) collect(paths, names []string) error {
	wanted := slices.Clone(names)
	if slices.ContainsFunc(r.query.relations, func(c *linkRelation) bool { return c.kind == "on" }) {
		wanted = append(wanted, "xlnt")
	}
	for _, path := range paths {
		if filepath.Base(path) == "f0.xml" && !slices.Contains(names, "f0") {
			continue // larger than all the rest together
		}
		d, err := r.documents.LoadIfMentions(path, wanted...)
		if err != nil {
			return err
		}
		if d == nil {
			continue
		}
		for _, name := range names {
			if err := r.addNodes(d.Named(name)); err != nil {
				return err
			}
		}
	}
	return nil
}

func (r *Result) addNodes(elements []*standoff.Element) error {
	for _, e := range elements {
		span, err := e.Span()
		if err != nil {
			return err
		}
		r.nodes[e.Name] = append(r.nodes[e.Name], &node{Element: e, span: span, rank: len(r.nodes[e.Name]), measurer: r.measurer})
	}
	return nil
}

func (r *Result) collectLinked(own standoff.Folder) error {
	names := r.missing()
	if len(names) == 0 {
		return nil
	}
	var paths []string
	seen := map[string]bool{}
	for _, d := range r.documents.Documents() {
		for _, linked := range d.LinkedFiles() {
			if folder := filepath.Dir(linked); !seen[folder] {
				seen[folder] = true
				listing, _ := standoff.List(folder) // a missing folder matters only to a link that is followed
				paths = append(paths, listing.Files...)
			}
		}
	}
	return r.collect(slices.DeleteFunc(paths, func(path string) bool { return slices.Contains(own.Files, path) }), names)
}

// filter applies the conditions that have only one variable.
func (r *Result) filter() {
	m := make(binding, len(r.query.variables))
	for i, v := range r.query.variables {
		own := slices.DeleteFunc(slices.Clone(r.query.conditions), func(c condition) bool { return c.uses() != only(i) })
		var domain []*node
		for _, m[i] = range r.nodes[v.element] {
			if own.holds(r, m) {
				domain = append(domain, m[i])
			}
		}
		r.domains = append(r.domains, domain)
	}
}

// Slips returns what was wrong with the documents but did not stop the search.
func (r *Result) Slips() []*standoff.Problem {
	var slips []*standoff.Problem
	for _, d := range r.documents.Documents() {
		slips = append(slips, d.Problems...)
	}
	return slips
}

// Absent returns what the query names and the documents lack, such as
// "<intonee>" or "<word lemma>". What every folder lacks is likely a mistake.
func (r *Result) Absent() []string {
	var absent []string
	for _, name := range r.missing() {
		absent = append(absent, "<"+name+">")
	}
	for _, f := range r.query.fields {
		element := r.query.variables[f.variable].element
		name := "<" + element + " " + f.attribute + ">"
		has := func(n *node) bool { return n.get(f.attribute).present }
		if !slices.ContainsFunc(r.nodes[element], has) && !slices.Contains(absent, name) {
			absent = append(absent, name)
		}
	}
	return absent
}
