package solver

import (
	"github.com/barsat/barsat/internal/limits/quota"
	"github.com/barsat/barsat/internal/step2/problem"
	"github.com/barsat/barsat/nf"
)

const (
	// Each half of an explanation may take explainSteps, which is about a tenth of a
	// second, and as many steps as the answer took.
	explainSteps = 1 << 25
	// One test of a set of binders may take a part of that, and as long as the answer.
	testsPerBudget = 8
	// explainedTurns is how many turns of a loop runs are followed for.
	explainedTurns = 3
)

// explain says why an input is rejected. The answer is proved, so no limit may cost it.
func (s *Solver) explain(m *quota.Meter, q *problem.Question, d decision) (reached int, conflict *Conflict) {
	a := attempt{Solver: s, formulas: true, searches: true, prunes: true, stats: &Stats{}}
	q.H = s.trimmed() // the plain encoding would count runs through useless states
	answer := m.Spent()
	budget := explainSteps + answer
	reached, err := quota.Within(m, budget, func() (int, error) { return a.reached(m, q, d) })
	if err != nil {
		reached = -1
	}
	c := newConflictSearch(a, m, *q, budget/testsPerBudget+answer)
	conflict, _ = quota.Within(m, budget, func() (*Conflict, error) { return c.run(max(reached, d.reached)), nil })
	return reached, conflict
}

// reached returns how far any run gets.
func (a attempt) reached(m *quota.Meter, q *problem.Question, d decision) (int, error) {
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
		d, err := a.decideProblem(m, posed{q, p})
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
