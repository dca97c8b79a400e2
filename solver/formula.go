package solver

import (
	"errors"

	"github.com/barsat/barsat/internal/limits/quota"
	"github.com/barsat/barsat/internal/sat"
	"github.com/barsat/barsat/internal/sat/cnf"
	"github.com/barsat/barsat/internal/step2/formula"
	"github.com/barsat/barsat/internal/step2/problem"
)

// The steps of the work that cannot count its own.
const (
	stepsPerMove        = 30      // to count its clauses
	stepsPerClause      = 40      // to give it to gini
	stepsPerVariable    = 80      // likewise
	stepsPerPropagation = 20      // in gini
	stepsPerCommand     = 1 << 20 // for an outside solver, however long it takes
	// propagationsPerPayment is how far gini goes before its steps are counted.
	propagationsPerPayment = 1 << 11
)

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
