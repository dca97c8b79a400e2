// Package inclusion decides whether one bar language contains another.
//
// The right-hand language has every renaming of its inputs, so it is enough to
// follow the left-hand machine literally, beside the set of configurations that the
// closure of the right-hand one can be in. The closure is built only as far as the
// search goes, and of two comparable sets only the smaller is followed (antichains).
//
// Most questions are settled by a short search. One that is not gets more and more
// effort, which it shares with other methods: escalate.go has those for words and
// lassos, and trees.go those for trees.
package inclusion

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/barsat/barsat/internal/limits/quota"
	"github.com/barsat/barsat/internal/numbered/closure"
	"github.com/barsat/barsat/nf"
)

// Options says what is asked.
type Options struct {
	Both      bool // whether to look for a difference in both directions
	MaxStates int
	Effort    int64 // the work after which a search counts as long; if 0, it follows the machines' size
	// Confirm, if not nil, reports whether a guess is known to be a witness.
	Confirm func(Witness) bool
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
	step() (found *run, done bool)
	progress() progress
}

// A progress says how far a search got. Of several, one of the highest rank is reported.
type progress struct {
	rank int
	text string
}

// A run is a witness as the rules of a left-hand machine, in the order of its places.
type run struct {
	of    *closure.Machine
	rules []int32
	stem  int
}

// A reduction returns a machine with the same bar language.
type reduction func(*closure.Machine, *quota.Meter) *closure.Machine

// shortSearch has the work that a first search gets, by kind: a fixed part, and
// a part for each rule. Lassos get little, as simulation often settles them.
var shortSearch = map[nf.Kind]struct{ fixed, perRule int64 }{
	nf.Word:  {1 << 22, 1024},
	nf.Lasso: {1 << 15, 32},
	nf.Tree:  {1 << 22, 0},
}

// Reducing the machines before the first search may take this much work for each rule.
const reductionPerRule = 1024

// manyNames is the number of names above which it pays to merge them first.
const manyNames = 32

type decider struct {
	Options
	ctx        context.Context
	machines   [2]*closure.Machine
	open       []int          // the sides that may still have a witness
	reductions [2][]reduction // those that each machine has yet to go through
	literal    literalCheck
	furthest   progress
}

// Decide returns a witness that a accepts or, with o.Both, that either does. It
// returns nil if there is none. The machines must share a kind and a vocabulary.
func Decide(ctx context.Context, a, b *closure.Machine, o Options) (w *Witness, err error) {
	d := &decider{Options: o, ctx: ctx, machines: [2]*closure.Machine{a, b}, open: []int{0}}
	d.literal.machines = d.machines
	if o.Both {
		d.open = []int{0, 1}
	}
	rules := int64(len(a.Rules) + len(b.Rules))
	effort := cmp.Or(o.Effort, shortSearch[a.Kind].fixed+shortSearch[a.Kind].perRule*rules)
	if a.Names() > manyNames {
		d.plan((*closure.Machine).MergeNames)
		d.shrink(reductionPerRule * rules)
	}
	switch a.Kind {
	case nf.Word:
		w, err = d.escalate(effort, newWordSearch)
	case nf.Lasso:
		w, err = d.escalate(effort, newFORQSearch, newParitySearch)
	default:
		d.plan((*closure.Machine).BreakSymmetry)
		d.shrink(effort + reductionPerRule*rules)
		w, err = d.decideTrees(effort)
	}
	return w, quota.Explain(err, d.furthest.text)
}

func (d *decider) newMeter() *quota.Meter { return quota.New(d.ctx, d.MaxStates) }

// settle notes that a side has no witness.
func (d *decider) settle(side int) {
	d.open = slices.DeleteFunc(slices.Clone(d.open), func(s int) bool { return s == side })
}

func isLimit(err error) bool {
	_, ok := errors.AsType[*nf.LimitError](err)
	return ok
}

func (d *decider) plan(steps ...reduction) { d.reductions = [2][]reduction{steps, steps} }

// shrink takes each machine through as many reductions as the effort allows. An
// unfinished one is thrown away: half of a symmetry cannot be found again.
func (d *decider) shrink(effort int64) {
	for side := range d.machines {
		for len(d.reductions[side]) > 0 {
			meter := d.newMeter()
			meter.Allow(effort)
			small := d.reductions[side][0](d.machines[side], meter)
			if errors.Is(meter.Err(), quota.ErrEffort) {
				break
			}
			d.reductions[side] = d.reductions[side][1:]
			if meter.OK() {
				d.machines[side] = small
			}
		}
	}
}

// alternate runs a search for each open side, in turns.
func (d *decider) alternate(meter *quota.Meter, start func(side int) search) (*Witness, error) {
	var searches [2]search
	for _, side := range d.open {
		searches[side] = start(side)
	}
	for len(d.open) > 0 {
		for _, side := range d.open {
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
				d.settle(side)
			}
		}
	}
	return nil, nil
}

// finish runs one search to its end, and reports whether the meter let it.
func finish(s search, meter *quota.Meter) (found *run, finished bool) {
	for {
		found, done := s.step()
		switch {
		case !meter.OK():
			return nil, false
		case found != nil || done:
			return found, true
		}
	}
}

func (r *run) witness(side int) (*Witness, error) {
	m := r.of
	if len(r.rules) > nf.MaxPlaces {
		return nil, &nf.LimitError{Resource: nf.Places, Max: nf.MaxPlaces, Detail: "the languages differ, but the counterexample is too large"}
	}
	labels := make([]nf.Label, len(r.rules))
	for p, rule := range r.rules {
		labels[p] = m.Labels[m.Rules[rule].Label]
	}
	x, err := nf.New(m.Kind, labels, r.stem)
	if err != nil {
		return nil, fmt.Errorf("spelling the counterexample: %w", err)
	}
	return &Witness{x, side}, nil
}
