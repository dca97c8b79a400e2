package blackbox

import (
	"context"
	"slices"

	"github.com/barsat/barsat/automata/ra"
	"github.com/barsat/barsat/learn/machine"
)

// forbidden is the pattern of a rule, with the limit on a search for it.
type forbidden struct {
	pattern   *ra.Pattern
	maxStates int
}

func (f forbidden) occursIn(ctx context.Context, trace ra.Trace) (bool, error) {
	return f.pattern.OccursIn(ctx, trace, f.maxStates)
}

// confirm returns a short trace that contains the pattern, if the system repeatedly
// gives one for the inputs of the suspect.
func (f forbidden) confirm(ctx context.Context, system machine.Player, suspect ra.Trace) (ra.Trace, error) {
	play := func(trace ra.Trace) (ra.Trace, error) {
		played, err := system.Play(ctx, trace)
		if err != nil {
			return nil, err
		}
		return f.shortestPrefix(ctx, played)
	}
	violation, err := play(suspect)
	if violation == nil {
		return nil, err
	}
	if violation, err = shorten(violation, play); err != nil {
		return nil, err
	}
	if violation, err = system.Confirm(ctx, violation); err != nil {
		return nil, err
	}
	return f.shortestPrefix(ctx, violation)
}

// shortestPrefix returns the shortest start of a trace that contains the pattern, or nil.
func (f forbidden) shortestPrefix(ctx context.Context, trace ra.Trace) (ra.Trace, error) {
	for end := range trace {
		occurs, err := f.occursIn(ctx, trace[:end+1])
		if err != nil {
			return nil, err
		}
		if occurs {
			return trace[:end+1], nil
		}
	}
	return nil, nil
}

// maxDropped is the most steps in a row that are dropped at once. Two serve for a step
// and the one that undoes it, such as a login and its logout.
const maxDropped = 2

// shorten drops steps from a violation for as long as play still returns one.
func shorten(violation ra.Trace, play func(ra.Trace) (ra.Trace, error)) (ra.Trace, error) {
	for dropped := 1; dropped <= maxDropped; dropped++ {
		for start := range len(violation) - dropped + 1 {
			shorter, err := play(slices.Concat(violation[:start], violation[start+dropped:]))
			if err != nil {
				return nil, err
			}
			if shorter != nil {
				return shorten(shorter, play)
			}
		}
	}
	return violation, nil
}
