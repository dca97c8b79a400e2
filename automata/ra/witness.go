package ra

import (
	"iter"
	"slices"

	"github.com/barsat/barsat/internal/numbered/disjoint"
	"github.com/barsat/barsat/internal/numbered/spare"
)

// An edge is the step by which a search first reached a state. Its symbols are
// those of that step: the constants, the variables of the state before it, the
// arguments, and any that the step added.
type edge struct {
	from, input int32
	equals      []symbol // for each variable, the oldest symbol with its value
	arguments   []symbol
	madeUp      []symbol
	kept        []symbol // what each variable of the new state was
}

func (s *search) newEdge(kept []symbol) edge {
	e := edge{from: s.from, input: int32(s.input), arguments: s.arguments, madeUp: slices.Clone(s.madeUp), kept: slices.Clone(kept)}
	e.equals = make([]symbol, s.store.Len()-len(s.constants))
	for i := range e.equals {
		e.equals[i] = s.store.Find(symbol(len(s.constants) + i))
	}
	const bytesPerEdge, bytesPerSymbol = 128, 4
	s.meter.Alloc(bytesPerEdge + bytesPerSymbol*(len(e.equals)+len(kept)))
	return e
}

// path returns the edges that end with the given one. The first leads into a
// state where the search started, and is no step.
func (s *search) path(last edge) []edge {
	path := []edge{last}
	for last.from != noState {
		last = s.edges[last.from]
		path = append(path, last)
	}
	slices.Reverse(path)
	return path
}

// depth returns the length of the traces that have all been tried.
func (s *search) depth() int {
	if s.expanded == 0 {
		return 0
	}
	return len(s.path(s.edges[s.expanded-1])) - 1
}

// A witnessStep is an input of a witness, with the values that its output makes up.
type witnessStep struct {
	input  Action
	madeUp []string
}

// maker returns a function for [Automaton.Step] that hands out the fresh values.
func (w witnessStep) maker() func(int) string {
	rest := w.madeUp
	return func(int) string {
		if len(rest) == 0 {
			return Empty
		}
		value := rest[0]
		rest = rest[1:]
		return value
	}
}

// witness returns the steps to the goal.
func (s *search) witness() []witnessStep { return s.witnessTo(*s.goal) }

// witnessTo returns the steps that end with an edge. Symbols that no test has joined
// get different values, named a, b, c and so on.
func (s *search) witnessTo(last edge) []witnessStep {
	path := s.path(last)
	var values disjoint.Sets[int32]
	values.Add(len(s.constants))
	firsts := make([]int32, len(path)) // the value of each edge's first variable
	value := func(i int, x symbol) int32 {
		if !s.store.IsVariable(x) {
			return x
		}
		return firsts[i] + x - int32(len(s.constants))
	}
	for i, e := range path {
		firsts[i] = values.Add(len(e.equals))
		for j, x := range e.equals {
			values.Join(firsts[i]+int32(j), value(i, x))
		}
		if i > 0 {
			for j, x := range path[i-1].kept {
				values.Join(firsts[i]+int32(j), value(i-1, x))
			}
		}
	}

	names := map[int32]string{}
	for i, name := range s.constants {
		names[int32(i)] = name
	}
	for i, name := range s.literals {
		names[values.Find(firsts[0]+int32(i))] = name
	}
	nextName, stop := iter.Pull(spare.Names(func(name string) bool {
		_, ok := s.constant[name]
		return ok || slices.Contains(s.literals, name)
	}))
	defer stop()
	var steps []witnessStep
	for i := 1; i < len(path); i++ {
		name := func(x symbol) string {
			class := values.Find(value(i, x))
			if _, ok := names[class]; !ok {
				names[class], _ = nextName()
			}
			return names[class]
		}
		e := path[i]
		steps = append(steps, witnessStep{Action{s.inputs[e.input].Name, each(e.arguments, name)}, each(e.madeUp, name)})
	}
	return steps
}
