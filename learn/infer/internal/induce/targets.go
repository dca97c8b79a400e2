package induce

import (
	"slices"

	"github.com/barsat/barsat/automata/ra"
)

// maxArrangements bounds the search for ways to fill one location's registers.
const maxArrangements = 1500

// An order is a way to arrange the values at hand in registers.
type order int

const (
	byAge     order = iota // as they were stored
	byRecency              // likewise, but those of this step last
	anyOrder
)

// A choice is the values at hand on an edge, and what can be done with them.
type choice struct {
	*learner
	edge   *edge
	orders [anyOrder][]ra.Term
	habit  *habit
}

// A signature is what edges have in common if they probably do alike.
type signature struct {
	input, output int32
	equalities    int
}

// A habit is what the edges with some signature have done so far. An edge with few
// visits fits many targets, and the habit tells which of them to believe.
type habit struct {
	edges   int
	effects map[code]bool
	stores  []ra.Term // the arguments that some edge stores
	grows   bool      // whether all lead on to a fuller location, as put does
}

func (l *learner) newChoice(e *edge) *choice {
	const work = 20 // about what making a choice takes
	l.meter.Work(work)
	c := &choice{learner: l, edge: e, habit: l.habits[e.signature()]}
	var ofStep []ra.Term
	for _, t := range c.termsOfStep() {
		if t.Origin != ra.Constant && !slices.Contains(ofStep, t) {
			ofStep = append(ofStep, t)
		}
	}
	for r := range e.from.sorts {
		c.orders[byAge] = append(c.orders[byAge], register(r))
		if !slices.Contains(ofStep, register(r)) {
			c.orders[byRecency] = append(c.orders[byRecency], register(r))
		}
	}
	for _, t := range ofStep {
		if t.Origin == ra.Argument {
			c.orders[byAge] = append(c.orders[byAge], t)
		}
	}
	c.orders[byRecency] = append(c.orders[byRecency], ofStep...)
	return c
}

func (e *edge) signature() signature { return signature{e.input, e.output, len(e.pattern)} }

