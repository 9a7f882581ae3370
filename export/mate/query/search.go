package query

import (
	"context"
	"slices"
)

// checkInterval is how many elements a search tries between looks at its context.
const checkInterval = 1 << 16

// A step binds one variable.
type step struct {
	variable int
	source   source
	checks   all     // the conditions that this binding completes
	proposed []*node // reused
}

// plan orders the variables so that each has the narrowest source there is,
// beginning with the first declared so that matches come in its order.
func (r *Result) plan() (steps, exclusions []*step) {
	q := r.query
	negated, bound := q.negated(), variableSet(0)
	positive := slices.DeleteFunc(slices.Clone(q.conditions), func(c condition) bool { return c.uses()&negated != 0 })
	for {
		var best *step
		for i := range q.variables {
			if only(i).within(bound | negated) {
				continue
			}
			if s := r.newStep(positive, i, bound); best == nil || s.source.breadth < best.source.breadth {
				best = s
			}
		}
		if best == nil {
			break
		}
		steps, bound = append(steps, best), bound|only(best.variable)
	}
	for i := range q.variables {
		if only(i).within(negated) {
			exclusions = append(exclusions, r.newStep(q.conditions, i, bound))
		}
	}
	return steps, exclusions
}

func (r *Result) newStep(conditions all, variable int, bound variableSet) *step {
	s := &step{variable: variable}
	var joins all
	for _, c := range conditions {
		if uses := c.uses(); only(variable).within(uses) && uses != only(variable) {
			joins = append(joins, c)
			if uses.within(bound | only(variable)) {
				s.checks = append(s.checks, c)
			}
		}
	}
	s.source = joins.narrow(r, variable, bound)
	return s
}

// A search is one run through the matches.
type search struct {
	*Result
	ctx               context.Context
	steps, exclusions []*step
	binding           binding
	tried             int
	visit             func(binding) error
	err               error
}

// each calls visit with every match, until it or the context fails.
func (r *Result) each(ctx context.Context, visit func(binding) error) error {
	s := &search{Result: r, ctx: ctx, binding: make(binding, len(r.domains)), visit: visit}
	s.steps, s.exclusions = r.plan()
	s.extend(0)
	return s.err
}

func (s *search) extend(depth int) {
	if depth == len(s.steps) {
		if !slices.ContainsFunc(s.exclusions, s.canBind) && s.err == nil {
			s.err = s.visit(s.binding)
		}
		return
	}
	step := s.steps[depth]
	for _, n := range s.candidates(step) {
		if s.bind(step, n) {
			s.extend(depth + 1)
		}
		if s.err != nil {
			break
		}
	}
	s.binding[step.variable] = nil
}

func (s *search) canBind(step *step) bool {
	found := slices.ContainsFunc(s.candidates(step), func(n *node) bool { return s.bind(step, n) })
	s.binding[step.variable] = nil
	return found
}

func (s *search) candidates(step *step) []*node {
	if step.source.breadth == everything {
		return s.domains[step.variable]
	}
	step.proposed = step.source.propose(step.proposed[:0], s.binding)
	return step.proposed
}

// bind reports whether an element will do for a step. No element may serve two variables.
func (s *search) bind(step *step, n *node) bool {
	s.tried++
	if s.tried%checkInterval == 0 && s.err == nil {
		s.err = s.ctx.Err()
	}
	s.binding[step.variable] = nil
	if slices.Contains(s.binding, n) {
		return false
	}
	s.binding[step.variable] = n
	return step.checks.holds(s.Result, s.binding)
}
