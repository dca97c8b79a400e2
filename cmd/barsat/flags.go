package main

import (
	"context"
	"errors"
	"strings"
	"time"

	"github.com/spf13/pflag"

	"github.com/barsat/barsat/nf"
	"github.com/barsat/barsat/solver"
)

// The flags that several commands share are declared once, here and in
// files.go, so that they mean the same everywhere.

// kindFlag declares --kind; *k stays nil unless it is given.
func kindFlag(fs *pflag.FlagSet, k **nf.Kind) {
	fs.Var(parsed{set: func(text string) error {
		kind, ok := map[string]nf.Kind{
			"nfa": nf.Word, "word": nf.Word, "buchi": nf.Lasso, "büchi": nf.Lasso, "lasso": nf.Lasso, "tree": nf.Tree,
		}[strings.ToLower(text)]
		if !ok {
			return errors.New("choose one of nfa (or word), buchi (or lasso), tree")
		}
		*k = &kind
		return nil
	}}, "kind", "the `KIND`, where the text does not say: nfa (or word), buchi (or lasso), tree")
	declare(fs, "kind", properties{choices: []string{"nfa", "word", "buchi", "lasso", "tree"}})
}

func jsonFlag(fs *pflag.FlagSet) *bool {
	return fs.Bool("json", false, "print JSON, one line for each answer")
}

// limits are --timeout and --max-states, and more options of the solver where a command has them.
type limits struct {
	solver.Options
	timeout time.Duration
}

func limitFlags(fs *pflag.FlagSet, timeout time.Duration) *limits {
	l := &limits{solver.Options{MaxStates: solver.DefaultMaxStates}, timeout}
	l.timeoutFlag(fs)
	countFlag(fs, &l.MaxStates, "max-states", "give up past `N` states in a search")
	return l
}

func (l *limits) timeoutFlag(fs *pflag.FlagSet) {
	durationFlag(fs, &l.timeout, "timeout", "give up on a problem after this `TIME`, such as 1s or 250ms")
}

// bound returns the context for one problem.
func (l *limits) bound(ctx context.Context) (context.Context, context.CancelFunc) {
	if l.timeout == 0 {
		return ctx, func() {}
	}
	return context.WithTimeout(ctx, l.timeout)
}

func maxClausesFlag(fs *pflag.FlagSet, n *int) {
	*n = solver.DefaultMaxClauses
	countFlag(fs, n, "max-clauses", "give up past `N` clauses in a formula")
}

func noPruningFlag(fs *pflag.FlagSet, plain *bool) {
	fs.BoolVar(plain, "no-pruning", false, "use only the plain encoding and the plain product search, for comparison")
}

const solverUsage = "a shell `COMMAND` in place of gini, which reads DIMACS on standard input, or from the file {}"

// engineFlags declares the flags that say how step 2 is decided.
func engineFlags(fs *pflag.FlagSet) *limits {
	l := limitFlags(fs, 0)
	maxClausesFlag(fs, &l.MaxClauses)
	choiceFlag(fs, &l.Engine, "engine", "the `ENGINE` that searches for a renaming: auto (default), sat or product", "auto", "sat", "product")
	commandFlag(fs, &l.Command, "solver", solverUsage)
	noPruningFlag(fs, &l.NoPruning)
	return l
}

// check refuses flags that contradict each other.
func (l *limits) check() error {
	if l.Engine == solver.Product && l.Command != "" {
		return errors.New("--engine product uses no formula, so --solver does not go with it")
	}
	return nil
}

func seedFlag(fs *pflag.FlagSet) *uint64 {
	return fs.Uint64("seed", 1, "the `N` that all random choices follow from")
}
