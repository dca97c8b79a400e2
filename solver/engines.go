package solver

import (
	"github.com/barsat/barsat/internal/limits/quota"
	"github.com/barsat/barsat/internal/step2/problem"
	"github.com/barsat/barsat/internal/step2/prune"
	"github.com/barsat/barsat/solver/internal/product"
	"github.com/barsat/barsat/solver/internal/windows"
)

const (
	stepsPerPlace = 16 // to state a problem
	// A large space also pays for the memory that its solvers take, so that it waits
	// until the methods that take little have had their chance.
	smallSpace, stepsPerLargeMove = 100_000, 100
)

func (a attempt) search(m *quota.Meter, p *problem.Problem) (decision, error) {
	defer m.Time(&a.stats.Searching)()
	out, err := product.Search(m, p, product.Options{MaxStates: a.options.MaxStates})
	a.stats.Nodes += out.Nodes
	return decision{path: out.Path, engine: Product, method: Search, reached: out.Reached}, err
}

func (a attempt) searchUnpruned(m *quota.Meter, p *problem.Problem) (decision, error) {
	d, err := a.search(m, p)
	d.reachedExact = true
	return d, err
}

func (a attempt) narrow(m *quota.Meter, p *problem.Problem) (*problem.Problem, error) {
	if !a.prunes {
		return p, nil
	}
	defer m.Time(&a.stats.Encoding)()
	return prune.Narrow(m, p)
}

// refuted returns the decision of pruning. For SAT, that is a formula of one empty clause.
func (a attempt) refuted() decision {
	if !a.formulas {
		return decision{engine: Product, method: Pruning}
	}
	a.stats.Variables, a.stats.Clauses = 0, 1
	return decision{engine: SAT, method: Pruning}
}

func (a attempt) solveWhole(m *quota.Meter, p *problem.Problem) (decision, error) {
	s, err := a.solvePart(m, p, p.Whole(), nil)
	d := decision{engine: s.engine, method: s.method}
	if s.solution != nil {
		d.path = p.PathOf(s.solution.Moves)
	}
	return d, err
}

func (a attempt) solveByWindows(m *quota.Meter, p *problem.Problem) (decision, error) {
	d := decision{engine: Product, method: Search}
	stop := m.Time(&a.stats.Searching)
	solve := func(p *problem.Problem, part problem.Part, boundary problem.Boundary) (*problem.Space, *problem.Solution, error) {
		stop()
		defer func() { stop = m.Time(&a.stats.Searching) }()
		s, err := a.solvePart(m, p, part, boundary)
		d.method = Windows
		if s.engine == SAT {
			d.engine = SAT
		}
		return s.space, s.solution, err
	}
	var err error
	d.path, err = windows.Search(m, p, windows.Options{
		Solve: solve, Radius: a.tuning.radius, PlacesPerName: a.tuning.placesPerName, Patience: a.tuning.patience,
		MaxStates: a.options.MaxStates, Nodes: &a.stats.Nodes,
	})
	stop()
	return d, err
}

// A solved part has a solution, or nil if there is none.
type solved struct {
	space    *problem.Space
	solution *problem.Solution
	engine   Engine
	method   Method
}

// solvePart lists the moves of a part of a problem, and lets the methods for spaces take turns.
func (a attempt) solvePart(m *quota.Meter, p *problem.Problem, part problem.Part, boundary problem.Boundary) (solved, error) {
	stop := m.Time(&a.stats.Encoding)
	space, err := problem.NewSpace(m, p, part, boundary, a.options.MaxClauses)
	stop()
	if err != nil {
		return solved{}, err
	}
	if a.branches() {
		if err := m.Spend(stepsPerLargeMove * max(space.Moves-smallSpace, 0)); err != nil {
			return solved{}, err
		}
	}
	return a.methods.spaces.race(a, m, space)
}

func (a attempt) byFormula(m *quota.Meter, space *problem.Space) (solved, error) {
	solution, err := a.solveByFormula(m, space)
	return solved{space, solution, SAT, Formula}, err
}

// byBranching makes a method of one of the searches of package branch.
func byBranching(solve func(*quota.Meter, *problem.Space, *int) (*problem.Solution, error)) func(attempt, *quota.Meter, *problem.Space) (solved, error) {
	return func(a attempt, m *quota.Meter, space *problem.Space) (solved, error) {
		defer m.Time(&a.stats.Searching)()
		solution, err := solve(m, space, &a.stats.Nodes)
		return solved{space, solution, Product, Branching}, err
	}
}
