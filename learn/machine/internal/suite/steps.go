package suite

import (
	"slices"

	"github.com/barsat/barsat/learn/machine/internal/tree"
)

// A style is the chances of one random test. Each test draws its own, since no one
// mix of steps suits all faults.
type style struct {
	weights weights
	guess   float64 // that an input gets equalities which its line does not ask for
}

// weights has one for the lines of each effect.
type weights [ends + 1]int

const (
	// mostGuesses bounds a style's guess, as a walk that misses most guards gets nowhere.
	mostGuesses = 0.6
	// novelty adds to a line's weight of 1, once for each end of the path that it has never
	// followed. It is large, so that a line which is new there mostly wins.
	novelty = 8
	// anotherEquality is the chance that a guess gets one more, so that few have three.
	anotherEquality = 0.4
	// lately is how many of the dropped values count as recent: as many as one input often has.
	lately = 2
)

func (r *Round) drawStyle(w weights) style { return style{w, mostGuesses * r.random.Float64()} }

// step takes a line, and prefers one that tests have not yet taken after the walk's path.
func (w *walk) step(s style) {
	if w.ended() {
		return
	}
	exits, counts := w.here().exits, w.counts()
	weights := make([]int, len(exits))
	for i, e := range exits {
		weights[i] = 1
		for _, taken := range counts {
			if taken[i] == 0 {
				weights[i] += novelty
			}
		}
		weights[i] *= s.weights[e.effect] * (len(exits) / e.alike) // lines that are alike count as one
	}
	chosen := w.weighted(weights)
	for _, taken := range counts {
		taken[chosen]++
	}
	input := w.inputFor(exits[chosen].Line, w.config)
	if len(input.Values) > 0 && w.chance(s.guess) {
		w.guess(input)
	}
	w.send(input)
}

// guess gives an input more equalities.
func (w *walk) guess(input tree.Action) {
	for more := true; more; more = w.chance(anotherEquality) {
		argument := w.random.IntN(len(input.Values))
		pools := [][]tree.Value{w.constants(), w.config.Values, last(w.dropped, lately), w.dropped, input.Values[:argument]}
		shuffle(w.random, pools)
		for _, pool := range pools {
			if fitting := w.fitting(pool, input, argument); len(fitting) > 0 {
				input.Values[argument] = pick(w.random, fitting...)
				break
			}
		}
	}
}

func last(values []tree.Value, n int) []tree.Value { return values[max(0, len(values)-n):] }

func (w *walk) constants() []tree.Value {
	values := make([]tree.Value, w.machine.Constants())
	for v := range values {
		values[v] = tree.Value(v)
	}
	return values
}

// fitting returns the values that may be an argument: old ones, or the input's own.
func (w *walk) fitting(values []tree.Value, input tree.Action, argument int) []tree.Value {
	sorts := w.Inputs[input.Name]
	return slices.DeleteFunc(slices.Clone(values), func(v tree.Value) bool {
		if w.isOld(v) {
			return !w.fits(v, input.Name, argument)
		}
		return sorts[slices.Index(input.Values, v)] != sorts[argument]
	})
}
