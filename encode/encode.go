// Package encode owns step 2 as clauses: a formula that is satisfiable exactly
// if a hypothesis literally accepts some renaming of an input. It knows no
// solver; clauses go to a [Sink].
//
// # The clauses
//
// An entity is a binder or a free name, with its uses. The variable name(e, a) says that
// entity e has the name a, and in(p, q) that the rest of the input is accepted from state q
// at place p. The clauses are written in internal/step2/formula, by these files:
//
//   - naming.go: each entity has exactly one name, and a binder takes no name that is live:
//     ¬name(e, a) ∨ ¬name(f, a). So the models are the α-equivalent renamings.
//   - run.go: a run starts in an initial state, and goes on by some transition:
//     in(p, q) ∧ name(e, a) → ⋁ in(p+1, r), over the transitions from q to r that read a.
//     A tree's transition hands a state to each child. A lasso's loop is one cycle through a final state.
//   - share.go: in a large formula, all in(p, q) that say the same of the names are one literal.
//   - breaking.go: with Options.BreakSymmetry, a renaming is no greater than its image under
//     each symmetry that internal/step2/symmetry finds.
//
// Before that, internal/step2/prune drops the names and states that no accepting run uses.
// With Options.NoPruning only the first two files take part. docs/theory/encoding.md has each
// clause, and says why they are right.
//
// # Lassos
//
// A lasso's formula covers the renamings with that lasso's own stem and loop
// lengths. An accepted one may be longer, so the caller unrolls it, with
// [nf.Input.Cut], and an unsatisfiable formula proves nothing of longer ones.
package encode

import (
	"context"
	"errors"
	"fmt"
	"io"
	"sync"

	"github.com/barsat/barsat/automata"
	"github.com/barsat/barsat/internal/limits/quota"
	"github.com/barsat/barsat/internal/sat/cnf"
	"github.com/barsat/barsat/internal/step2/formula"
	"github.com/barsat/barsat/internal/step2/problem"
	"github.com/barsat/barsat/internal/step2/prune"
	"github.com/barsat/barsat/nf"
)

// A Lit is a literal as in DIMACS: a variable, counted from 1, or its negation.
type Lit int32

// A Sink takes clauses. It must not keep or change the slice.
type Sink interface {
	Add(clause []Lit) error
}

// Options says which formula to make. The zero value gives the tuned one, whose
// models stand for all the accepted renamings.
type Options struct {
	// NoPruning gives the plain formula, with every name for every binder and
	// every state that a run could reach. It is for comparisons and proofs.
	NoPruning bool
	// BreakSymmetry keeps only some of the renamings that differ by a permutation of names
	// that the hypothesis cannot tell. Such a formula is faster to refute.
	BreakSymmetry bool
	// Prefix, if positive, asks only whether some run reads that many places of
	// some renaming. A lasso's places go on round its loop.
	Prefix int
	// MaxClauses, if positive, is the most clauses in the formula, and the most
	// transitions that are left at all places together.
	MaxClauses int
}

// An Encoder makes the formulas of one hypothesis. It is safe for concurrent use.
type Encoder struct {
	h              *automata.Automaton
	trimmed, whole func() *problem.Hypothesis
}

// New returns an encoder for hypothesis h.
func New(h *automata.Automaton) *Encoder {
	return &Encoder{
		h:       h,
		trimmed: sync.OnceValue(func() *problem.Hypothesis { return problem.Index(h, true) }),
		whole:   sync.OnceValue(func() *problem.Hypothesis { return problem.Index(h, false) }),
	}
}

// A Formula holds what it takes to write its clauses, not the clauses
// themselves. It is immutable.
type Formula struct{ inner *formula.Formula }

// Encode returns the formula of input x. Past Options.MaxClauses, the error is
// an [*nf.LimitError].
func (e *Encoder) Encode(ctx context.Context, x nf.Input, o Options) (*Formula, error) {
	if err := problem.Admit(ctx, e.h, x); err != nil {
		return nil, err
	}
	m := quota.New(ctx, 0)
	p, err := e.problem(m, x, o)
	if err != nil {
		return nil, err
	}
	if p.Refuted != "" {
		return &Formula{formula.Refuted(p)}, nil
	}
	space, err := problem.NewSpace(m, p, p.Whole(), nil, o.MaxClauses)
	if err != nil {
		return nil, err
	}
	share := !o.NoPruning && space.Moves > formula.ReadableMoves
	f, err := formula.New(m, space, formula.Options{
		Plain: o.NoPruning, Share: share, BreakSymmetry: o.BreakSymmetry, MoveStates: o.BreakSymmetry, MaxClauses: o.MaxClauses,
	})
	if err != nil {
		return nil, err
	}
	return &Formula{f}, nil
}

func (e *Encoder) problem(m *quota.Meter, x nf.Input, o Options) (p *problem.Problem, err error) {
	index := e.trimmed
	if o.NoPruning {
		index = e.whole
	}
	q := problem.Question{H: index(), X: x, Sets: problem.NewSets(m.Context(), 0)}
	if o.Prefix > 0 {
		p, err = q.Prefix(o.Prefix)
	} else {
		p = q.Whole()
	}
	if err != nil || o.NoPruning {
		return p, err
	}
	return prune.Narrow(m, p)
}

// Size returns the numbers of variables and clauses.
func (f *Formula) Size() (variables, clauses int) { return f.inner.Size() }

// Emit gives every clause to the sink, always in the same order. It stops at the
// sink's first error. A formula that pruning has refuted is one empty clause.
func (f *Formula) Emit(ctx context.Context, sink Sink) error {
	if ctx == nil || sink == nil {
		return errors.New("the context or the sink is nil")
	}
	return f.inner.Emit(ctx, &converter{sink: sink})
}

// A converter hands the clauses of package cnf to a [Sink].
type converter struct {
	sink   Sink
	clause []Lit
}

func (c *converter) Add(clause []cnf.Lit) error {
	c.clause = c.clause[:0]
	for _, l := range clause {
		c.clause = append(c.clause, Lit(l))
	}
	return c.sink.Add(c.clause)
}

// WriteDIMACS writes the formula in the DIMACS CNF format, after comments that
// say what its variables mean.
func (f *Formula) WriteDIMACS(ctx context.Context, w io.Writer) error {
	if ctx == nil || w == nil {
		return errors.New("the context or the writer is nil")
	}
	return cnf.WriteDIMACS(ctx, w, f.inner)
}

// Decode returns the renaming and the run that a model stands for; model[v] is
// the value of variable v, and model[0] is unused. A lasso comes back with the
// shortest stem and loop that spell it and its run. With Options.Prefix there
// is no whole run, and both are empty.
func (f *Formula) Decode(model []bool) (renaming nf.Input, run []int, err error) {
	variables, _ := f.Size()
	if len(model) <= variables {
		return nf.Input{}, nil, fmt.Errorf("the model is too short for %d variables", variables)
	}
	solution, err := f.inner.Decode(model)
	if err != nil {
		return nf.Input{}, nil, err
	}
	w, err := f.inner.P.PathOf(solution.Moves).Witness()
	return w.Renaming, w.Run, err
}