// termsOfStep returns one for each value of the step: a register, if it equals one.
func (c *choice) termsOfStep() []ra.Term {
	var terms []ra.Term
	for i := range c.inputs.list[c.edge.input].arity {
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
	return c.sorts[c.slot(&step{input: c.edge.input, output: c.edge.output}, t.Index)]
}

// preferred returns the two natural orders, the likelier first.
func (c *choice) preferred() []order {
	if c.recencyFirst {
		return []order{byRecency, byAge}
	}
	return []order{byAge, byRecency}
}

// best returns the first target that pick finds, among ever less likely ones: those
// that follow the habit, those in a natural order, those of more general edges, and the rest.
func (c *choice) best(pick func(targets []target, habitual bool) (target, bool)) (target, bool) {
	var unusual [][]target
	for _, o := range c.preferred() {
		var habitual, others []target
		for _, t := range c.targets(o) {
			if c.isHabitual(t, o) {
				habitual = append(habitual, t)
			} else {
				others = append(others, t)
			}
		}
		if t, ok := pick(habitual, true); ok {
			return t, true
		}
		unusual = append(unusual, others)
	}
	for _, targets := range unusual {
		if t, ok := pick(targets, false); ok {
			return t, true
		}
	}
	if t, ok := pick(c.moreGeneral(), true); ok {
		return t, true
	}
	return pick(c.targets(anyOrder), false)
}

// moreGeneral returns the targets of the edges that would serve if some of this one's
// equalities did not matter.
func (c *choice) moreGeneral() []target {
	var targets []target
	e := c.edge
	for _, other := range e.from.edges {
		if other.to != nil && other.input == e.input && implies(e.pattern, other.pattern) && e.sameOutput(other) {
			targets = append(targets, other.target)
		}
	}
	return targets
}

// targets returns the ways to fill the registers of each location, the edge's own first.
func (c *choice) targets(o order) []target {
	var targets []target
	add := func(q *location) {
		a := arranger{choice: c, to: q, order: o, terms: c.orders[min(o, byRecency)]}
		a.extend(0)
		targets = append(targets, a.found...)
	}
	add(c.edge.from)
	for _, q := range c.locations {
		if q != c.edge.from && c.meter.OK() {
			add(q)
		}
	}
	return targets
}

type arranger struct {
	*choice
	to     *location
	order  order
	terms  []ra.Term
	chosen []ra.Term
	found  []target
	tries  int
}

// extend fills the next register, from the terms at an index on.
func (a *arranger) extend(from int) {
	needed := len(a.to.sorts) - len(a.chosen)
	if needed == 0 {
		t := target{a.to, slices.Clone(a.chosen)}
		if a.order != anyOrder || !a.isIn(t, byAge) && !a.isIn(t, byRecency) {
			a.found = append(a.found, t)
		}
		return
	}
	if len(a.terms) < len(a.to.sorts) {
		return
	}
	for i := from; i < len(a.terms) && a.tries < maxArrangements && a.meter.Work(1); i++ {
		t := a.terms[i]
		if a.sortOf(t) != a.to.sorts[len(a.chosen)] || slices.Contains(a.chosen, t) {
			continue
		}
		a.tries++
		a.chosen = append(a.chosen, t)
		if a.order == anyOrder {
			a.extend(0)
		} else if len(a.terms)-i >= needed {
			a.extend(i + 1)
		}
		a.chosen = a.chosen[:len(a.chosen)-1]
	}
}

func (c *choice) isIn(t target, o order) bool {
	return slices.IsSortedFunc(t.terms, func(a, b ra.Term) int {
		return slices.Index(c.orders[o], a) - slices.Index(c.orders[o], b)
	})
}

func (c *choice) isHabitual(t target, o order) bool {
	return c.habit != nil && c.isIn(t, o) && c.habit.effects[c.effect(t, o)] && !c.breaksGrowth(t)
}

func (c *choice) changesNothing(t target) bool {
	return t.to == c.edge.from && slices.Equal(t.terms, c.orders[byAge][:len(t.terms)])
}

// effect describes a target in a way that means the same at other locations: which
// values it drops, counted from the register that the step has, if it has one.
func (c *choice) effect(t target, o order) code {
	anchor := 0
	terms := c.termsOfStep()
	if i := slices.IndexFunc(terms, func(t ra.Term) bool { return t.Origin == ra.Register }); i >= 0 {
		anchor = terms[i].Index
	}
	effect := code(0).with(int32(o))
	for _, term := range c.orders[byAge] {
		if slices.Contains(t.terms, term) {
			continue
		}
		if term.Origin == ra.Register {
			term.Index -= anchor
		}
		effect = effect.with(int32(term.Origin)).with(int32(term.Index))
	}
	return effect
}

// grows reports whether a target has more registers or, in a machine, lies deeper, as a counter's do.
func (c *choice) grows(t target) bool {
	from := c.edge.from
	return len(t.terms) > len(from.sorts) || c.kind() == ra.Machine && t.to.depth > from.depth
}

// breaksGrowth reports whether a target ends what has always grown. A full queue
// does that, but so does the end of the data on an unbounded one.
func (c *choice) breaksGrowth(t target) bool { return c.usuallyGrows() && !c.grows(t) }

// usuallyGrows needs two edges in an acceptor, where most steps that store a value occur once.
func (c *choice) usuallyGrows() bool {
	return c.habit != nil && c.habit.grows && (c.kind() == ra.Machine || c.habit.edges > 1)
}

// settle gives the edge its target, and adds that to the habit.
func (c *choice) settle(t target) {
	c.edge.target = t
	if t.to == nil {
		return
	}
	if c.habit == nil {
		c.habit = &habit{effects: map[code]bool{}, grows: true}
		c.habits[c.edge.signature()] = c.habit
	}
	c.habit.edges++
	c.habit.grows = c.habit.grows && c.grows(t)
	for _, o := range c.preferred() {
		if c.isIn(t, o) {
			c.habit.effects[c.effect(t, o)] = true
		}
	}
	for _, term := range t.terms {
		if term.Origin == ra.Argument && !slices.Contains(c.habit.stores, term) {
			c.habit.stores = append(c.habit.stores, term)
		}
	}
}

// rareShare is the share of the traces below which a few visits are too few for a new location.
const rareShare = 0.01

// promote returns a new location for the values that matter, or else nowhere. It
// keeps the fewest that suffice, and any that the habit says may be wanted.
func (c *choice) promote(suffice func(terms []ra.Term) bool, wanted func(ra.Term) bool) target {
	if len(c.locations) == maxLocations || !c.meter.OK() {
		return target{}
	}
	terms := c.orders[c.preferred()[0]]
	for _, term := range slices.Backward(c.orders[byAge]) {
		fewer := slices.DeleteFunc(slices.Clone(terms), func(t ra.Term) bool { return t == term })
		if !wanted(term) && suffice(fewer) {
			terms = fewer
		}
	}
	if len(terms) > c.MaxNames {
		c.hitMaxNames = true
		return target{}
	}
	return target{c.addLocation(c.edge, c.sortsOf(terms)), terms}
}

func (c *choice) sortsOf(terms []ra.Term) []int {
	var sorts []int
	for _, t := range terms {
		sorts = append(sorts, c.sortOf(t))
	}
	return sorts
}

// isRare reports whether an edge has so few visits that a location would rest on chance.
func (c *choice) isRare() bool {
	visits := len(c.edge.waiting)
	return visits <= c.Caution && float64(visits) < rareShare*float64(len(c.starts))
}

// wellSeen reports whether an edge has enough visits to show which values matter.
func (c *choice) wellSeen() bool {
	const visitsPerCaution = 10
	return len(c.edge.waiting) >= visitsPerCaution*c.Caution
}

// usuallyKept reports whether a value should stay although no visit needs it.
func (c *choice) usuallyKept(t ra.Term) bool {
	if c.habit == nil || c.wellSeen() && !c.usuallyGrows() {
		return false
	}
	return c.usuallyGrows() && t.Origin == ra.Register || slices.Contains(c.habit.stores, t)
}
