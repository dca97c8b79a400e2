package solver

import (
	"errors"

	"github.com/barsat/barsat/internal/limits/quota"
	"github.com/barsat/barsat/internal/sat"
	"github.com/barsat/barsat/internal/sat/cnf"
	"github.com/barsat/barsat/internal/step2/formula"
	"github.com/barsat/barsat/internal/step2/problem"
)

const (
	stepsPerPropagation = 30      // in a short search of gini's, which has learned little
	stepsPerCommand     = 1 << 20 // for an outside solver, however long it takes
	// propagationsPerPayment is how far gini goes before its steps are counted.
	propagationsPerPayment = 1 << 11
)

// gini first has a try of firstTry steps, and perClause for each clause. Most formulas need no more,
// and that is about a quarter of what it takes to prepare a better one. Where sharing was tried and
// did not pay, the rest of the preparation seldom does either, so the try is longer.
const firstTry, perClause, longerWithoutSharing = 1 << 20, 160, 4

// No other method knows of the symmetries that move states. Where there are some, gini is
// favoured for withSymmetry steps, or about 0.4 s, in which it decides most such families.
const withSymmetry = 1 << 26

// solveByFormula returns a solution, or nil if there is none.
func (a attempt) solveByFormula(m *quota.Meter, space *problem.Space) (*problem.Solution, error) {
	if !a.prunes {
		by := a.byGini
		if a.command != "" {
			by = a.byCommand
		}
		return a.satisfy(m, space, formula.Options{Plain: true}, by)
	}
	prepared := formula.Options{Share: true, BreakSymmetry: true, MoveStates: true}
	if a.command != "" {
		prepared.Share = space.Moves > formula.ReadableMoves
		return a.satisfy(m, space, prepared, a.byCommand)
	}
	if a.tuning.firstTry > 0 {
		quick := formula.Options{Share: space.Moves > smallFormula, Unshare: true, BreakSymmetry: true}
		solution, err := a.satisfy(m, space, quick, a.byGiniBriefly)
		if !errors.Is(err, quota.ErrEffort) {
			return solution, err
		}
	}
	return a.satisfy(m, space, prepared, a.bySearch)
}

type satisfier func(*quota.Meter, *formula.Formula) (cnf.Model, error)

func (a attempt) satisfy(m *quota.Meter, space *problem.Space, o formula.Options, by satisfier) (*problem.Solution, error) {
	o.MaxClauses = a.options.MaxClauses
	stop := m.Time(&a.stats.Encoding)
	f, err := formula.New(m, space, o)
	stop()
	if err != nil {
		return nil, err
	}
	if f.MovesStates() {
		m.Expect(withSymmetry)
	}
	a.stats.Variables, a.stats.Clauses = f.Size()
	defer m.Time(&a.stats.Solving)()
	model, err := by(m, f)
	if model == nil || err != nil {
		return nil, err
	}
	return f.Decode(model)
}

func (a attempt) bySearch(m *quota.Meter, f *formula.Formula) (cnf.Model, error) {
	return sat.Search(m, f, sat.Options{MaxClauses: a.options.MaxClauses})
}

func (a attempt) byGiniBriefly(m *quota.Meter, f *formula.Formula) (cnf.Model, error) {
	_, clauses := f.Size()
	steps := perClause * int64(clauses)
	if f.Moves > smallFormula && !f.IsShared() {
		steps *= longerWithoutSharing
	}
	return quota.Within(m, a.tuning.firstTry+steps, func() (cnf.Model, error) { return a.byGini(m, f) })
}

func (a attempt) byGini(m *quota.Meter, f *formula.Formula) (cnf.Model, error) {
	if err := m.Spend(sat.LoadingSteps(f)); err != nil {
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

func (a attempt) byCommand(m *quota.Meter, f *formula.Formula) (cnf.Model, error) {
	if err := m.Spend(stepsPerCommand); err != nil {
		return nil, err
	}
	model, err := sat.Solve(m.Context(), f, sat.Options{Command: a.command})
	if err != nil && m.Context().Err() == nil {
		err = &CommandError{a.command, err}
	}
	return model, err
}
