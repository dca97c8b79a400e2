package suite

import (
	"cmp"
	"slices"

	"github.com/barsat/barsat/learn/machine/internal/hypothesis"
	"github.com/barsat/barsat/learn/machine/internal/tree"
)

const (
	// maxPatterns is the most patterns of one input at one location: enough for three
	// arguments and three values, or for two and ten.
	maxPatterns = 128
	// maxPairedPatterns is how many of them count in two steps in a row. Those with more
	// equalities mostly do as one of these does.
	maxPairedPatterns = 40
	// maxValueChecks is the most checks of one step for what it does with values.
	maxValueChecks = 8
	// maxPooled is the most guesses in one test. With more, one may undo what another did.
	maxPooled = 6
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
// line asks for, those with the fewest first, and of those the shortest.
func (r *Round) firstGuesses() []*walk {
	var walks []*walk
	for location := range r.facts {
		start := r.walkTo(location)
		for _, input := range start.guesses() {
			walks = append(walks, start.then(input))
		}
	}
	shuffle(r.random, walks)
	slices.SortStableFunc(walks, func(a, b *walk) int { return cmp.Or(a.equalities()-b.equalities(), len(a.steps)-len(b.steps)) })
	return walks
}

// firstSteps returns the lines, and then the guesses.
func (r *Round) firstSteps() []*walk { return append(r.firstLines(), r.firstGuesses()...) }

// transitions yields the new guesses with one check, and then each line with all its checks.
func (r *Round) transitions(yield func(*walk) bool) {
	for _, w := range r.pooled(r.firstGuesses()) {
		if !yield(pick(r.random, w.checks()...)) {
			return
		}
	}
	withAllChecks(r.firstLines(), yield)
}

// guards yields each guess with all its checks.
func (r *Round) guards(yield func(*walk) bool) { withAllChecks(r.firstGuesses(), yield) }

func withAllChecks(walks []*walk, yield func(*walk) bool) {
	for _, w := range walks {
		for _, check := range w.checks() {
			if !yield(check) {
				return
			}
		}
	}
}

// pooled returns the guesses that are new, with several in one walk where each should
// change nothing. They then share the way there, and the check.
func (r *Round) pooled(guesses []*walk) []*walk {
	var walks []*walk
	open := map[int]*walk{} // for each location, the walk that is still there
	for _, guess := range guesses {
		if guess.asked() {
			continue
		}
		location := guess.from.Location
		start := r.walkTo(location)
		w := open[location]
		if w == nil {
			w = start.clone()
			walks = append(walks, w)
		}
		w.replay(guess.steps[len(start.steps):], unchanged(start.count()))
		open[location] = w
		if !w.config.Equal(start.config) || len(w.steps)-len(start.steps) >= maxPooled {
			delete(open, location)
		}
	}
	return walks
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

// pairs follows each line and each guess by each line that leads elsewhere, and checks that it has.
func (r *Round) pairs(yield func(*walk) bool) {
	for _, first := range r.firstSteps() {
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
