package fdfa

import (
	"context"
	"slices"

	"github.com/barsat/barsat/internal/numbered/graph"
)

// A cover is what makes a Büchi automaton of the leading automaton.
type cover struct {
	final      []bool // the leading states that are final themselves
	components []*component
}

func (c *cover) accepts(x cycle) bool {
	return slices.ContainsFunc(x.states, func(q int) bool { return c.final[q] }) ||
		slices.ContainsFunc(c.components, func(k *component) bool { return k.accepts(x) })
}

// add adds a component, and drops those that it includes.
func (c *cover) add(k *component) {
	c.components = append(slices.DeleteFunc(c.components, func(old *component) bool {
		return old.head == k.head && k.blocks.accepts(old.pattern)
	}), k)
}

// finalStates returns the leading states that no rejected example cycles
// through, in those strongly connected parts where an accepted one does. They
// cost no states and no queries, and often they are all that is needed.
func (l *learner) finalStates() []bool {
	part := graph.Components(l.lead.graph())
	accepted := make([]bool, len(part))
	for e := range l.examplesThat(true) {
		accepted[part[e.cycle.head()]] = true
	}
	final := make([]bool, len(part))
	for q := range final {
		final[q] = accepted[part[q]]
	}
	for e := range l.examplesThat(false) {
		for _, q := range e.cycle.states {
			final[q] = false
		}
	}
	return final
}

// findCover returns a cover that is right on every example or, failing that,
// lassos of which the family is wrong on at least one.
func (l *learner) findCover(ctx context.Context) (_ *cover, suspects []lasso, err error) {
	c := &cover{final: l.finalStates()}
	for e := range l.examplesThat(true) {
		if c.accepts(e.cycle) {
			continue
		}
		p, err := l.progressAt(ctx, e.cycle.head())
		if err != nil {
			return nil, nil, err
		}
		power, accepted := p.power(e.cycle.loop)
		if !accepted {
			return nil, []lasso{{e.cycle.stem, power}}, nil
		}
		c.add(p.component(power))
	}
	for e := range l.examplesThat(false) {
		for _, k := range c.components {
			if stem, blocks := k.parse(e.cycle); blocks != nil {
				return nil, k.suspects(stem, blocks), nil
			}
		}
	}
	return c, nil, nil
}
