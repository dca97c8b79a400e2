package solver

import (
	"context"
	"errors"
	"fmt"
	"sync"
	"sync/atomic"

	"github.com/barsat/barsat/automata"
	"github.com/barsat/barsat/internal/limits/quota"
	"github.com/barsat/barsat/internal/step2/problem"
	"github.com/barsat/barsat/internal/traces/data"
	"github.com/barsat/barsat/nf"
)

// A Solver answers questions about one hypothesis. It is safe for concurrent use.
type Solver struct {
	h       *automata.Automaton
	options Options
	tuning  tuning
	methods *methodTable

	// These are made when they are first needed.
	trimmed, untrimmed func() *problem.Hypothesis
	labels             func() map[nodeLabel]bool // of the trimmed one
	letters            func() *letterIndex
	data               *atomic.Pointer[data.Model]
}

// New prepares hypothesis h for many questions.
func New(h *automata.Automaton, o Options) *Solver {
	s := &Solver{
		h: h, options: o.withDefaults(), tuning: tuned, methods: &allMethods,
		trimmed:   sync.OnceValue(func() *problem.Hypothesis { return problem.Index(h, true) }),
		untrimmed: sync.OnceValue(func() *problem.Hypothesis { return problem.Index(h, false) }),
		letters:   sync.OnceValue(func() *letterIndex { return indexLetters(h.Alphabet()) }),
		data:      new(atomic.Pointer[data.Model]),
	}
	s.labels = sync.OnceValue(func() map[nodeLabel]bool { return labelsOf(s.trimmed()) })
	return s
}

// Solve processes counterexample x for hypothesis h. It is short for New(h, o).Solve.
func Solve(ctx context.Context, h *automata.Automaton, x nf.Input, o Options) (Result, error) {
	return New(h, o).Solve(ctx, x)
}

// Solve returns a renaming of x that the hypothesis literally accepts, if there
// is one, and otherwise a renaming within its alphabet, or a smallest larger
// one. The status is Unknown exactly if there is an error.
func (s *Solver) Solve(ctx context.Context, x nf.Input) (Result, error) {
	r, _, err := s.solve(ctx, x)
	return r, err
}

func (s *Solver) solve(ctx context.Context, x nf.Input) (Result, *problem.Path, error) {
	if err := s.admit(ctx, x); err != nil {
		return Result{}, nil, err
	}
	if nf.Fits(x, s.h.Alphabet()) != nil {
		r, err := s.outside(ctx, x)
		return r, nil, err
	}
	a, m, q := s.newAttempt(), s.newMeter(ctx), s.newQuestion(ctx, x)
	d, err := a.decide(m, q)
	var r Result
	switch {
	case err != nil:
	case d.path != nil:
		r, err = s.accepted(x, d)
	default:
		r, err = s.rejected(m, q, d)
	}
	r.Stats = *a.stats
	return r, d.path, err
}

func (s *Solver) newMeter(ctx context.Context) *quota.Meter {
	m := quota.New(ctx, s.options.MaxStates)
	m.SetJobs(s.options.Jobs)
	return m
}

func (s *Solver) newQuestion(ctx context.Context, x nf.Input) *problem.Question {
	index := s.trimmed
	if s.options.NoPruning {
		index = s.untrimmed
	}
	return &problem.Question{H: index(), X: x, Sets: problem.NewSets(ctx, s.options.MaxStates)}
}

func (s *Solver) outside(ctx context.Context, x nf.Input) (Result, error) {
	alphabet := s.alphabetFor(x)
	extend, err := extend(ctx, alphabet, s.h.Alphabet(), s.options, x)
	if err != nil {
		return Result{}, err
	}
	renaming, err := nf.Fit(x, alphabet.With(extend...))
	if err != nil {
		return Result{}, err
	}
	return Result{Status: OutsideAlphabet, Renaming: renaming, Extend: extend}, nil
}

// accepted trusts no engine: it goes back to the definitions.
func (s *Solver) accepted(x nf.Input, d decision) (Result, error) {
	w, err := d.path.Witness()
	if err != nil {
		return Result{}, err
	}
	if same, _ := nf.Alpha(x, w.Renaming); !same {
		return Result{}, errors.New("a bug in barsat: the witness is not α-equivalent to the input")
	}
	if !s.h.IsRun(w.Renaming, w.Run) {
		return Result{}, errors.New("a bug in barsat: the witness's run is not accepting")
	}
	return Result{Status: Accepted, Renaming: w.Renaming, Run: w.Run, Engine: d.engine, Method: d.method}, nil
}

func (s *Solver) rejected(m *quota.Meter, q *problem.Question, d decision) (Result, error) {
	renaming, err := nf.Fit(q.X, s.alphabetFor(q.X))
	if err != nil {
		return Result{}, err
	}
	r := Result{Status: Rejected, Renaming: renaming, Engine: d.engine, Method: d.method}
	r.Believed = s.options.Command != "" && d.method == Formula
	if s.options.Explain {
		r.Reached, r.Conflict = s.explain(m, q, d)
	}
	return r, nil
}

// Accepts reports whether x is in the hypothesis's language, under Options.Semantics.
func (s *Solver) Accepts(ctx context.Context, x nf.Input) (bool, error) {
	if err := s.admit(ctx, x); err != nil {
		return false, err
	}
	switch s.options.Semantics {
	case Bar:
	case Literal:
		return s.h.Accepts(ctx, x)
	case Local, Global:
		return s.acceptsData(ctx, x)
	default:
		return false, fmt.Errorf("%v is no semantics", s.options.Semantics)
	}
	if nf.Fits(x, s.h.Alphabet()) != nil {
		return false, nil
	}
	a := s.newAttempt()
	a.smallToGini = false // a learner asks thousands of these
	m, q := s.newMeter(ctx), s.newQuestion(ctx, x)
	decide := func() (decision, error) { return a.decide(m, q) }
	if x.Kind() != nf.Tree || !a.branches() {
		return s.hasWitness(x, decide)
	}
	// The searches go down a tree, and guess the states of children that a bottom-up run just computes.
	// So one that is not over at once waits for such a run on one renaming, which a teacher often accepts.
	accepted, err := s.hasWitness(x, func() (decision, error) { return quota.Within(m, beforeBottomUp, decide) })
	if !errors.Is(err, quota.ErrEffort) {
		return accepted, err
	}
	renaming, err := nf.Fit(x, s.alphabetFor(x))
	if err != nil {
		return false, err
	}
	if accepted, err := s.h.Accepts(ctx, renaming); accepted || err != nil {
		return accepted, err
	}
	return s.hasWitness(x, decide)
}

// beforeBottomUp is about the steps of a bottom-up run on a learner's tree.
const beforeBottomUp = 1 << 13

// hasWitness reports whether a decision has a witness, which it checks.
func (s *Solver) hasWitness(x nf.Input, decide func() (decision, error)) (bool, error) {
	d, err := decide()
	if err != nil || d.path == nil {
		return false, err
	}
	_, err = s.accepted(x, d)
	return err == nil, err
}

// admit refuses a question that cannot be worked on.
func (s *Solver) admit(ctx context.Context, x nf.Input) error {
	if s.options.Engine > Product {
		return fmt.Errorf("%v is no engine", s.options.Engine)
	}
	return problem.Admit(ctx, s.h, x)
}
