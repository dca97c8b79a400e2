package suite

import (
	"slices"

	"github.com/barsat/barsat/learn/machine/internal/tree"
)

// longestCount covers the usual limits on tries and on errors: 3, 5, 10 and 20.
const longestCount = 20

// loops takes each loop as often as a hidden counter may count. First a sweep follows.
// Then each transition follows on its own, since another may start the count again.
func (r *Round) loops(yield func(*walk) bool) {
	var counted []*walk
	for _, w := range r.firstSteps() {
		if w.shut() || w.config.Location != w.from.Location || w.equalities() > 1 {
			continue
		}
		w.doubts = true
		loop := slices.Clone(w.steps[len(w.steps)-1:])
		for range longestCount - 1 {
			w.replay(loop, unchanged(r.walkTo(w.from.Location).count()))
		}
		counted = append(counted, w)
		swept := w.clone()
		swept.sweep()
		if !yield(swept) {
			return
		}
	}
	type test struct {
		*walk
		input tree.Action
	}
	var tests []test
	for _, w := range counted {
		if w.ended() {
			continue
		}
		for _, e := range w.here().exits {
			tests = append(tests, test{w, w.inputFor(e.Line, w.config)})
		}
	}
	shuffle(r.random, tests)
	for _, t := range tests {
		if !yield(t.then(t.input)) {
			return
		}
	}
}
