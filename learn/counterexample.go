package learn

import (
	"context"

	"github.com/barsat/barsat/nf"
)

// process renames a counterexample into one for the hypothesis's literal
// language, and gives it to the learner.
func (a *assistant) process(ctx context.Context, s *Step) error {
	if s.In {
		if err := a.growToFit(ctx, s); err != nil {
			return err
		}
	}
	renaming, err := a.rename(ctx, s.Counterexample, s.In)
	if err != nil {
		return err
	}
	s.Renaming = renaming
	s.Alphabet = a.labels.alphabet
	a.report(s)
	if s.Grew || s.Restarted {
		return nil // the learner has a new hypothesis, which may be right already
	}
	if err := a.refine(ctx, a.labels.term(renaming)); err != nil {
		return err
	}
	if !a.givesRotations() || !a.free.allow(renaming) {
		return nil
	}
	return a.refineUntilCorrect(ctx, a.labels.cycle.rotations(renaming), s.In)
}

// rename does steps 1 and 2. If the teacher's language contains x, the
// hypothesis accepts no renaming, so step 1 is enough. If not, it takes a
// renaming that is accepted.
func (a *assistant) rename(ctx context.Context, x nf.Input, in bool) (nf.Input, error) {
	switch {
	case !in:
		r, err := a.language.solver.Solve(ctx, x)
		return r.Renaming, err
	case a.strategy.cyclicNames:
		return a.labels.cycle.rename(x), nil
	}
	return nf.Fit(x, a.labels.alphabet)
}

// givesRotations reports whether the learner gets each counterexample's rotations.
// What goes wrong with the names at one point of the cycle usually does at all
// others, and the queries that correct it there are α-equivalent to those just asked.
func (a *assistant) givesRotations() bool { return a.strategy.cyclicNames && !a.keepsAlphaClosed() }

// refineUntilCorrect refines the learner until it has been literally right on
// each input in turn. They all have the same answer.
func (a *assistant) refineUntilCorrect(ctx context.Context, inputs []nf.Input, in bool) error {
	for len(inputs) > 0 {
		t := a.labels.term(inputs[0])
		accepted, err := a.learnerAccepts(ctx, t)
		if err != nil {
			return err
		}
		if accepted == in {
			inputs = inputs[1:]
		} else if err := a.refine(ctx, t); err != nil {
			return err
		}
	}
	return nil
}
