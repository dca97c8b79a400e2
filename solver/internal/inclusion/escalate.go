package inclusion

import (
	"errors"
	"math"
	"slices"

	"github.com/barsat/barsat/internal/limits/quota"
	"github.com/barsat/barsat/internal/numbered/closure"
)

// growth is the ratio between the efforts of two attempts.
const growth = 4

// A method starts a search for words or lassos.
type method func(*product) search

// An escalation decides words or lassos. In a long search a share of the effort
// goes to the literal languages, and to simulation: to shrink both machines, and
// to play a game that proves parts of the search needless. For lassos no one
// method is best, so two complete ones take turns.
type escalation struct {
	*decider
	methods []method // those that have not passed a limit; the first gives the shortest witnesses
	noGame  bool     // whether the game is too large to play
}

// escalate tries the first method alone, and then all means with growing effort.
func (d *decider) escalate(effort int64, methods ...method) (*Witness, error) {
	meter := d.newMeter()
	meter.Allow(effort)
	w, err := d.alternate(meter, func(side int) search {
		return methods[0](newProduct(d.machines[side], d.machines[1-side], meter))
	})
	if isLimit(err) {
		err = quota.ErrEffort // simulation may need fewer states than the search
	}
	d.plan((*closure.Machine).BreakSymmetry, (*closure.Machine).Reduce)
	e := &escalation{decider: d, methods: methods}
	for errors.Is(err, quota.ErrEffort) {
		e.tryLiterally(effort)
		if len(d.open) == 0 {
			return nil, nil
		}
		d.shrink(effort)
		w, err = e.attempt(effort)
		effort = min(effort, math.MaxInt64/growth) * growth
	}
	return w, err
}

func (e *escalation) tryLiterally(effort int64) {
	for _, side := range e.open {
		meter := e.newMeter()
		_, included := e.literal.try(side, meter, func(left, right *closure.Machine) search {
			p := newProduct(left, right, meter)
			p.play(effort)
			meter.Allow(effort)
			return e.methods[0](p)
		})
		if included {
			e.settle(side)
		}
	}
}

// attempt starts afresh, and gives the effort to the game and to each method in
// turn. Whatever passes a limit is dropped; the last method left runs to its end.
func (e *escalation) attempt(effort int64) (*Witness, error) {
	meter := e.newMeter()
	last := len(e.reductions[0])+len(e.reductions[1]) == 0 && len(e.methods) == 1
	var products [2]*product
	for _, side := range e.open {
		meter.Allow(effort)
		other := e.machines[1-side]
		products[side] = newProduct(e.machines[side].Against(other, meter), other, meter)
		last = last && !e.literal.undecided(side)
		if e.noGame {
			continue
		}
		played := products[side].play(effort)
		last = last && played
		if isLimit(meter.Err()) {
			e.noGame = true
			return nil, quota.ErrEffort
		}
	}
	if last {
		effort = math.MaxInt64
	}
	for i, start := range e.methods {
		meter.Allow(effort)
		w, err := e.alternate(meter, func(side int) search { return start(products[side]) })
		if isLimit(meter.Err()) && len(e.methods) > 1 {
			e.methods = slices.Delete(e.methods, i, i+1)
			break
		}
		if !errors.Is(err, quota.ErrEffort) {
			return w, err
		}
	}
	return nil, quota.ErrEffort
}
