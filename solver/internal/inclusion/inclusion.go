// Package inclusion decides whether one bar language contains another.
//
// The right-hand language has every renaming of its inputs, so it is enough to
// follow the left-hand machine literally, beside the set of configurations that the
// closure of the right-hand one can be in. The closure is built only as far as the
// search goes, and of two comparable sets only the smaller is followed (antichains).
//
// Most questions are settled by a short search. On one that is not, the methods of
// methods.go take turns.
package inclusion

import (
	"cmp"
	"context"
	"errors"
	"slices"

	"github.com/barsat/barsat/internal/limits/quota"
	"github.com/barsat/barsat/internal/numbered/closure"
	"github.com/barsat/barsat/internal/text/message"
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

// shortSearch has the work that a first search gets, by kind: a fixed part, and
// a part for each rule. Lassos get little, as simulation often settles them.
var shortSearch = map[nf.Kind]struct{ fixed, perRule int64 }{
	nf.Word:  {1 << 22, 1024},
	nf.Lasso: {1 << 15, 32},
	nf.Tree:  {1 << 22, 0},
}

// Reducing the machines before the first search may take this much work for each rule.
const reductionPerRule = 1024

// normalFormsEffort is what finding normal forms may take outside a race: some tens of
// milliseconds, which is enough for the hypotheses of a learner.
const normalFormsEffort = 1 << 22

// mostEffort keeps sums of efforts from overflowing.
const mostEffort = 1 << 58

// manyNames is the number of names above which it pays to merge them first.
const manyNames = 32

type decider struct {
	Options
	ctx      context.Context
	given    [2]*closure.Machine // reductions change their literal languages
	machines [2]*closure.Machine
	open     []int // the sides that may still have a witness
	furthest progress

	reductions    [2][]reduction // those that each machine has yet to go through
	literalFailed [2]bool        // for each side, whether the literal languages have a witness or have passed a limit
	notCrowded    [2]bool        // for each side, whether searchCrowded has failed
	gameTooLarge  bool
}

// Decide returns a witness that a accepts or, with o.Both, that either does. It
// returns nil if there is none. The machines must share a kind and a vocabulary.
func Decide(ctx context.Context, a, b *closure.Machine, o Options) (w *Witness, err error) {
	d := &decider{Options: o, ctx: ctx, given: [2]*closure.Machine{a, b}, open: []int{0}}
	d.machines = d.given
	if o.Both {
		d.open = []int{0, 1}
	}
	rules := int64(len(a.Rules) + len(b.Rules))
	d.Effort = min(cmp.Or(o.Effort, shortSearch[a.Kind].fixed+shortSearch[a.Kind].perRule*rules), mostEffort)
	if a.Names() > manyNames {
		d.reduceWithin(reductionPerRule*rules, (*closure.Machine).MergeNames)
	}
	if a.Kind == nf.Tree {
		d.reduceWithin(d.Effort+reductionPerRule*rules, (*closure.Machine).BreakSymmetry)
		d.plan((*closure.Machine).WithNormalForms)
	} else {
		// A machine that has been made smaller has lost its normal forms.
		d.plan((*closure.Machine).BreakSymmetry, (*closure.Machine).WithNormalForms, (*closure.Machine).Reduce, (*closure.Machine).WithNormalForms)
	}
	w, decided, err := d.searchBriefly()
	if !decided {
		w, err = d.race()
	}
	return w, quota.Explain(err, d.furthest.text)
}

// searchBriefly decides most questions. Normal forms cost as much as a search of a few
// thousand nodes, so it first tries a part of its effort without them.
func (d *decider) searchBriefly() (w *Witness, decided bool, err error) {
	const partWithoutForms = 8
	if d.machines[0].HasOrders() || d.machines[1].HasOrders() {
		if w, decided, err := d.searchWithin(d.Effort / partWithoutForms); decided {
			return w, true, err
		}
		d.reduceWithin(normalFormsEffort, (*closure.Machine).WithNormalForms)
	}
	return d.searchWithin(d.Effort)
}

func (d *decider) searchWithin(steps int64) (w *Witness, decided bool, err error) {
	meter := d.newMeter()
	meter.Allow(steps)
	w, err = d.searchPlainly(meter)
	return w, !errors.Is(err, quota.ErrEffort) && !quota.IsLimit(meter.Err()), err
}

func (d *decider) kind() nf.Kind { return d.given[0].Kind }

func (d *decider) newMeter() *quota.Meter { return quota.New(d.ctx, d.MaxStates) }

// settle notes that a side has no witness.
func (d *decider) settle(side int) {
	d.open = slices.DeleteFunc(slices.Clone(d.open), func(s int) bool { return s == side })
}

// alternate runs a search for each open side, in turns.
func (d *decider) alternate(meter *quota.Meter, start func(side int) search) (*Witness, error) {
	var searches [2]search
	for _, side := range d.open {
		searches[side] = start(side)
	}
	return d.alternateWhile(meter, searches, func() bool { return true })
}

// alternateWhile gives up once the searches are no longer needed.
func (d *decider) alternateWhile(meter *quota.Meter, searches [2]search, needed func() bool) (*Witness, error) {
	for len(d.open) > 0 {
		if !needed() {
			return nil, quota.ErrGaveUp
		}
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

// finish runs one search to its end.
func finish(s search, meter *quota.Meter) (*run, error) {
	for meter.OK() {
		if found, done := s.step(); meter.OK() && (found != nil || done) {
			return found, nil
		}
	}
	return nil, meter.Err()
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
		return nil, message.Errorf("spelling the counterexample: %w", err)
	}
	return &Witness{x, side}, nil
}
