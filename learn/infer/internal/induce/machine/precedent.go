package machine

import (
	"slices"

	"github.com/barsat/barsat/automata/ra"
)

// What it takes to describe a target, in bits, and what a step that is foretold saves. An
// edge with few visits fits many targets, and these tell which of them to believe.
const (
	precedentBits = 0.5 // it does with the values what a like edge did
	unchangedBits = 1.0 // it stays where it is, as most inputs that only ask do
	otherBits     = 4.0 // one of about 16 targets
	// A full queue stops growing, but so does the data on an unbounded one. With much less, the
	// corpus's large machines get wrong bounds, and with much more its small ones get none.
	boundBits     = 45.0
	promotionBits = 3.0 // a new location, beside which a target of otherBits needs two steps
	stepBits      = 0.5 // a wrong target too foretells most outputs
)

// A signature is what edges have in common if they probably do alike.
type signature struct {
	input, output int32
	equalities    int
}

func (e *edge) signature() signature { return signature{e.input, e.output, len(e.pattern)} }

// A precedent is what the edges with some signature have done so far.
type precedent struct {
	effects map[code]bool
	stores  []ra.Term // the arguments that some edge stores
	grows   bool      // whether all lead on to a fuller location, as put does
}

func (c *choice) targetBits(t target) float64 {
	switch {
	case c.precedent != nil && c.precedent.grows && !c.grows(t):
		return boundBits
	case c.precedent != nil && c.precedent.effects[c.effect(t)]:
		return precedentBits
	case c.changesNothing(t):
		return unchangedBits
	}
	return otherBits
}

func (c *choice) changesNothing(t target) bool {
	for r, term := range t.terms {
		if term != register(r) {
			return false
		}
	}
	return t.to == c.edge.from
}

// effect describes a target in a way that means the same at other locations: which
// values it drops, counted from the register that the step has, if it has one.
func (c *choice) effect(t target) code {
	anchor := 0
	terms := c.termsOfStep()
	if i := slices.IndexFunc(terms, func(t ra.Term) bool { return t.Origin == ra.Register }); i >= 0 {
		anchor = terms[i].Index
	}
	var effect code
	for _, term := range c.values {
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

// grows reports whether a target has more registers, or lies deeper as a counter's do.
func (c *choice) grows(t target) bool {
	from := c.edge.from
	return len(t.terms) > len(from.sorts) || t.to.depth > from.depth
}

// settle gives the edge its target, and makes that a precedent.
func (c *choice) settle(t target) {
	c.edge.target = t
	if t.to == nil {
		return
	}
	p := c.precedent
	if p == nil {
		p = &precedent{effects: map[code]bool{}, grows: true}
		c.precedents[c.edge.signature()] = p
	}
	p.grows = p.grows && c.grows(t)
	p.effects[c.effect(t)] = true
	for _, term := range t.terms {
		if term.Origin == ra.Argument && !slices.Contains(p.stores, term) {
			p.stores = append(p.stores, term)
		}
	}
}
