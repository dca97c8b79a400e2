package machine

import (
	"cmp"
	"container/heap"
	"math"
	"slices"

	"github.com/barsat/barsat/automata/ra"
	"github.com/barsat/barsat/internal/limits/quota"
	"github.com/barsat/barsat/learn/infer/internal/induce/score"
)

// With few traces, the first edges have too few visits to refute a wrong merge; that
// shows only after many more are decided. So a beam search keeps several partial
// machines, and prefers those that follow the traces furthest with the fewest bits.
const (
	beamTraces = 60         // with more, the edges have enough visits
	beamWidth  = 100        // it takes time in proportion, so a wider one would meet beamWork first
	beamSteps  = 3000       // once a machine has followed so many, the ordinary learner takes over
	beamWork   = 30_000_000 // a few seconds'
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
func beamSearch(l *log, o score.Options, a assumptions, meter *quota.Meter) *learner {
	limit := meter.Spent() + beamWork*int64(o.Effort)
	for beam := []*plan{{}}; len(beam) > 0; {
		var next []*plan
		for _, p := range beam {
			if meter.Spent() > limit || !meter.OK() {
				return nil
			}
			r := newLearner(l, o, a, meter)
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
	l.chooseOutput(e)
	c := l.newChoice(e)
	if p.to == len(l.locations) {
		l.addLocation(e, c.sortsOf(p.terms))
	}
	c.settle(target{l.locations[p.to], p.terms})
	l.release(e)
}

// extensions returns the plans that decide the next edge too, with no conflict.
func (l *learner) extensions(p *plan) []*plan {
	e := heap.Pop(&l.queue).(*edge)
	if !l.chooseOutput(e) {
		return nil
	}
	c := l.newChoice(e)
	var plans []*plan
	for _, t := range c.beamTargets() {
		if result := l.try(e, t); result.conflicts == 0 {
			plans = append(plans, &plan{p, t.to.number, t.terms, p.bits + c.decisionBits(t), l.followed + len(e.waiting) + result.agreed})
		}
	}
	return plans
}

// beamTargets returns the existing ones, and new locations that keep all
// values, or all but one, or none of the step's.
func (c *choice) beamTargets() []target {
	targets := c.targets()
	lists := [][]ra.Term{c.values, c.values[:len(c.edge.from.sorts)]}
	for _, t := range c.values {
		lists = append(lists, without(c.values, t))
	}
	for i, terms := range lists {
		repeated := slices.ContainsFunc(lists[:i], func(other []ra.Term) bool { return slices.Equal(terms, other) })
		if !repeated && len(terms) <= c.options.MaxNames && len(c.locations) < c.options.MaxLocations {
			q := &location{number: len(c.locations), sorts: c.sortsOf(terms), depth: c.edge.from.depth + 1}
			targets = append(targets, target{q, terms})
		}
	}
	return targets
}

func (c *choice) decisionBits(t target) float64 {
	bits := min(c.targetBits(t), otherBits) // a wrong bound shows in the beam as it goes on
	if t.to.number == len(c.locations) {
		bits += c.prices.Location
	}
	return bits
}
