package solver

import (
	"context"
	"errors"
	"fmt"
	"io"

	"github.com/barsat/barsat/internal/limits/quota"
	"github.com/barsat/barsat/internal/sat"
	"github.com/barsat/barsat/internal/sat/cnf"
	"github.com/barsat/barsat/internal/step2/formula"
	"github.com/barsat/barsat/internal/step2/problem"
	"github.com/barsat/barsat/nf"
)

// ErrNoProof is the cause when [Solver.Prove] is given a lasso, or something that is accepted.
var ErrNoProof = errors.New("there is no proof")

// Prove backs up a rejection of word or tree x. It writes the plain formula of step 2 as DIMACS,
// and a refutation of that formula as text DRAT, which a checker such as drat-trim can verify.
// After an error, what it has written is no proof.
//
// The proof comes from gini or from Options.Command, in which {proof} then stands for the file
// that the command writes it to. It uses no pruning and no symmetry, and so can take far longer
// than [Solver.Solve]: pigeonholes have no short one. gini's may take one MiB for each 40,000
// of Options.MaxClauses; past that, the error is an [*nf.LimitError].
func (s *Solver) Prove(ctx context.Context, x nf.Input, dimacs, drat io.Writer) error {
	if err := s.admit(ctx, x); err != nil {
		return err
	}
	switch {
	case dimacs == nil || drat == nil:
		return errors.New("a writer is nil")
	case x.Kind() == nf.Lasso:
		return fmt.Errorf("%w for a lasso, as a formula covers only one of its unrollings", ErrNoProof)
	}
	m := quota.New(ctx, s.options.MaxStates)
	p := (&problem.Question{H: s.untrimmed(), X: x, Sets: problem.NewSets(ctx, s.options.MaxStates)}).Whole()
	space, err := problem.NewSpace(m, p, p.Whole(), nil, s.options.MaxClauses)
	if err != nil {
		return err
	}
	f, err := formula.New(m, space, formula.Options{Plain: true, MaxClauses: s.options.MaxClauses})
	if err != nil {
		return err
	}
	if err := cnf.WriteDIMACS(ctx, dimacs, f); err != nil {
		return err
	}
	model, err := sat.Prove(m, f, sat.Options{Command: s.options.Command, MaxClauses: s.options.MaxClauses}, drat)
	switch {
	case err != nil && s.options.Command != "" && ctx.Err() == nil:
		return &CommandError{s.options.Command, err}
	case model != nil:
		return fmt.Errorf("%w, as a renaming is accepted", ErrNoProof)
	}
	return err
}
