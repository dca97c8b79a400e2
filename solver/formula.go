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
	stepsPerPropagation = 20      // in a short search of gini's, which has learned little
	stepsPerCommand     = 1 << 20 // for an outside solver, however long it takes
	// propagationsPerPayment is how far gini goes before its steps are counted.
	propagationsPerPayment = 1 << 11
)

// gini first gets the formula as it comes, for firstTry steps and triesPerClause for each clause.
// Most need no more, and that is about a quarter of what it takes to prepare a better one.
const firstTry, triesPerClause = 1 << 21, 160

// solveByFormula returns a solution, or nil if there is none.
func (a attempt) solveByFormula(m *quota.Meter, space *problem.Space) (*problem.Solution, error) {
	o := formula.Options{Plain: !a.prunes, BreakSymmetry: a.prunes, MaxClauses: a.options.MaxClauses}
	switch {
	case a.command != "":
		o.Share = a.prunes && space.Moves > formula.ReadableMoves
		return a.satisfy(m, space, o, a.byCommand)
	case !a.prunes:
		return a.satisfy(m, space, o, a.byGini)
	case a.tuning.firstTry > 0:
		solution, err := a.satisfy(m, space, o, a.byGiniBriefly)
		if !errors.Is(err, quota.ErrEffort) {
			return solution, err
		}
	}
	o.Share = true
	return a.satisfy(m, space, o, a.bySearch)
}

type satisfier func(*quota.Meter, cnf.Formula) (cnf.Model, error)

func (a attempt) satisfy(m *quota.Meter, space *problem.Space, o formula.Options, by satisfier) (*problem.Solution, error) {
	stop := m.Time(&a.stats.Encoding)
	f, err := formula.New(m, space, o)
	stop()
	if err != nil {
		return nil, err
	}
	a.stats.Variables, a.stats.Clauses = f.Size()
	defer m.Time(&a.stats.Solving)()
	model, err := by(m, f)
	if model == nil || err != nil {
		return nil, err
	}
	return f.Decode(model)
}

func (a attempt) bySearch(m *quota.Meter, f cnf.Formula) (cnf.Model, error) {
	return sat.Search(m, f, sat.Options{MaxClauses: a.options.MaxClauses})
}

func (a attempt) byGiniBriefly(m *quota.Meter, f cnf.Formula) (cnf.Model, error) {
	_, clauses := f.Size()
	return quota.Within(m, a.tuning.firstTry+triesPerClause*int64(clauses), func() (cnf.Model, error) { return a.byGini(m, f) })
}

func (a attempt) byGini(m *quota.Meter, f cnf.Formula) (cnf.Model, error) {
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
