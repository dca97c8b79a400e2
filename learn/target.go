package learn

import (
	"cmp"
	"context"
	"errors"
	"slices"

	"github.com/barsat/barsat/automata"
	"github.com/barsat/barsat/nf"
	"github.com/barsat/barsat/solver"
)

// Target returns the exact teacher of an automaton's bar language. A learner
// sees only its answers, and the kind and symbols of its inputs.
func Target(a *automata.Automaton) Teacher {
	if a == nil {
		return failing{errors.New("the target is nil")}
	}
	return &target{a, solver.New(a, solver.Options{})}
}

// failing is the teacher for a bad argument. Its first query reports that.
type failing struct{ err error }

func (f failing) Member(context.Context, []nf.Input) ([]bool, error) { return nil, f.err }
func (f failing) Check(context.Context, Question) (Verdict, error)   { return Verdict{}, f.err }

type target struct {
	automaton *automata.Automaton
	solver    *solver.Solver
}

func (t *target) Describe() Description {
	return Description{Kind: new(t.automaton.Kind()), Signature: symbolsIn(t.automaton.Labels()), Method: ByComparison}
}

func (t *target) checkKind(k nf.Kind) error {
	if k == t.automaton.Kind() {
		return nil
	}
	return badOption("Kind", "the target reads %vs, and is asked about %vs; set the kind, "+
		"or give the teacher that wraps the target an Unwrap method", t.automaton.Kind(), k)
}

func (t *target) Member(ctx context.Context, inputs []nf.Input) ([]bool, error) {
	answers := make([]bool, len(inputs))
	for i, x := range inputs {
		if err := t.checkKind(x.Kind()); err != nil {
			return nil, err
		}
		accepted, err := t.solver.Accepts(ctx, x)
		if err != nil {
			return nil, err
		}
		answers[i] = accepted
	}
	return answers, nil
}

func (t *target) Check(ctx context.Context, q Question) (Verdict, error) {
	if q.Hypothesis == nil {
		return Verdict{}, errors.New("the question's hypothesis is nil")
	}
	if err := t.checkKind(q.Hypothesis.Kind()); err != nil {
		return Verdict{}, err
	}
	equiv := solver.Equiv
	if q.Options.Kind == nf.Lasso && q.Hypothesis.States() >= largeBuchi {
		equiv = equivAlphaClosed
	}
	d, err := equiv(ctx, t.automaton, q.Hypothesis, q.Options.Solver)
	if err != nil || d == nil {
		return Verdict{Exact: err == nil}, err
	}
	if d.InFirst && q.Options.exceedsMaxNames(d.Input) {
		within, err := t.differenceWithin(ctx, q)
		if err != nil {
			return Verdict{}, err
		}
		d = cmp.Or(within, d)
	}
	return Verdict{Counterexample: &d.Input, In: d.InFirst}, nil
}

// differenceWithin looks for a counterexample that does not end the run.
func (t *target) differenceWithin(ctx context.Context, q Question) (*solver.Difference, error) {
	bounded, err := withinNames(ctx, t.automaton.Trim(), q.Options.MaxNames, q.Options.Solver.MaxStates)
	if err != nil {
		return nil, err
	}
	if d, err := solver.Subset(ctx, bounded, q.Hypothesis, q.Options.Solver); d != nil || err != nil {
		return d, err
	}
	return wronglyAccepted(ctx, t.automaton, q.Hypothesis, q.Options.Solver)
}

// wronglyAccepted returns an input of h that the target lacks, as [solver.Equiv]
// of the target and h would, or nil.
func wronglyAccepted(ctx context.Context, target, h *automata.Automaton, o solver.Options) (*solver.Difference, error) {
	d, err := solver.Subset(ctx, h, target, o)
	if d != nil {
		d.InFirst = false
	}
	return d, err
}

// equivAlphaClosed is [solver.Equiv] for a hypothesis that is probably α-closed:
// it takes the closure of the target alone. Where that settles nothing, it falls
// back on the usual comparison.
func equivAlphaClosed(ctx context.Context, target, h *automata.Automaton, o solver.Options) (*solver.Difference, error) {
	if d, err := wronglyAccepted(ctx, target, h, o); d != nil || err != nil {
		return d, err
	}
	closure, err := target.Closure(ctx, h.Alphabet(), o.MaxStates)
	if err != nil {
		return solver.Subset(ctx, target, h, o)
	}
	t := closure.Table()
	t.Rules = slices.DeleteFunc(slices.Clone(t.Rules), func(r automata.Rule) bool {
		return !h.Alphabet().Has(closure.Labels()[r.Label].Letter)
	})
	within, err := automata.New(t, automata.Names{Labels: closure.Labels()})
	if err != nil {
		return nil, err
	}
	d, err := solver.Subset(ctx, within, h, literally(o))
	if err != nil {
		return nil, err
	}
	if d == nil { // so only what does not fit the alphabet can be missing
		return solver.Subset(ctx, target, within, o)
	}
	if renamed, err := solver.New(h, o).Accepts(ctx, d.Input); err != nil || !renamed {
		return d, err
	}
	return solver.Subset(ctx, target, h, o)
}
