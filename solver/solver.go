package solver

import (
	"context"
	"errors"
	"fmt"
	"sync"
	"sync/atomic"

	"github.com/barsat/barsat/automata"
	"github.com/barsat/barsat/encode"
	"github.com/barsat/barsat/internal/problem"
	"github.com/barsat/barsat/nf"
	"github.com/barsat/barsat/solver/internal/data"
)

// A Solver answers questions about one hypothesis. It is safe for concurrent use.
type Solver struct {
	h       *automata.Automaton
	options Options
	index   func() *problem.Hypothesis
	encoder *encode.Encoder
	data    *atomic.Pointer[data.Model] // once it has been needed
}

// New prepares hypothesis h for many questions.
func New(h *automata.Automaton, o Options) *Solver {
	return &Solver{
		h: h, options: o.withDefaults(), encoder: encode.New(h), data: new(atomic.Pointer[data.Model]),
		index: sync.OnceValue(func() *problem.Hypothesis { return problem.Index(h, true) }),
	}
}

// Solve processes counterexample x for hypothesis h. It is short for New(h, o).Solve.
func Solve(ctx context.Context, h *automata.Automaton, x nf.Input, o Options) (Result, error) {
	return New(h, o).Solve(ctx, x)
}

// Solve returns a renaming of x that the hypothesis literally accepts, if there
// is one, and otherwise a renaming within its alphabet, or a smallest larger
// one. The status is Unknown exactly if there is an error.
func (s *Solver) Solve(ctx context.Context, x nf.Input) (Result, error) {
	a := attempt{Solver: s, x: x}
	r, err := a.process(ctx)
	if err != nil {
		r = Result{}
	}
	r.Stats = a.stats
	return r, err
}

func (a *attempt) process(ctx context.Context) (r Result, err error) {
	if err := a.admit(ctx, a.x); err != nil {
		return r, err
	}
	alphabet := a.h.Alphabet()
	if nf.Fits(a.x, alphabet) != nil {
		if r.Extend, err = Extend(ctx, alphabet, a.x); err == nil {
			r.Renaming, err = nf.Fit(a.x, alphabet.With(r.Extend...))
		}
		r.Status = OutsideAlphabet
		return r, err
	}
	d, err := a.decide(ctx, whole)
	if err != nil {
		return r, err
	}
	if r.Engine = d.engine; d.witness != nil {
		r.Status, r.Renaming, r.Run = Accepted, d.witness.Renaming, d.witness.Run
		return r, a.check(d.witness)
	}
	r.Status = Rejected
	if r.Renaming, err = nf.Fit(a.x, alphabet); err == nil && a.options.Explain {
		r.Reached = a.reached(ctx, d)
	}
	return r, err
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
	a := attempt{Solver: s, x: x, membership: true}
	d, err := a.decide(ctx, whole)
	if err != nil || d.witness == nil {
		return false, err
	}
	err = a.check(d.witness)
	return err == nil, err
}

// admit refuses a question that cannot be worked on.
func (s *Solver) admit(ctx context.Context, x nf.Input) error {
	switch {
	case x.Kind() != s.h.Kind():
		return fmt.Errorf("a %v automaton cannot read a %v", s.h.Kind(), x.Kind())
	case s.options.Engine > Product:
		return fmt.Errorf("%v is no engine", s.options.Engine)
	}
	return ctx.Err()
}

// check trusts neither engine: it goes back to the definitions.
func (a *attempt) check(w *problem.Witness) error {
	if same, _ := nf.Alpha(a.x, w.Renaming); !same {
		return errors.New("a bug in barsat: the witness is not α-equivalent to the input")
	}
	if !a.h.IsRun(w.Renaming, w.Run) {
		return errors.New("a bug in barsat: the witness's run is not accepting")
	}
	return nil
}

// reached returns how far any run gets on a rejected input, or -1 if a limit
// came first: that must not cost the answer, which is proved.
func (a *attempt) reached(ctx context.Context, d decision) int {
	most := a.x.Len()
	if a.x.Kind() == nf.Lasso {
		most += 2 * (a.x.Len() - a.x.Stem())
	} else if d.engine == Product {
		return d.reached
	}
	pruning := *a.Solver // the plain encoding would count runs through useless states
	pruning.options.NoPruning = false
	// Bisect, but try the whole input first: runs often read it all.
	probe, least := attempt{Solver: &pruning, x: a.x}, 0
	for prefix := most; least < most; prefix = (least + most + 1) / 2 {
		switch d, err := probe.decide(ctx, prefix); {
		case err != nil:
			return -1
		case d.witness != nil:
			least = prefix
		case d.engine == Product:
			return d.reached
		default:
			most = prefix - 1
		}
	}
	return least
}
