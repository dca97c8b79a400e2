package machine

import (
	"context"
	"iter"

	"github.com/barsat/barsat/automata/ra"
	"github.com/barsat/barsat/learn/machine/internal/hypothesis"
	"github.com/barsat/barsat/learn/machine/internal/suite"
	"github.com/barsat/barsat/learn/machine/internal/tree"
)

// maxBatch is the most tests that are made before they are played.
const maxBatch = 1024

// A tester is a teacher that tests a system.
type tester struct {
	oracle  *oracle
	options Options
	suite   *suite.Suite
	hints   [][]tree.Step // traces to try before any other
	// skipsSilence lets the system do anything where the hypothesis says nothing.
	skipsSilence bool
	coverage     Coverage // of the last round
}

func newTester(system *oracle, o Options) *tester {
	t := &tester{oracle: system, options: o}
	t.restart()
	return t
}

func (t *tester) restart() { t.suite = t.oracle.vocabulary.suite(t.oracle.tree, t.options) }

func (t *tester) check(ctx context.Context, m *hypothesis.Machine) (verdict, error) {
	if refuted, err := t.show(ctx, m); err != nil || refuted {
		return verdict{}, err
	}
	for _, hint := range t.hints {
		q, _ := m.Predict(0, hint)
		answer, err := t.oracle.ask(ctx, q, forTesting, false)
		if err != nil || !answer.Agreed {
			return verdict{}, err
		}
	}
	failed, err := t.firstFailure(ctx, m)
	if err != nil || failed != nil || m.Partial {
		return verdict{right: failed == nil}, err
	}
	return verdict{right: true}, t.oracle.confirmAnswers(ctx)
}

// show has a hypothesis inspected, and reports whether that refuted it.
func (t *tester) show(ctx context.Context, m *hypothesis.Machine) (refuted bool, err error) {
	if t.options.Inspect == nil {
		return false, nil
	}
	model, err := ra.New(withoutSilence(withEndlessDotsAsSilence(t.oracle.vocabulary.define(m))))
	if err != nil {
		return false, err
	}
	before := m.Tree.Now()
	if err := t.options.Inspect(ctx, model.Simplify(), Player{t.oracle}); err != nil {
		return false, err
	}
	return m.Tree.Now() != before && m.Wrong(m.Tree.Root, m.At(0)) != nil, nil
}

// firstFailure plays tests, and returns the end of the first that fails, or nil.
//
// A test that passes may change which are made later. So the batches are the same
// for any number of jobs, and the tests are revealed in order.
func (t *tester) firstFailure(ctx context.Context, m *hypothesis.Machine) (*tree.Node, error) {
	round := t.suite.Round(m)
	defer func() { t.oracle.inputsLeft = 0 }()
	t.coverage = Coverage{Names: m.MostRegisters()}
	for batch := range growingBatches(round.Tests) {
		if err := t.playAhead(ctx, batch); err != nil {
			return nil, err
		}
		for _, test := range batch {
			t.oracle.inputsLeft = test.Left
			q := t.query(test)
			if len(q.Steps) == 0 {
				continue
			}
			answer, err := t.oracle.ask(ctx, q, forTesting, test.Shuffled)
			if err != nil {
				return nil, err
			}
			if !answer.Agreed {
				return answer.End, nil
			}
			t.coverage.Tests++
			t.coverage.Longest = max(t.coverage.Longest, len(q.Steps))
		}
	}
	t.coverage.Steps = round.Steps
	if !m.Partial {
		t.coverage.Variants = t.scoreVariants(m)
	}
	return nil, nil
}

func (t *tester) query(test suite.Test) tree.Query {
	if t.skipsSilence {
		return tree.Query{From: t.oracle.tree.Root, Steps: spoken(test.Steps)}
	}
	return tree.Query{From: t.oracle.tree.Root, Steps: test.Steps}
}

// spoken returns the steps up to where the model says nothing.
func spoken(steps []tree.Step) []tree.Step {
	if last := len(steps) - 1; last >= 0 && steps[last].Out.Name == tree.Silence {
		return steps[:last]
	}
	return steps
}

// playAhead has the jobs play a batch side by side, if there are several.
func (t *tester) playAhead(ctx context.Context, batch []suite.Test) error {
	if t.oracle.sessions.Jobs() == 1 {
		return ctx.Err()
	}
	var plays []play
	for _, test := range batch {
		q := t.query(test)
		if answer, known := q.LookupHidden(); !known {
			plays = append(plays, t.oracle.newPlay(q, answer.End, forTesting, test.Shuffled))
		}
	}
	return t.oracle.playAll(ctx, plays...)
}

// growingBatches yields the tests in batches of about a quarter of those before,
// so that few are played ahead in vain.
func growingBatches(tests iter.Seq[suite.Test]) iter.Seq[[]suite.Test] {
	const leastBatch, growth = 8, 4
	return func(yield func([]suite.Test) bool) {
		var batch []suite.Test
		before := 0
		for test := range tests {
			batch = append(batch, test)
			if len(batch) < min(max(leastBatch, before/growth), maxBatch) {
				continue
			}
			if !yield(batch) {
				return
			}
			before += len(batch)
			batch = nil
		}
		yield(batch)
	}
}
