package solver

import (
	"errors"

	"github.com/barsat/barsat/internal/limits/quota"
	"github.com/barsat/barsat/internal/step2/problem"
	"github.com/barsat/barsat/nf"
)

// tuning has the numbers that decide when a technique starts. Tests lower them, to
// reach each on small cases.
type tuning struct {
	firstTry                        int64 // with 0, a formula is simplified at once
	patience, radius, placesPerName int   // see windows.Options
	smallAlphabet                   int   // the letters up to which step 1 takes an alphabet whole
}

var tuned = tuning{firstTry: firstTry, patience: 1 << 12, radius: 24, placesPerName: 64, smallAlphabet: 256}

// An attempt is the work on one input, and says what may take part in it.
type attempt struct {
	*Solver
	formulas bool // SAT solvers
	searches bool // the product search and branching
	prunes   bool
	// smallToGini gives gini the first go at a small problem.
	smallToGini bool
	command     string
	stats       *Stats
}

func (s *Solver) newAttempt() attempt {
	o := s.options
	a := attempt{Solver: s, prunes: !o.NoPruning, command: o.Command, stats: &Stats{}}
	a.formulas = o.Engine != Product
	a.searches = o.Engine == Product || o.Engine == Auto && o.Command == ""
	a.smallToGini = a.formulas && a.searches
	return a
}

// branches reports whether the attempt has the methods that both search and prune.
func (a attempt) branches() bool { return a.searches && a.prunes }

// A decision is an answer to step 2.
type decision struct {
	path   *problem.Path // nil for rejected
	engine Engine
	method Method
	// reached is the most places that a run was seen to read. It is exact if the
	// product search rejected a word or a tree before pruning.
	reached      int
	reachedExact bool
}

// A posed problem is one of a question, and is not yet pruned.
type posed struct {
	question *problem.Question
	problem  *problem.Problem
}

// decide answers step 2.
func (a attempt) decide(m *quota.Meter, q *problem.Question) (decision, error) {
	if err := m.Spend(stepsPerPlace * q.X.Len()); err != nil {
		return decision{}, err
	}
	return a.decideProblem(m, posed{q, q.Whole()})
}

func (a attempt) decideProblem(m *quota.Meter, p posed) (decision, error) {
	for _, o := range a.methods.openers {
		if !o.applies(a, p) {
			continue
		}
		d, err := quota.Within(m, o.budget(a, p), func() (decision, error) { return o.run(a, m, p) })
		if !isInconclusive(err) {
			return d, err
		}
	}
	if p.problem.X.Kind() == nf.Lasso {
		return a.decideLasso(m, p.question, p.problem)
	}
	return a.decideFinite(m, p.problem)
}

// isInconclusive reports whether an error leaves other methods worth trying.
func isInconclusive(err error) bool {
	return errors.Is(err, quota.ErrEffort) || errors.Is(err, quota.ErrGaveUp) || quota.IsLimit(err)
}

// decideSmall uses formulas alone.
func (a attempt) decideSmall(m *quota.Meter, p posed) (decision, error) {
	a.searches = false
	if p.problem.X.Kind() != nf.Lasso {
		return a.decideFinite(m, p.problem)
	}
	l, err := a.newLasso(m, p.question, p.problem)
	if err != nil {
		return decision{}, err
	}
	return l.firstRounds(m, smallRounds)
}

// decideFinite decides a word, a tree or a prefix. The product search goes first, as
// it often goes straight to a witness. If it stalls, the problem is pruned, and all
// methods then take turns.
func (a attempt) decideFinite(m *quota.Meter, p *problem.Problem) (decision, error) {
	var narrowed *problem.Problem
	first, err := a.searchWhile(m, p, func(m *quota.Meter) (err error) {
		narrowed, err = a.narrow(m, p)
		return err
	})
	if !errors.Is(err, errPrepared) {
		return first, err
	}
	d, err := a.decideNarrowed(m, narrowed)
	d.reached = first.reached
	return d, err
}

// errPrepared says that a problem was ready for all methods before the product search had decided it.
var errPrepared = errors.New("the problem is pruned")

// searchWhile lets the methods that need no pruning take turns with the preparation of a problem.
func (a attempt) searchWhile(m *quota.Meter, p *problem.Problem, prepare func(*quota.Meter) error) (decision, error) {
	reached := 0
	var workers []quota.Worker[decision]
	for _, method := range a.methods.unpruned.applicable(a, p) {
		workers = append(workers, quota.Worker[decision]{HeadStart: method.headStart, Run: func(m *quota.Meter) (decision, error) {
			d, err := method.run(a, m, p)
			reached = d.reached
			return d, err
		}})
	}
	preparing := func(m *quota.Meter) (decision, error) {
		if err := prepare(m); err != nil {
			return decision{}, err
		}
		return decision{}, errPrepared
	}
	if len(workers) == 0 {
		return preparing(m)
	}
	d, err := quota.Race(m, append(workers, quota.Worker[decision]{Run: preparing})...)
	d.reached = reached
	return d, err
}

// decideNarrowed decides a problem that is pruned, if it is to be. A lasso's run and
// renaming must repeat with its loop.
func (a attempt) decideNarrowed(m *quota.Meter, p *problem.Problem) (decision, error) {
	if p.Refuted != "" {
		return a.refuted(), nil
	}
	return a.methods.pruned.race(a, m, p)
}
