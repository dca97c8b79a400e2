// Package inclusion decides whether one bar language contains another.
//
// The right-hand side is closed under renaming, so it is enough to follow the
// left-hand machine literally, beside the set of configurations that the closure
// of the right-hand one can be in. The closure is built only as far as the search
// goes, and of two comparable sets only the smaller is followed (antichains).
//
// Most questions are settled by a short search. One that is not gets more and
// more effort, of which a share goes to simulation: to shrink both machines, and
// to play a game that proves parts of the search needless. For lassos no one
// method is best, so two complete ones then take turns.
package inclusion

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/barsat/barsat/internal/closure"
	"github.com/barsat/barsat/internal/quota"
	"github.com/barsat/barsat/nf"
)

// Options says what is asked.
type Options struct {
	Both      bool // whether to look for a difference in both directions
	MaxStates int
	Effort    int64 // the work after which a search counts as long; if 0, it follows the machines' size
}

// A Witness is an input that one machine accepts literally, and the other under
// no renaming.
type Witness struct {
	Input nf.Input
	Side  int // of the machine that accepts it: 0 or 1
}

// A search looks for a witness in one direction, a little at each step, so that
// two can take turns. A step's result means nothing if the meter fails.
type search interface {
	step() (found *trace, done bool)
	progress() progress
}

// A progress says how far a search got. Of several, one of the highest rank is reported.
type progress struct {
	rank int
	text string
}

// A trace is a witness as the rules of a left-hand machine, in the order of its places.
type trace struct {
	of    *closure.Machine
	rules []int32
	stem  int
}

// growth is the ratio between the efforts of two attempts.
const growth = 4

// A method starts a search for words or lassos.
type method func(*product) search

// A reduction returns a machine with the same bar language.
type reduction func(*closure.Machine, *quota.Meter) *closure.Machine

type decider struct {
	machines   [2]*closure.Machine
	open       []int    // the sides that may still have a witness
	methods    []method // those that have not passed a limit; the first gives the shortest witnesses
	maxStates  int
	reductions [2][]reduction // those that each machine has yet to go through
	noGame     bool           // whether the game is too large to play
	furthest   progress
}

// Decide returns a witness that a accepts or, with o.Both, that either does. It
// returns nil if there is none. The machines must share a kind and a vocabulary.
func Decide(ctx context.Context, a, b *closure.Machine, o Options) (w *Witness, err error) {
	d := &decider{machines: [2]*closure.Machine{a, b}, open: []int{0}, maxStates: o.MaxStates}
	if o.Both {
		d.open = []int{0, 1}
	}
	switch size := int64(len(a.Rules) + len(b.Rules)); a.Kind {
	case nf.Word:
		d.methods = []method{newWordSearch}
		w, err = d.escalate(ctx, cmp.Or(o.Effort, 1<<22+1024*size))
	case nf.Lasso:
		d.methods = []method{newFORQSearch, newParitySearch}
		w, err = d.escalate(ctx, cmp.Or(o.Effort, 1<<15+32*size))
	default:
		effort := cmp.Or(o.Effort, 1<<22)
		d.plan((*closure.Machine).BreakSymmetry)
		d.shrink(ctx, effort+1024*size)
		meter := quota.New(ctx, d.maxStates)
		w, err = d.alternate(meter, func(side int) search {
			return newTreeSearch(d.machines[side], d.machines[1-side], meter, effort)
		})
	}
	return w, quota.Explain(err, d.furthest.text)
}

// escalate tries the first method alone, and then all means with growing effort.
func (d *decider) escalate(ctx context.Context, effort int64) (*Witness, error) {
	meter := quota.New(ctx, d.maxStates)
	meter.Allow(effort)
	w, err := d.alternate(meter, func(side int) search { return d.methods[0](newProduct(d.machines[side], d.machines[1-side], meter)) })
	d.plan((*closure.Machine).BreakSymmetry, (*closure.Machine).Reduce)
	// Simulation may need fewer states than the search, so it also gets a turn after a limit.
	for retry := isLimit(err); retry || errors.Is(err, quota.ErrEffort); retry = false {
		d.shrink(ctx, effort)
		w, err = d.attempt(quota.New(ctx, d.maxStates), effort)
		effort = min(effort, math.MaxInt64/growth) * growth
	}
	return w, err
}

func (d *decider) plan(steps ...reduction) { d.reductions = [2][]reduction{steps, steps} }

func isLimit(err error) bool {
	var limit *nf.LimitError
	return errors.As(err, &limit)
}

// shrink takes each machine through as many reductions as the effort allows. An
// unfinished one is thrown away: half of a symmetry cannot be found again.
func (d *decider) shrink(ctx context.Context, effort int64) {
	for side := range d.machines {
		for len(d.reductions[side]) > 0 {
			meter := quota.New(ctx, d.maxStates)
			meter.Allow(effort)
			small := d.reductions[side][0](d.machines[side], meter)
			if errors.Is(meter.Err(), quota.ErrEffort) {
				break
			}
			if d.reductions[side] = d.reductions[side][1:]; meter.OK() {
				d.machines[side] = small
			}
		}
	}
}

// attempt starts afresh, and gives the effort to the game and to each method in
// turn. Whatever passes a limit is dropped; the last method left runs to its end.
func (d *decider) attempt(meter *quota.Meter, effort int64) (*Witness, error) {
	last := len(d.reductions[0])+len(d.reductions[1]) == 0 && len(d.methods) == 1
	var products [2]*product
	for _, side := range d.open {
		meter.Allow(effort)
		other := d.machines[1-side]
		if products[side] = newProduct(d.machines[side].Against(other, meter), other, meter); d.noGame {
			continue
		}
		last = products[side].play(effort) && last
		if d.noGame = isLimit(meter.Err()); d.noGame {
			return nil, quota.ErrEffort
		}
	}
	if last {
		effort = math.MaxInt64
	}
	for i, start := range d.methods {
		meter.Allow(effort)
		w, err := d.alternate(meter, func(side int) search { return start(products[side]) })
		if isLimit(meter.Err()) && len(d.methods) > 1 {
			d.methods = slices.Delete(d.methods, i, i+1)
			break
		}
		if !errors.Is(err, quota.ErrEffort) {
			return w, err
		}
	}
	return nil, quota.ErrEffort
}

// alternate runs a search for each open side, in turns.
func (d *decider) alternate(meter *quota.Meter, start func(side int) search) (*Witness, error) {
	var searches [2]search
	for _, side := range d.open {
		searches[side] = start(side)
	}
	for len(d.open) > 0 {
		for _, side := range slices.Clone(d.open) {
			found, done := searches[side].step()
			switch {
			case !meter.OK():
				if p := searches[side].progress(); p.rank >= d.furthest.rank {
					d.furthest = p
				}
				return nil, meter.Err()
			case found != nil:
				return found.witness(side)
			case done:
				d.open = slices.DeleteFunc(d.open, func(s int) bool { return s == side })
			}
		}
	}
	return nil, nil
}

func (t *trace) witness(side int) (*Witness, error) {
	m := t.of
	if len(t.rules) > nf.MaxPlaces {
		return nil, &nf.LimitError{Resource: nf.Places, Max: nf.MaxPlaces, Detail: "the languages differ, but the counterexample is too large"}
	}
	labels := make([]nf.Label, len(t.rules))
	for p, rule := range t.rules {
		labels[p] = m.Labels[m.Rules[rule].Label]
	}
	x, err := nf.New(m.Kind, labels, t.stem)
	if err != nil {
		return nil, fmt.Errorf("spelling the counterexample: %w", err)
	}
	return &Witness{x, side}, nil
}
