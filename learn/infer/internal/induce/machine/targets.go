package machine

import (
	"slices"

	"github.com/barsat/barsat/automata/ra"
	"github.com/barsat/barsat/learn/infer/internal/induce/corpus"
)

// maxArrangements bounds the search for ways to fill one location's registers. Eight registers
// and three arguments stay below it.
const maxArrangements = 1500

// A choice is the values at hand on an edge, and what can be done with them.
type choice struct {
	*learner
	edge      *edge
	values    []ra.Term  // in the order in which registers hold them
	precedent *precedent // or nil
}

func (l *learner) newChoice(e *edge) *choice {
	const work = 20 // about what making a choice takes
	l.meter.Work(work)
	c := &choice{learner: l, edge: e, precedent: l.precedents[e.signature()]}
	for r := range e.from.sorts {
		c.values = append(c.values, register(r))
	}
	for _, t := range c.termsOfStep() {
		if l.byRecency {
			c.values = without(c.values, t)
		}
		if t.Origin != ra.Constant && !slices.Contains(c.values, t) {
			c.values = append(c.values, t)
		}
	}
	return c
}

// termsOfStep returns one for each value of the step: a register, if it equals one.
func (c *choice) termsOfStep() []ra.Term {
	var terms []ra.Term
	for i := range c.Inputs.List[c.edge.input].Arity {
		terms = append(terms, c.edge.canonical(argument(i)))
	}
	for _, t := range c.edge.shows {
		terms = append(terms, c.edge.canonical(t))
	}
	return terms
}

// canonical returns what the edge's pattern makes equal to t: a register if it can,
// or else the first such term, or else t.
func (e *edge) canonical(t ra.Term) ra.Term {
	first := t
	for _, eq := range e.pattern {
		switch {
		case t != argument(eq.argument):
		case eq.other.Origin == ra.Register:
			return eq.other
		case first == t:
			first = eq.other
		}
	}
	return first
}

func (c *choice) sortOf(t ra.Term) int {
	if t.Origin == ra.Register {
		return c.edge.from.sorts[t.Index]
	}
	return c.sorts.Find(c.Slot(&corpus.Step{Input: c.edge.input, Output: c.edge.output}, t.Index))
}

// targets returns the ways to fill the registers of each location, the edge's own first.
func (c *choice) targets() []target {
	var targets []target
	for _, q := range append([]*location{c.edge.from}, without(c.locations, c.edge.from)...) {
		for _, terms := range c.arrangements(c.values, q.sorts) {
			targets = append(targets, target{q, terms})
		}
	}
	return targets
}

func without[T comparable](all []T, one T) []T {
	return slices.DeleteFunc(slices.Clone(all), func(other T) bool { return other == one })
}

// arrangements returns the subsequences of some terms that have some sorts.
func (c *choice) arrangements(terms []ra.Term, sorts []int) (found [][]ra.Term) {
	var extend func(chosen, rest []ra.Term)
	tries := 0
	extend = func(chosen, rest []ra.Term) {
		needed := len(sorts) - len(chosen)
		if needed == 0 {
			found = append(found, slices.Clone(chosen))
			return
		}
		for i := 0; i+needed <= len(rest) && tries < maxArrangements && c.meter.Work(1); i++ {
			if c.sortOf(rest[i]) == sorts[len(chosen)] {
				tries++
				extend(append(chosen, rest[i]), rest[i+1:])
			}
		}
	}
	extend(nil, terms)
	return found
}

func (c *choice) sortsOf(terms []ra.Term) []int {
	var sorts []int
	for _, t := range terms {
		sorts = append(sorts, c.sortOf(t))
	}
	return sorts
}
