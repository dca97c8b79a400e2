package learn

import (
	"context"

	"github.com/barsat/barsat/nf"
)

// knownCounterexample returns a counterexample that costs no query, or nil.
func (a *assistant) knownCounterexample(ctx context.Context) (*fact, error) {
	if !a.strategy.checkKnown {
		return nil, nil
	}
	undeclared, err := a.free.undeclaredInputs(a.result.Automaton)
	if err != nil {
		return nil, err
	}
	if len(undeclared) > 0 {
		return &fact{undeclared[0], false}, nil
	}
	if f, err := a.checkCounterexamples(ctx); f != nil || err != nil {
		return f, err
	}
	return a.checkEvidence(ctx)
}

// checkCounterexamples returns an earlier counterexample that still is one. It
// looks at the last, or after a restart at all.
func (a *assistant) checkCounterexamples(ctx context.Context) (*fact, error) {
	for ; a.corrected < len(a.counterexamples); a.corrected++ {
		f := a.counterexamples[a.corrected]
		if wrong, err := a.isWrongOn(ctx, f); wrong || err != nil {
			return &f, err
		}
	}
	return nil, nil
}

// checkEvidence looks among the teacher's answers, from where it stopped last time.
func (a *assistant) checkEvidence(ctx context.Context) (*fact, error) {
	evidence := a.cache.evidence
	for range min(len(evidence), a.strategy.answersToCheck) {
		a.lastChecked = (a.lastChecked + 1) % len(evidence)
		q := evidence[a.lastChecked]
		f := fact{q.input, a.cache.answer(q.entry)}
		wrong, err := a.isWrongOn(ctx, f)
		if err != nil {
			return nil, err
		}
		if wrong && !a.options.exceedsMaxNames(f.input) {
			return &f, a.addCounterexample(ctx, f)
		}
	}
	return nil, nil
}

// checkRejectedTests returns one of these tests that the hypothesis accepts, or nil.
// Each round draws other random tests, so passing one says nothing of those before.
func (a *assistant) checkRejectedTests(ctx context.Context, tests []string) (*fact, error) {
	for _, text := range tests {
		x, err := nf.Parse(a.options.Kind, text)
		if err != nil {
			return nil, err
		}
		f := fact{x, false}
		wrong, err := a.isWrongOn(ctx, f)
		if err != nil {
			return nil, err
		}
		if wrong {
			return &f, a.addCounterexample(ctx, f)
		}
	}
	return nil, nil
}

func (a *assistant) addCounterexample(ctx context.Context, f fact) error {
	a.counterexamples = append(a.counterexamples, f)
	return a.cache.confirmCounterexample(ctx, f.input)
}

// isWrongOn reports whether the hypothesis's bar language is wrong on a fact.
func (a *assistant) isWrongOn(ctx context.Context, f fact) (bool, error) {
	accepted, err := a.language.contains(ctx, f.input)
	return accepted != f.in, err
}
