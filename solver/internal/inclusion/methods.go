package inclusion

import (
	"errors"

	"github.com/barsat/barsat/internal/limits/quota"
	"github.com/barsat/barsat/internal/numbered/closure"
	"github.com/barsat/barsat/nf"
)

// errSimpler says that a method has made the question simpler, so that all should start anew.
var errSimpler = errors.New("the question has become simpler")

// afterLimit is how many times the steps so far the helpers get, once the main search has met a limit.
const afterLimit = 4

// The upward search is the best for ordinary tree automata, so it gets many turns for each
// of a helper. With registers, a subtree with k free names can have k! configurations.
const upwardShareWithoutRegisters, upwardShareWithRegisters = 32, 2

type worker = quota.Worker[*Witness]

// race lets the main search take turns with its helpers.
func (d *decider) race() (*Witness, error) {
	for len(d.open) > 0 {
		meter := d.newMeter()
		w, err := quota.Race(meter, append(d.helpers(), d.mainSearch())...)
		if quota.IsLimit(err) { // the helpers may need fewer states
			limit := err
			meter.Allow(afterLimit * max(d.Effort, meter.Spent()))
			w, err = quota.Race(meter, d.helpers()...)
			if errors.Is(err, quota.ErrEffort) || errors.Is(err, quota.ErrGaveUp) || quota.IsLimit(err) {
				return nil, limit
			}
		}
		if !errors.Is(err, errSimpler) {
			return w, err
		}
	}
	return nil, nil
}

// helpers returns the methods that look at one side, or at one machine.
func (d *decider) helpers() []worker {
	var workers []worker
	add := func(method func(*quota.Meter, int) (*Witness, error), side int) {
		workers = append(workers, worker{Run: func(m *quota.Meter) (*Witness, error) { return method(m, side) }})
	}
	for _, side := range d.open {
		if d.literalMayHelp(side) {
			add(d.compareLiterally, side)
		}
		if d.kind() == nf.Tree && d.mayBeCrowded(side) {
			add(d.searchCrowded, side)
		}
		if d.kind() == nf.Tree {
			add(d.searchDownward, side)
		}
	}
	for side := range d.machines {
		if len(d.reductions[side]) > 0 {
			add(d.reduce, side)
		}
	}
	return workers
}

// mainSearch returns the method that looks at all open sides. Its limit is that of the whole.
func (d *decider) mainSearch() worker {
	if d.kind() == nf.Tree {
		w := worker{Run: d.searchPlainly, Essential: true, Share: upwardShareWithoutRegisters}
		if d.machines[0].HasRegisters() || d.machines[1].HasRegisters() {
			w.Share = upwardShareWithRegisters
		}
		return w
	}
	searches := d.linearSearches()
	run := func(m *quota.Meter) (*Witness, error) { return quota.Race(m, searches...) }
	return worker{Run: run, Essential: true, Share: len(searches)}
}

// searchPlainly runs the first search for the kind, with no preparation.
func (d *decider) searchPlainly(m *quota.Meter) (*Witness, error) {
	return d.alternate(m, func(side int) search {
		left, right := d.machines[side], d.machines[1-side]
		if d.kind() == nf.Tree {
			return newUpwardSearch(left, closure.NewClimber(right, m), m, d.Effort)
		}
		return linearMethods[d.kind()][0](newProduct(left, right, m))
	})
}

func (d *decider) searchDownward(m *quota.Meter, side int) (*Witness, error) {
	found, err := finish(newDownwardSearch(d.machines[side], d.machines[1-side], m), m)
	switch {
	case err != nil:
		return nil, err
	case found != nil:
		return found.witness(side)
	}
	d.settle(side)
	return nil, errSimpler
}

// reduce takes a machine through its reductions, until one makes it or its closure smaller. An unfinished
// one is thrown away: half of a symmetry cannot be found again.
func (d *decider) reduce(m *quota.Meter, side int) (*Witness, error) {
	for len(d.reductions[side]) > 0 {
		before := d.machines[side]
		after := d.reductions[side][0](before, m)
		if m.OK() || quota.IsLimit(m.Err()) {
			d.reductions[side] = d.reductions[side][1:]
		}
		if !m.OK() {
			return nil, m.Err()
		}
		isSmaller := after.States() < before.States() || len(after.Rules) < len(before.Rules)
		if isSmaller || after.HasNormalForms() && !before.HasNormalForms() {
			d.machines[side] = after
			return nil, errSimpler
		}
	}
	return nil, quota.ErrGaveUp
}

// A reduction returns a machine with the same bar language.
type reduction func(*closure.Machine, *quota.Meter) *closure.Machine

func (d *decider) plan(steps ...reduction) { d.reductions = [2][]reduction{steps, steps} }

// reduceWithin takes each machine through a reduction, if so many steps are enough.
func (d *decider) reduceWithin(steps int64, r reduction) {
	for side, machine := range d.machines {
		meter := d.newMeter()
		meter.Allow(steps)
		if small := r(machine, meter); meter.OK() {
			d.machines[side] = small
		}
	}
}
