// Package machine infers a register machine from traces that have outputs.
//
// It merges states in the red-blue order. Each location holds visits: a position in a trace,
// with the values in the registers there. The visits of a location that go on with one input
// and one pattern of equalities wait at one edge. The edge with the most visits is decided
// first: it gets an output (outputs.go), and leads to an existing location under some renaming
// of the values at hand, or to a new location, or nowhere (targets.go, merge.go). Its visits
// then move on along the decided edges.
//
// Some choices hold for a whole model, and this file tries those in turn. Few traces give too
// little to go on, so they also get a beam search (beam.go).
package machine

import (
	"iter"
	"math"
	"slices"

	"github.com/barsat/barsat/internal/limits/quota"
	"github.com/barsat/barsat/learn/infer/internal/induce/corpus"
	"github.com/barsat/barsat/learn/infer/internal/induce/score"
)

// workPerEffort is the work, on the meter, after which no more assumptions are tried: a few seconds'.
const workPerEffort = 40_000_000

// uncheckedBits spells an output of which the model says nothing. With more, a model would
// learn random outputs by heart, and with less it would give up on small logs.
const uncheckedBits = 1

// assumptions are the choices that hold for a whole model.
type assumptions struct {
	compared  []bool  // the slots whose equalities may matter
	random    []int32 // the inputs whose outputs no machine can tell
	byRecency bool    // registers are in the order of their last use, and not of their age
	tolerant  bool    // a few traces are wrong, so a conflict has a price and does not forbid a merge
}

// Infer returns a machine that no trace contradicts. It may say nothing of some steps.
func Infer(meter *quota.Meter, c *corpus.Corpus, o score.Options) score.Model {
	l := chooseConstants(meter, c)
	plain := assumptions{compared: slices.Repeat([]bool{true}, c.Inputs.Slots)}
	best := newLearner(l, o, plain, meter)
	best.finish(math.Inf(1))
	best = best.improve()
	if len(c.Traces) <= beamTraces && best.isPoor() {
		if other := beamSearch(l, o, plain, meter); other != nil && meter.OK() && other.bits() < best.bits() {
			best = other
		}
	}
	outliers := best.outliers()
	best.retract()
	best.retractUnshown()
	return score.Model{Definition: best.definition(), Outliers: outliers, Conflicts: best.conflicts(), Caps: best.caps}
}

// improve changes one assumption at a time, each time the one that lowers the score most.
func (l *learner) improve() *learner {
	best, least := l, l.bits()
	for _, a := range l.alternatives() {
		if l.meter.Spent()/workPerEffort >= int64(l.options.Effort) || !l.meter.OK() {
			best.caps.Effort = best.caps.Effort || best.isPoor()
			return best
		}
		other := newLearner(l.log, l.options, a, l.meter)
		if other.finish(least) && l.meter.OK() && other.bits() < least {
			best, least = other, other.bits()
		}
	}
	if best == l {
		return l
	}
	return best.improve()
}

// alternatives returns the assumptions that differ from l's in one way that might help.
func (l *learner) alternatives() []assumptions {
	var list []assumptions
	add := func(change func(a *assumptions)) {
		a := l.assumptions
		change(&a)
		list = append(list, a)
	}
	var slots []int    // that some edge compares
	var inputs []int32 // that some edge has no one output for
	for e := range l.allEdges() {
		for _, eq := range e.pattern {
			slots = append(slots, l.Inputs.FirstSlot[e.input]+eq.argument)
		}
		if e.silent {
			inputs = append(inputs, e.input)
		}
	}
	slices.Sort(slots)
	slices.Sort(inputs)

	add(func(a *assumptions) { a.tolerant = !a.tolerant })
	for _, input := range slices.Compact(inputs) {
		add(func(a *assumptions) { a.random = append(slices.Clip(a.random), input) })
	}
	for _, slot := range slices.Compact(slots) {
		add(func(a *assumptions) {
			a.compared = slices.Clone(a.compared)
			a.compared[slot] = false
		})
	}
	add(func(a *assumptions) { a.byRecency = !a.byRecency })
	return list
}

func (l *learner) allEdges() iter.Seq[*edge] {
	return func(yield func(*edge) bool) {
		for _, q := range l.locations {
			for _, e := range q.edges {
				if !yield(e) {
					return
				}
			}
		}
	}
}

// bits returns the score of a finished model. The steps that it foretells cost nothing.
func (l *learner) bits() float64 {
	transitions := len(l.definition().Lines)
	return l.leastBits() + float64(transitions)*(l.prices.Transition+l.prices.Target) + float64(len(l.mismatches))*l.refusalBits
}

// leastBits is a cheap bound on the score that a model under way will have.
func (l *learner) leastBits() float64 {
	return float64(len(l.locations))*l.prices.Location + float64(l.unchecked)*uncheckedBits
}

// isPoor reports whether a model has the look of wrong merges: it is large, or it soon says nothing.
func (l *learner) isPoor() bool {
	const manyLocations, stepsPerUnchecked = 10, 3 // these only save time, as the score then decides
	return len(l.locations) > manyLocations || l.unchecked*stepsPerUnchecked > l.steps
}
