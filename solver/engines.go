package solver

import (
	"errors"

	"github.com/barsat/barsat/internal/limits/quota"
	"github.com/barsat/barsat/internal/sat"
	"github.com/barsat/barsat/internal/sat/cnf"
	"github.com/barsat/barsat/internal/step2/formula"
	"github.com/barsat/barsat/internal/step2/problem"
	"github.com/barsat/barsat/internal/step2/prune"
	"github.com/barsat/barsat/solver/internal/branch"
	"github.com/barsat/barsat/solver/internal/product"
	"github.com/barsat/barsat/solver/internal/windows"
)

// The steps of the work that cannot count its own.
const (
	stepsPerPlace       = 16      // to state a problem
	stepsPerMove        = 30      // to count its clauses
	stepsPerClause      = 40      // to give it to gini
	stepsPerVariable    = 80      // likewise
	stepsPerPropagation = 20      // in gini
	stepsPerCommand     = 1 << 20 // for an outside solver, however long it takes
	// A large space also pays for the memory that its solvers take, so that it waits
	// until the methods that take little have had their chance.
	smallSpace, stepsPerLargeMove = 100_000, 100
	// propagationsPerPayment is how far gini goes before its steps are counted.
	propagationsPerPayment = 1 << 11
)

func (a attempt) search(m *quota.Meter, p *problem.Problem) (decision, error) {
	defer m.Time(&a.stats.Searching)()
	out, err := product.Search(m, p, product.Options{MaxStates: a.options.MaxStates})
	a.stats.Nodes += out.Nodes
	return decision{path: out.Path, engine: Product, method: Search, reached: out.Reached}, err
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

// solvePart lets a SAT solver and branching take turns on a part of a problem.
func (a attempt) solvePart(m *quota.Meter, p *problem.Problem, part problem.Part, boundary problem.Boundary) (solved, error) {
	stop := m.Time(&a.stats.Encoding)
	space, err := problem.NewSpace(m, p, part, boundary, a.options.MaxClauses)
	stop()
	if err != nil {
		return solved{}, err
	}
	byFormula := func(m *quota.Meter) (solved, error) {
		solution, err := a.solveByFormula(m, space)
		return solved{space, solution, SAT, Formula}, err
	}
	if !a.searches || !a.prunes {
		return byFormula(m)
	}
	if err := m.Spend(stepsPerLargeMove * max(space.Moves-smallSpace, 0)); err != nil {
		return solved{}, err
	}
	branching := func(solve func(*quota.Meter, *problem.Space, *int) (*problem.Solution, error)) quota.Worker[solved] {
		return quota.Worker[solved]{Run: func(m *quota.Meter) (solved, error) {
			defer m.Time(&a.stats.Searching)()
			solution, err := solve(m, space, &a.stats.Nodes)
			return solved{space, solution, Product, Branching}, err
		}}
	}
	propagating, backtracking := branching(branch.Solve), branching(branch.Backtrack)
	switch {
	case a.tuning.only == onlyPropagation:
		return propagating.Run(m)
	case a.tuning.only == onlyBacktracking:
		s, err := quota.Within(m, smallBudget, func() (solved, error) { return backtracking.Run(m) })
		if isInconclusive(err) { // alone, it can take exponential time on easy problems
			return propagating.Run(m)
		}
		return s, err
	case !a.formulas:
		return quota.Race(m, propagating, backtracking)
	}
	// Branching has no limit of its own, so it shares that on clauses.
	gini := quota.Worker[solved]{Run: byFormula, Share: giniShare(space), Essential: true}
	if a.tuning.only == onlyWindows {
		return gini.Run(m)
	}
	return quota.Race(m, propagating, backtracking, gini)
}

func (a attempt) solveByFormula(m *quota.Meter, space *problem.Space) (*problem.Solution, error) {
	if err := m.Spend(stepsPerMove * space.Moves); err != nil {
		return nil, err
	}
	stop := m.Time(&a.stats.Encoding)
	f, err := formula.New(m.Context(), space, formula.Options{Plain: !a.prunes, BreakSymmetry: a.prunes, MaxClauses: a.options.MaxClauses})
	stop()
	if err != nil {
		return nil, err
	}
	a.stats.Variables, a.stats.Clauses = f.Size()
	defer m.Time(&a.stats.Solving)()
	satisfy := a.byGini
	if a.command != "" {
		satisfy = a.byCommand
	}
	model, err := satisfy(m, f)
	if model == nil || err != nil {
		return nil, err
	}
	return f.Decode(model)
}

func (a attempt) byGini(m *quota.Meter, f cnf.Formula) (cnf.Model, error) {
	variables, clauses := f.Size()
	if err := m.Spend(stepsPerVariable*variables + stepsPerClause*clauses); err != nil {
		return nil, err
	}
	s, err := sat.Load(m.Context(), f, sat.Options{MaxClauses: a.options.MaxClauses})
	if err != nil {
		return nil, err
	}
	defer s.Close()
	model, err := s.Start(m.Context(), propagationsPerPayment)
	for errors.Is(err, sat.ErrPaused) {
		if err := m.Spend(stepsPerPropagation * propagationsPerPayment); err != nil {
			return nil, err
		}
		model, err = s.Resume(m.Context(), propagationsPerPayment)
	}
	return model, err
}

func (a attempt) byCommand(m *quota.Meter, f cnf.Formula) (cnf.Model, error) {
	if err := m.Spend(stepsPerCommand); err != nil {
		return nil, err
	}
	model, err := sat.Solve(m.Context(), f, sat.Options{Command: a.command})
	if err != nil && m.Context().Err() == nil {
		err = &CommandError{a.command, err}
	}
	return model, err
}
