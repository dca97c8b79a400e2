package induce

import (
	"cmp"
	"container/heap"
	"math"
	"slices"

	"github.com/barsat/barsat/automata/ra"
	"github.com/barsat/barsat/internal/limits/quota"
)

// With few traces, the first edges have too few visits to refute a wrong merge; that
// shows only after many more are decided. So a beam search keeps several partial
// machines, and prefers those that follow the traces furthest with the fewest bits.
const (
	beamTraces = 60 // with more, the edges have enough visits
	beamWidth  = 100
	beamSteps  = 3000 // once a machine has followed so many, the ordinary learner takes over
	beamEffort = 30_000_000
)

// What describing a decision costs, in bits, and what a step that is foretold saves.
const (
	habitBits     = 0.5
	unchangedBits = 1
	noveltyBits   = 4
	locationBits  = 2
	outputBits    = 3 // for an output that the same input has not had before
	stepBits      = 0.5
)

// A plan is the targets of the first edges, in the order in which they are decided.
type plan struct {
	before *plan
	to     int // a location, or the number that a new one will get
	terms  []ra.Term
	bits   float64 // of all its decisions
	reach  int     // the steps that it follows
}

func (p *plan) score() float64 { return p.bits - stepBits*float64(p.reach) }

// beamSearch returns a finished learner, or nil.
func beamSearch(l *log, o Options, a assumptions, meter *quota.Meter) *learner {
	limit := meter.Spent() + beamEffort
	for beam := []*plan{{}}; len(beam) > 0; {
		var next []*plan
		for _, p := range beam {
			if meter.Spent() > limit || !meter.OK() {
				return nil
			}
			r := newLearner(l, o, a, meter)
			r.start()
			r.replay(p)
			if len(r.queue) == 0 || r.followed >= beamSteps {
				r.finish(math.Inf(1))
				return r
			}
			next = append(next, r.extensions(p)...)
		}
		slices.SortStableFunc(next, func(a, b *plan) int { return cmp.Compare(a.score(), b.score()) })
		beam = next[:min(len(next), beamWidth)]
	}
	return nil
}

func (l *learner) replay(p *plan) {
	if p.before == nil {
		return
	}
	l.replay(p.before)
	e := heap.Pop(&l.queue).(*edge)
	l.judge.(*machineJudge).chooseOutput(e)
	c := l.newChoice(e)
	if p.to == len(l.locations) {
		l.addLocation(e, c.sortsOf(p.terms))
	}
	c.settle(target{l.locations[p.to], p.terms})
	l.release(e)
}

// extensions returns the plans that decide the next edge too, with no conflict.
func (l *learner) extensions(p *plan) []*plan {
	j := l.judge.(*machineJudge)
	e := heap.Pop(&l.queue).(*edge)
	if !j.chooseOutput(e) {
		return nil
	}
	c := l.newChoice(e)
	var plans []*plan
	for _, t := range c.options() {
		if result := j.try(e, t, beamSteps); result.conflicts == 0 {
			plans = append(plans, &plan{p, t.to.number, t.terms, p.bits + c.bits(t), l.followed + len(e.waiting) + result.agreed})
		}
	}
	return plans
}

// options returns the targets in a natural order, and new locations that keep all
// values, or all but one, or none of the step's.
func (c *choice) options() []target {
	options := c.targets(byAge)
	for _, t := range c.targets(byRecency) {
		if !c.isIn(t, byAge) {
			options = append(options, t)
		}
	}
	all := c.orders[byAge]
	lists := [][]ra.Term{all, all[:len(c.edge.from.sorts)]}
	for i := range all {
		lists = append(lists, slices.Delete(slices.Clone(all), i, i+1))
	}
	for i, terms := range lists {
		repeated := slices.ContainsFunc(lists[:i], func(other []ra.Term) bool { return slices.Equal(terms, other) })
		if !repeated && len(terms) <= c.MaxNames && len(c.locations) < maxLocations {
			q := &location{number: len(c.locations), sorts: c.sortsOf(terms), depth: c.edge.from.depth + 1}
			options = append(options, target{q, terms})
		}
	}
	return options
}

func (c *choice) bits(t target) float64 {
	bits := float64(noveltyBits)
	switch {
	case c.isHabitual(t, byAge) || c.isHabitual(t, byRecency):
		bits = habitBits
	case c.changesNothing(t):
		bits = unchangedBits
	}
	if t.to.number == len(c.locations) {
		bits += locationBits
	}
	if c.habit == nil {
		bits += outputBits
	}
	return bits
}
