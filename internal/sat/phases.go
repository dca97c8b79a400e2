package sat

import (
	"math"
	"slices"

	"github.com/go-air/gini/z"

	"github.com/barsat/barsat/internal/sat/cnf"
)

// The saved phases are replaced after firstRephasing conflicts, and each time rephasingGrowth
// later. That is more often than in CaDiCaL, whose runs are longer. Without it, one bin packing in
// four takes twenty times as long as the rest.
const firstRephasing, rephasingGrowth = 500, 150

// A phase is the value that a variable gets when it is decided: 1 or -1. gini saves the last value,
// which can hold a search in a region without models. So phases follows Biere and Fleury,
// "Chasing target phases" (2020).
type phases struct {
	saved   []int8 // gini's own
	initial []int8
	// Of the longest assignments without a conflict, best is the one since it was last restored, and
	// target the one of a stable search since the last rephasing.
	best, target     record
	rephasings, next int
}

// A record has the values of the longest assignment offered to it.
type record struct {
	values []int8 // 0 for a variable that none has had
	length int
}

func (r *record) offer(assigned []z.Lit) {
	if len(assigned) <= r.length {
		return
	}
	r.length = len(assigned)
	for _, l := range assigned {
		r.values[l.Var()] = l.Sign()
	}
}

func newPhases(saved []int8) phases {
	return phases{
		saved: saved, initial: slices.Clone(saved), next: firstRephasing,
		best: record{values: slices.Clone(saved)}, target: record{values: make([]int8, len(saved))},
	}
}

// note takes an assignment that has no conflict.
func (p *phases) note(assigned []z.Lit, stable bool) {
	p.best.offer(assigned)
	if stable {
		p.target.offer(assigned)
	}
}

// towardsTarget returns the literal of l's variable that the target has, or else l.
func (p *phases) towardsTarget(l z.Lit) z.Lit {
	if p.target.values[l.Var()] == -l.Sign() {
		return l.Not()
	}
	return l
}

// rephaseIfDue restores in turn the initial phases, the best, the opposite of the initial, and the best.
func (p *phases) rephaseIfDue(conflicts int) {
	if conflicts < p.next {
		return
	}
	switch p.rephasings % 4 {
	case 0:
		copy(p.saved, p.initial)
	case 2:
		for v, phase := range p.initial {
			p.saved[v] = -phase
		}
	default:
		copy(p.saved, p.best.values)
		p.best.length = 0
	}
	clear(p.target.values)
	p.target.length = 0
	p.rephasings++
	p.next = conflicts + firstRephasing + rephasingGrowth*p.rephasings
}

// weights has Jeroslow and Wang's weight of each literal.
type weights []float64

// Add counts a clause.
func (w weights) Add(clause []cnf.Lit) error {
	for _, l := range clause {
		w[l.Index()] += math.Ldexp(1, -len(clause))
	}
	return nil
}
