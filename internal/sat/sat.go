// Package sat solves any formula of package cnf: by gini in this process, or by
// another solver as a command. A nil model with no error means unsatisfiable.
package sat

import (
	"context"
	"errors"
	"math"
	"os"
	"slices"

	"github.com/barsat/barsat/internal/sat/cnf"
)

// Options says how formulas are solved. The zero value stands for gini.
type Options struct {
	// Command, if not empty, is a shell command that takes the place of gini. It
	// reads DIMACS on standard input or, if it has {} in it, from a file named
	// there. Its models are checked; its claim that there is none is believed.
	Command string
	// MaxClauses raises the memory that gini may take, if it is above the default.
	MaxClauses int
}

// ErrPaused says that a search has used its steps, and can be resumed.
var ErrPaused = errors.New("the search is paused")

// Unlimited is a number of steps that no search uses up.
const Unlimited = math.MaxInt64 / 2

// Solve returns a model of f, with a value for each of its variables.
func Solve(ctx context.Context, f cnf.Formula, o Options) (cnf.Model, error) {
	if o.Command != "" {
		return runCommand(ctx, o.Command, f, os.DevNull)
	}
	s, err := Load(ctx, f, o)
	if err != nil {
		return nil, err
	}
	defer s.Close()
	return s.Solve(ctx)
}

// A Solver is a [cnf.Sink] that can be asked again and again, with more clauses
// and other assumptions. gini keeps what it has learned; a command starts anew
// each time. A Solver belongs to one goroutine at a time, and must be closed.
type Solver struct {
	options     Options
	gini        *giniSolver // nil with a command
	clauses     cnf.Clauses // kept for a command
	assumptions []cnf.Lit
}

// New returns a solver with no clauses.
func New(o Options) *Solver { return newSolver(o, 0, 0) }

func newSolver(o Options, variables, clauses int) *Solver {
	if o.Command != "" {
		return &Solver{options: o, clauses: cnf.Clauses{Variables: variables}}
	}
	return &Solver{options: o, gini: newGini(variables, clauses, o.MaxClauses)}
}

// Load returns a solver that holds the clauses of f. If gini would need too much
// memory for them, the error is an [*nf.LimitError].
func Load(ctx context.Context, f cnf.Formula, o Options) (*Solver, error) {
	variables, clauses := f.Size()
	if o.Command == "" {
		if err := checkMemory(variables, clauses, o.MaxClauses); err != nil {
			return nil, err
		}
	}
	s := newSolver(o, variables, clauses)
	if err := f.Emit(ctx, s); err != nil {
		return nil, err
	}
	return s, nil
}

// Add adds a clause for good. To take one back, give it a selector: a fresh
// variable that is assumed while the clause should hold.
func (s *Solver) Add(clause []cnf.Lit) error {
	if s.gini == nil {
		return s.clauses.Add(clause)
	}
	return s.gini.add(clause)
}

// Solve returns a model in which the assumptions hold. They last for this call.
func (s *Solver) Solve(ctx context.Context, assumptions ...cnf.Lit) (cnf.Model, error) {
	return s.Start(ctx, Unlimited, assumptions...)
}

// Start is like Solve, but returns [ErrPaused] if the search needs more than so
// many steps. A step is one of gini's propagations, some 100 ns; a command is
// never paused.
//
// The same calls pause at the same points and give the same models, however busy
// the machine is. That ends if a paused search is given up, by Add, Solve or
// Start: later answers are still right, but which model comes may vary.
func (s *Solver) Start(ctx context.Context, steps int64, assumptions ...cnf.Lit) (cnf.Model, error) {
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	s.assumptions = s.assumptions[:0]
	for _, l := range assumptions {
		if l != cnf.True {
			s.assumptions = append(s.assumptions, l)
		}
	}
	switch {
	case slices.Contains(s.assumptions, cnf.False):
		s.Close()
		return nil, nil
	case s.gini == nil:
		return runCommand(ctx, s.options.Command, assuming{&s.clauses, s.assumptions}, os.DevNull)
	}
	s.gini.start(s.assumptions)
	return s.gini.resume(ctx, steps)
}

// Resume gives so many more steps to a search that was paused, or that stopped
// because its context ended.
func (s *Solver) Resume(ctx context.Context, steps int64) (cnf.Model, error) {
	if s.gini == nil || !s.gini.searching {
		return nil, errors.New("there is no search to resume")
	}
	return s.gini.resume(ctx, steps)
}

// Steps returns the steps that all searches have taken.
func (s *Solver) Steps() int64 {
	if s.gini == nil {
		return 0
	}
	return s.gini.steps
}

// Core returns, after an answer of unsatisfiable, assumptions that cannot all hold.
// They need not be the fewest.
func (s *Solver) Core() []cnf.Lit {
	if s.gini == nil || slices.Contains(s.assumptions, cnf.False) {
		return slices.Clone(s.assumptions)
	}
	return s.gini.core
}

// Close ends a paused search, which would otherwise hold a goroutine for ever.
func (s *Solver) Close() {
	if s.gini != nil {
		s.gini.abandon()
	}
}

// assuming is a formula with a unit clause for each assumption.
type assuming struct {
	cnf.Formula
	assumptions []cnf.Lit
}

func (f assuming) Size() (variables, clauses int) {
	variables, clauses = f.Formula.Size()
	for _, l := range f.assumptions {
		variables = max(variables, l.Var())
	}
	return variables, clauses + len(f.assumptions)
}

func (f assuming) Emit(ctx context.Context, sink cnf.Sink) error {
	for i := range f.assumptions {
		if err := sink.Add(f.assumptions[i : i+1]); err != nil {
			return err
		}
	}
	return f.Formula.Emit(ctx, sink)
}
