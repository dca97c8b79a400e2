package solver

import (
	"slices"

	"github.com/barsat/barsat/automata"
)

// NewForcing returns a solver that prunes at once, even on a small problem. At each later
// stage, the method of one of these names goes first, and alone for as long as it can.
func NewForcing(h *automata.Automaton, o Options, names ...string) *Solver {
	s := New(h, o)
	s.tuning = tuning{radius: 1, placesPerName: 1}
	s.methods = &methodTable{
		pruned: forcing(allMethods.pruned, names), lassos: forcing(allMethods.lassos, names), spaces: forcing(allMethods.spaces, names),
	}
	if first := &s.methods.lassos.methods[0]; slices.Contains(names, first.name) {
		first.applies = func(attempt, outlined) bool { return true } // the rounds are the way to the other stages
	}
	return s
}

func forcing[Q, A any](s stage[Q, A], names []string) stage[Q, A] {
	i := slices.IndexFunc(s.methods, func(m method[Q, A]) bool { return slices.Contains(names, m.name) })
	if i < 0 {
		return s
	}
	forced := s.methods[i]
	forced.headStart = max(forced.headStart, smallBudget) // alone, a method can take exponential time on easy problems
	s.methods = slices.Concat([]method[Q, A]{forced}, s.methods[:i], s.methods[i+1:])
	return s
}
