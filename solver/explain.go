package solver

import (
	"slices"

	"github.com/barsat/barsat/internal/problem"
	"github.com/barsat/barsat/internal/steps"
	"github.com/barsat/barsat/nf"
)

const (
	// Each half of an explanation may take explainSteps, which is about a tenth of a
	// second, and explainFactor times the steps of the answer.
	explainSteps, explainFactor = 1 << 25, 2
	// One test of a set of binders may take a part of that.
	testsPerBudget = 8
	// explainedTurns is how many turns of a loop runs are followed for.
	explainedTurns = 3
)

// explain says why an input is rejected. The answer is proved, so no limit may cost it.
func (s *Solver) explain(m *steps.Meter, q *problem.Question, d decision) (reached int, conflict *Conflict) {
	a := attempt{Solver: s, formulas: true, searches: true, prunes: true, stats: &Stats{}}
	q.H = s.trimmed() // the plain encoding would count runs through useless states
	budget := explainSteps + explainFactor*m.Spent()
	reached, err := steps.Within(m, budget, func() (int, error) { return a.reached(m, q, d) })
	if err != nil {
		reached = -1
	}
	conflict, _ = steps.Within(m, budget, func() (*Conflict, error) { return a.conflict(m, *q, budget/testsPerBudget), nil })
	return reached, conflict
}

// reached returns how far any run gets.
func (a attempt) reached(m *steps.Meter, q *problem.Question, d decision) (int, error) {
	least, most := d.reached, q.X.Len()
	if q.X.Kind() == nf.Lasso {
		least, most = 0, q.X.Stem()+explainedTurns*q.Turn()
	} else if d.reachedExact {
		return d.reached, nil
	}
	// Runs often read the whole input, and the search has often seen the furthest. After that, bisect.
	for try := 0; least < most; try++ {
		places := (least + most + 1) / 2
		switch try {
		case 0:
			places = most
		case 1:
			places = least + 1
		}
		if err := m.Spend(stepsPerPlace * q.X.Len()); err != nil {
			return 0, err
		}
		p, err := q.Prefix(places)
		if err != nil {
			return 0, err
		}
		d, err := a.decideFinite(m, p)
		switch {
		case err != nil:
			return 0, err
		case d.path != nil:
			least = places
		case d.reachedExact:
			return d.reached, nil
		default:
			least, most = max(least, d.reached), places-1
		}
	}
	return least, nil
}

// conflict drops ever smaller blocks of binders, for as long as the rest cannot be
// named. It returns nil if it could neither drop one nor show that none can go.
func (a attempt) conflict(m *steps.Meter, q problem.Question, testBudget int64) *Conflict {
	b := nf.Bind(q.X)
	var binders []int
	for e := range b.Len() {
		if q.X.At(b.First(e)).Bar {
			binders = append(binders, b.First(e))
		}
	}
	c := &Conflict{Binders: binders, Minimal: true}
	q.Ignored = make([]bool, q.X.Len())
	ignored := make([]bool, b.Len())
	isRejected := func(kept []int) (bool, error) {
		for _, place := range binders {
			ignored[b.Entity(place)] = true
		}
		for _, place := range kept {
			ignored[b.Entity(place)] = false
		}
		for place := range q.Ignored {
			q.Ignored[place] = ignored[b.Entity(place)]
		}
		d, err := steps.Within(m, testBudget, func() (decision, error) { return a.decide(m, &q) })
		return err == nil && d.path == nil, err
	}
	for block := len(binders); block > 0; block = smallerBlock(block, len(c.Binders)) {
		for from := 0; from < len(c.Binders); {
			if m.Spend(stepsPerTry) != nil {
				return c.unfinished(len(binders))
			}
			rest := slices.Concat(c.Binders[:from], c.Binders[min(from+block, len(c.Binders)):])
			rejected, err := isRejected(rest)
			if rejected {
				c.Binders = rest
				continue
			}
			from += block
			c.Minimal = c.Minimal && (err == nil || block > 1)
		}
	}
	if !c.Minimal {
		return c.unfinished(len(binders))
	}
	return c
}

// smallerBlock returns the next size of block, or 0 after single binders.
func smallerBlock(block, binders int) int {
	if block == 1 {
		return 0
	}
	return (min(block, binders) + 1) / 2
}

func (c *Conflict) unfinished(binders int) *Conflict {
	if len(c.Binders) == binders {
		return nil
	}
	c.Minimal = false
	return c
}
