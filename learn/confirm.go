package learn

import (
	"context"

	"github.com/barsat/barsat/nf"
)

// One wrong answer from a system is enough for a wrong model, and no test finds
// it: the cache gives the test the same wrong answer. So the answers that shape
// the model are asked twice, and a difference ends the run.

// confirmCounterexample asks a counterexample again, unless the constants settle it.
func (c *cache) confirmCounterexample(ctx context.Context, x nf.Input) error {
	if !c.strategy.confirm || !c.constants.allow(x) {
		return nil
	}
	e, ok := c.answers.Find(nf.Normal(x))
	if !ok || c.answers.Confirmed(e) {
		return nil
	}
	return c.ask(ctx, []query{{x, e}}, forConfirmation)
}

// confirmAnswers asks again all that the learner has been told.
func (c *cache) confirmAnswers(ctx context.Context) error {
	if !c.strategy.confirm {
		return nil
	}
	var unconfirmed []query
	for _, q := range c.evidence {
		if c.marks[q.entry].reliedOn && !c.answers.Confirmed(q.entry) {
			unconfirmed = append(unconfirmed, q)
		}
	}
	return c.ask(ctx, unconfirmed, forConfirmation)
}
