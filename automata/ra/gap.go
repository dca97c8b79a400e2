package ra

import (
	"context"
	"slices"
)

// Gap returns a shortest trace on which a says nothing, or nil if there is none.
// A machine has no answer to its last input; an acceptor's last input leads to "...".
// What is found true of a model with a gap may fail in its system beyond the gap.
//
// Past maxStates, or 5 million if that is 0, the error is an [*nf.LimitError].
func (a *Automaton) Gap(ctx context.Context, maxStates int) (Trace, error) {
	if err := a.checkNil(ctx); err != nil {
		return nil, err
	}
	if a.plainlyComplete() {
		return nil, nil
	}
	var steps []witnessStep
	err := a.explore(ctx, maxStates, func(s *search, line int, _ *frame) {
		if line == noLine || a.def.Kind == Acceptor && a.def.Lines[line].To.Location == Nowhere {
			s.madeUp = nil
			s.finish()
			steps = s.witness()
		}
	})
	if err != nil {
		return nil, err
	}
	var trace Trace
	at := a.Initial()[0]
	for _, w := range steps {
		step := Step{Input: w.input}
		if move, ok := a.Step(at, w.input, w.maker()); ok && a.def.Kind == Machine {
			step.Output = &move.Output
			at = move.Next
		}
		trace = append(trace, step)
	}
	return trace, nil
}

// plainlyComplete reports whether no search is needed to see that a has no gap.
func (a *Automaton) plainlyComplete() bool {
	if slices.ContainsFunc(a.def.Lines, func(l Line) bool { return l.To.Location == Nowhere }) {
		return false
	}
	answered := 0 // pairs of a location and an input
	for group := range a.groups() {
		if slices.ContainsFunc(group, func(line int) bool { return len(a.def.Lines[line].Guard) == 0 }) {
			answered++
		}
	}
	return a.def.Kind == Acceptor || answered == len(a.def.Locations)*len(a.def.Inputs)
}
