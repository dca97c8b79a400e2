package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"strings"

	"github.com/barsat/barsat/cmd/barsat/internal/atomicfile"
	"github.com/barsat/barsat/cmd/barsat/internal/overwrite"
	"github.com/barsat/barsat/internal/sat"
	"github.com/barsat/barsat/internal/text/message"
	"github.com/barsat/barsat/nf"
	"github.com/barsat/barsat/solver"
)

// proofFiles returns the two files of --proof.
func (s *solving) proofFiles() (formula, refutation string) {
	return s.proof + ".cnf", s.proof + ".drat"
}

// checkProof refuses a --proof that cannot be met, before any work is done.
func (s *solving) checkProof(hypothesis string) error {
	formula, refutation := s.proofFiles()
	switch {
	case s.Command != "" && !strings.Contains(s.Command, sat.ProofWord):
		return errors.New("with --proof, --solver needs {proof} for the file that it writes, as in 'cadical -q --no-binary {} {proof}'")
	case overwrite.SameFile(hypothesis, formula) || overwrite.SameFile(hypothesis, refutation):
		return fmt.Errorf("--proof %s would overwrite %s; give another name", s.proof, hypothesis)
	}
	return nil
}

// prove writes the proof of an answer that has been printed. It has a time limit of its own.
func (s *solving) prove(ctx context.Context, t *terminal, prepared *solver.Solver, a answer) error {
	if a.Status != solver.Rejected {
		t.warn("no proof is written, as the answer is %v, and not rejected", a.Status)
		return nil
	}
	ctx, stop := s.bound(ctx)
	defer stop()
	formula, refutation := s.proofFiles()
	err := atomicfile.Write(formula, func(dimacs io.Writer) error {
		return atomicfile.Write(refutation, func(drat io.Writer) error { return prepared.Prove(ctx, a.x, dimacs, drat) })
	})
	switch {
	case err == nil:
		t.say("the formula is in %s, and its refutation in %s", formula, refutation)
		return nil
	case errors.Is(err, solver.ErrNoProof) && a.x.Kind() == nf.Lasso:
		t.warn("%v", err)
		return nil
	case exitOf(err) == exitUnknown:
		t.report(message.Errorf("no proof is written: %w", err))
		t.say("The answer stands. A proof uses no pruning and no symmetry, and for pigeonholes there is no short one.")
		return exitUnknown
	}
	return message.Errorf("no proof is written: %w", err)
}
