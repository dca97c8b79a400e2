package solver

import "github.com/barsat/barsat/automata"

// A Technique is one that a test can force.
type Technique = technique

const (
	OnlySearch       = onlySearch
	OnlyWindows      = onlyWindows
	OnlyPropagation  = onlyPropagation
	OnlyBacktracking = onlyBacktracking
)

// NewForcing returns a solver that turns to one technique at once, even on a small problem.
func NewForcing(h *automata.Automaton, o Options, only Technique) *Solver {
	s := New(h, o)
	s.tuning = tuning{only: only, radius: 1, placesPerName: 1}
	return s
}
