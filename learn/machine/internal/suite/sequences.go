package suite

import (
	"iter"
	"slices"

	"github.com/barsat/barsat/learn/machine/internal/tree"
)

// maxShortSequence is the most steps of the sequences that are all tried by default.
const maxShortSequence = 4

// nextInputs returns the ways to go on: by a line, or by one equality that no line
// asks for, with a constant, a register or a value that this walk has dropped.
func (w *walk) nextInputs() []tree.Action {
	values := slices.Concat(valuesBelow(w.machine.Constants()), w.config.Values, w.dropped[w.droppedBefore:])
	var inputs []tree.Action
	for input, lines := range w.machine.Locations[w.config.Location].Lines {
		ways := w.patterns(input, values, 1)
		for _, line := range lines {
			if way := w.normal(w.inputFor(line)); !slices.ContainsFunc(ways, way.Equal) {
				ways = append(ways, way)
			}
		}
		inputs = append(inputs, ways...)
	}
	return inputs
}

// sequences yields each way to take so many steps from each location.
func (r *Round) sequences(steps int) iter.Seq[*walk] {
	return func(yield func(*walk) bool) {
		var extend func(w *walk, left int) bool
		extend = func(w *walk, left int) bool {
			if left == 0 || w.ended() {
				return yield(w)
			}
			for _, input := range w.nextInputs() {
				if !extend(w.then(input), left-1) {
					return false
				}
			}
			return true
		}
		for _, q := range r.machine.Locations {
			if !extend(r.walkTo(q.Access), steps) {
				return
			}
		}
	}
}

// shortSequences yields the sequences of two steps, three and so on, in random
// order, until there are more than limit of one length.
func (r *Round) shortSequences(limit int) iter.Seq[*walk] {
	return func(yield func(*walk) bool) {
		r.Steps = 1 // the lines and the guesses came first
		for r.Steps < maxShortSequence {
			var walks []*walk
			for w := range r.sequences(r.Steps + 1) {
				if len(walks) == limit {
					return
				}
				walks = append(walks, w)
			}
			for _, i := range r.random.Perm(len(walks)) {
				if !yield(walks[i]) {
					return
				}
			}
			r.Steps++
		}
	}
}

// deepSequences yields the sequences that Depth asks for.
func (r *Round) deepSequences(yield func(*walk) bool) {
	for steps := 2; steps-1 <= r.Depth; steps++ {
		for w := range r.sequences(steps) {
			if !yield(w) {
				return
			}
		}
		r.Steps = max(r.Steps, steps)
	}
}
