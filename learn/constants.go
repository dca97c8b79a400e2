package learn

import (
	"slices"

	"github.com/barsat/barsat/automata"
	"github.com/barsat/barsat/internal/numbered/table"
	"github.com/barsat/barsat/internal/text/lex"
	"github.com/barsat/barsat/nf"
)

// constants are the names that may be free; if nil, all may. Any other free
// name is undeclared.
type constants []string

func newConstants(k nf.Kind, names []string) constants {
	if names != nil && k == nf.Tree {
		return append(slices.Clip(names), lex.Blank)
	}
	return slices.Clip(names)
}

// knownFree returns Options.Constants or, if that is nil, the names that an
// alphabet has and cannot bind.
func (o *Options) knownFree(k nf.Kind, a nf.Alphabet) constants {
	if o.Constants != nil {
		return newConstants(k, o.Constants)
	}
	names := []string{}
	for _, l := range a.Letters() {
		if !a.Has(nf.Letter{Name: l.Name, Bar: true}) {
			names = append(names, l.Name)
		}
	}
	return newConstants(k, names)
}

func (c constants) has(name string) bool { return slices.Contains(c, name) }

// undeclared returns the undeclared free names of x.
func (c constants) undeclared(x nf.Input) []string {
	if c == nil {
		return nil
	}
	return slices.DeleteFunc(x.Free(), c.has)
}

// allow reports whether x has no undeclared free name.
func (c constants) allow(x nf.Input) bool { return len(c.undeclared(x)) == 0 }

// undeclaredInputs returns, for each undeclared name that is free in some input
// of h, such an input.
func (c constants) undeclaredInputs(h *automata.Automaton) ([]nf.Input, error) {
	if c == nil {
		return nil, nil
	}
	var inputs []nf.Input
	t := table.Table(h.Table())
	liveness := t.Liveness(h.Labels())
	for _, l := range h.Alphabet().Letters() {
		if l.Bar || c.has(l.Name) || !anyMarked(t.Start, liveness.Live(l.Name)) {
			continue
		}
		x, err := t.WithFree(h.Labels(), l.Name).SomeInput(h.Labels())
		if err != nil {
			return nil, err
		}
		if x != nil {
			inputs = append(inputs, *x)
		}
	}
	return inputs, nil
}

func anyMarked(states []int, marked []bool) bool {
	return slices.ContainsFunc(states, func(q int) bool { return marked[q] })
}
