package infer

import (
	"cmp"
	"context"
	"fmt"

	"github.com/barsat/barsat/automata"
	"github.com/barsat/barsat/internal/limits/quota"
	"github.com/barsat/barsat/internal/sat"
	"github.com/barsat/barsat/internal/sat/cnf"
	"github.com/barsat/barsat/nf"
)

// SampleOptions says how [FromSample] works. The zero value is a good choice.
type SampleOptions struct {
	// Alphabet is that of the DFA. If it is empty, it is the fewest letters that give each
	// word a renaming. Otherwise each yes must have a renaming within it.
	Alphabet nf.Alphabet
	// Solver, if not empty, is a shell command that takes the place of gini, as in package
	// solver. It then makes every proof that a size is too small.
	Solver string
	// MaxClauses says when a sample is too large for SAT: when the formula for all its
	// words would have more clauses, or variables. If 0, it is 20 million.
	MaxClauses int
	// Observe, if not nil, is called when a bound improves, and now and then in between.
	Observe func(SampleResult)
}

// A SampleResult is a DFA that is right on a sample, and how far it may be from a smallest one.
type SampleResult struct {
	// Automaton is deterministic. Its bar language has each yes and no no. It is written
	// without a sink: a missing transition rejects.
	Automaton *automata.Automaton
	// States is the size of the complete DFA, with its sink if it needs one.
	States int
	// LowerBound is proved: no complete DFA over the alphabet with fewer states is right.
	LowerBound int
}

// Minimal reports whether the DFA is proved to be a smallest one.
func (r SampleResult) Minimal() bool { return r.Automaton != nil && r.States == r.LowerBound }

// A ContradictionError says that two α-equivalent words have opposite labels.
type ContradictionError struct{ Earlier, Later Word }

// Error shows both words, with their lines.
func (e *ContradictionError) Error() string {
	how := "are the same word"
	if e.Earlier.Input.String() != e.Later.Input.String() {
		how = "are the same word up to renaming"
	}
	return fmt.Sprintf("%s contradicts %s; they %s, so delete the wrong one", e.Later.describe(), e.Earlier.describe(), how)
}

// FromSample returns a smallest bar DFA whose bar language has each yes and no no.
//
// Greedy merging gives a first DFA, and the bounds then close in from both sides. The
// problem is NP-hard, so give ctx a deadline: when it ends, the best DFA so far comes with
// its error. So it does with any other error, once there is a DFA. A sample that is too
// large for SAT gets a few seconds of work, and then a result that may not be minimal, with
// no error. Unless ctx ends, one sample gives one result.
//
// Words that contradict each other get a [*ContradictionError], and a yes outside the
// alphabet an [*nf.OptionError].
func FromSample(ctx context.Context, words []Word, o SampleOptions) (SampleResult, error) {
	if ctx == nil {
		return SampleResult{}, quota.ErrNoContext
	}
	sample, err := numberSample(ctx, words, o.Alphabet)
	if err != nil {
		return SampleResult{}, err
	}
	b := &bounds{
		SampleResult: SampleResult{LowerBound: 1},
		sample:       sample,
		options:      sat.Options{Command: o.Solver, MaxClauses: cmp.Or(max(o.MaxClauses, 0), cnf.DefaultMaxClauses)},
		observe:      o.Observe,
	}
	err = b.narrow(ctx)
	if b.Automaton == nil {
		return SampleResult{}, err
	}
	return b.SampleResult, err
}
