package suite

import (
	"slices"

	"github.com/barsat/barsat/learn/machine/internal/hypothesis"
	"github.com/barsat/barsat/learn/machine/internal/tree"
)

const (
	// maxPatterns is the most patterns of one input at one location: enough for three
	// arguments and three values, or for two and ten.
	maxPatterns = 128
	// maxValueChecks is the most checks of one step for what it does with values.
	maxValueChecks = 8
)

// firstLines returns a walk through each line, in random order.
func (r *Round) firstLines() []*walk {
	var walks []*walk
	for location, f := range r.facts {
		for _, e := range f.exits {
			walks = append(walks, r.walkTo(location).then(e.Trace.In))
		}
	}
	shuffle(r.random, walks)
	return walks
}

// firstGuesses returns a walk for each step from a location with equalities that no
// line asks for, the fewest first.
func (r *Round) firstGuesses() []*walk {
	var walks []*walk
	for location := range r.facts {
		start := r.walkTo(location)
		for _, input := range start.guesses() {
			walks = append(walks, start.then(input))
		}
	}
	shuffle(r.random, walks)
	slices.SortStableFunc(walks, func(a, b *walk) int { return a.equalities() - b.equalities() })
	return walks
}

// transitions yields each new guess with one check, then each line with all its checks,
// and then the guesses with all theirs, as far as the effort goes.
func (r *Round) transitions(yield func(*walk) bool) {
	guesses := r.firstGuesses()
	for _, w := range guesses {
		if !w.asked() && !yield(pick(r.random, w.checks()...)) {
			return
		}
	}
	for _, w := range r.firstLines() {
		for _, check := range w.checks() {
			if !yield(check) {
				return
			}
		}
	}
	yield = r.withinEffort(yield)
	for _, w := range guesses {
		for _, check := range w.checks() {
			if !yield(check) {
				return
			}
		}
	}
}

// withinEffort stops a list once its walks have as many steps as the effort.
func (r *Round) withinEffort(yield func(*walk) bool) func(*walk) bool {
	left := r.effort
	return func(w *walk) bool {
		left -= len(w.steps)
		return left >= 0 && yield(w)
	}
}

// equalities returns how many equalities a first step has that its line does not ask for.
func (w *walk) equalities() int {
	brings := func(input tree.Action, before tree.Value) int { return int(input.Count(before) - before) }
	own := w.line.Trace
	return brings(own.In, own.Parent.Count) - brings(w.steps[len(w.steps)-1].In, own.Parent.Count)
}

// guesses returns the inputs whose equalities no line asks for.
func (w *walk) guesses() []tree.Action {
	var guesses []tree.Action
	for name := range w.Inputs {
		for _, input := range w.firstPatterns(name, maxPatterns) {
			if !w.machine.Match(w.config, input).Trace.In.Equal(input) {
				guesses = append(guesses, input)
			}
		}
	}
	return guesses
}

// pairs yields each two lines in a row of which the second leads elsewhere, and checks that it has.
func (r *Round) pairs(yield func(*walk) bool) {
	yield = r.withinEffort(yield)
	for _, first := range r.firstLines() {
		if first.stuck() {
			continue
		}
		for _, e := range first.here().exits {
			if e.Target == first.config.Location || e.Target == hypothesis.End {
				continue
			}
			second := first.then(first.inputFor(e.Line, first.config))
			if !yield(second.toldFrom(first)) {
				return
			}
		}
	}
}

// toldFrom returns the walk with an identifier that would be answered otherwise after
// an earlier walk, or else as it is.
func (w *walk) toldFrom(earlier *walk) *walk {
	sameOutput := func(a, b tree.Step) bool { return a.Out.Name == b.Out.Name }
	for _, test := range w.identified() {
		suffix := test.steps[len(w.steps):]
		other := earlier.clone()
		other.replay(suffix, unchanged(earlier.count()))
		if !slices.EqualFunc(suffix, other.steps[len(earlier.steps):], sameOutput) {
			return test
		}
	}
	return w
}
