package main

import (
	"context"
	"encoding"
	"errors"
	"strconv"
	"strings"
	"time"

	"github.com/spf13/pflag"

	"github.com/barsat/barsat/nf"
	"github.com/barsat/barsat/solver"
)

// The flags that several commands share are declared once, here and in
// files.go, so that they mean the same everywhere.

// A parsed flag hands its text to a function.
type parsed struct {
	initial string
	set     func(string) error
}

func (p parsed) String() string        { return p.initial }
func (p parsed) Set(text string) error { return p.set(text) }
func (parsed) Type() string            { return "string" }

// choiceFlag declares a flag for one of the library's enumerations.
func choiceFlag(fs *pflag.FlagSet, v encoding.TextUnmarshaler, name, usage string) {
	fs.Var(parsed{set: func(text string) error { return v.UnmarshalText([]byte(text)) }}, name, usage)
}

// countFlag declares a flag for a positive number, whose default is in n.
func countFlag(fs *pflag.FlagSet, n *int, name, usage string) {
	initial := ""
	if *n != 0 {
		initial = strconv.Itoa(*n)
	}
	fs.Var(parsed{initial, func(text string) error {
		value, err := strconv.Atoi(text)
		if err != nil || value < 1 {
			return errors.New("give a whole number, 1 or more")
		}
		*n = value
		return nil
	}}, name, usage)
}

// durationFlag declares a flag for a time, whose default is in d; 0 means no limit.
func durationFlag(fs *pflag.FlagSet, d *time.Duration, name, usage string) {
	fs.Var((*duration)(d), name, usage)
}

type duration time.Duration

func (*duration) Type() string { return "string" }

func (d *duration) String() string {
	if *d == 0 {
		return ""
	}
	return time.Duration(*d).String()
}

func (d *duration) Set(text string) error {
	value, err := time.ParseDuration(text)
	if err != nil || value < 0 {
		return errors.New("give a time with its unit, such as 1s or 250ms")
	}
	*d = duration(value)
	return nil
}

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
	choiceFlag(fs, &l.Engine, "engine", "the `ENGINE` that searches for a renaming: auto (default), sat or product")
	fs.StringVar(&l.Command, "solver", "", solverUsage)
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
