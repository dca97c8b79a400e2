package learn

import (
	"context"
	"errors"

	"github.com/barsat/barsat/nf"
)

// The effort that a zero [Testing] stands for.
const (
	DefaultDepth       = 2
	DefaultRandomTests = 20_000
)

// Testing says how hard a hypothesis is tested before it is believed.
type Testing struct {
	// Depth is how many letters the Wp-method tries beyond each state of a word
	// hypothesis. It then misses no fault of a system whose DFA has fewer than
	// Depth states more. Each step up multiplies its tests by about the number of
	// letters. If 0, it is DefaultDepth; if negative, the method is left out.
	Depth int
	// RandomTests is the most tests beyond those. If 0, it is DefaultRandomTests.
	RandomTests int
}

// Coverage says how far the tests of a hypothesis reached.
type Coverage struct {
	// Tests is how many inputs it passed, cached or not.
	Tests int
	// Names is the most bound names that any of them had live at once.
	Names int
	// Depth is that of the Wp-method. It is 0 for lassos and trees, and for a
	// hypothesis whose closure under renaming is too large.
	Depth int
	// WpNames is the most live names that the Wp-method covered, if Depth is not 0.
	WpNames int
	// Length is the most letters or nodes in any test.
	Length int
}

// Tested returns a teacher that answers an equivalence query by testing: it
// compares the hypothesis with the oracle on short inputs, on inputs drawn from
// the hypothesis and mutated, on inputs that keep ever more names live, and for
// words by the Wp-method and random walks. Its verdicts are never exact, and its
// counterexamples are shortened.
//
// The tests follow from the hypothesis and Options.Seed. They have up to
// Options.MaxNames live names. The free names in tests are Options.Constants or,
// if that is nil, those that the alphabet cannot bind.
//
// [Learn] asks such a teacher twice about each answer that the result rests on,
// and stops with a [*ContradictionError] if the two differ.
func Tested(o Oracle, t Testing) Teacher {
	if o == nil {
		return failing{errors.New("the oracle is nil")}
	}
	return tested{o, t}
}

type tested struct {
	Oracle
	testing Testing
}

func (tested) Describe() Description { return Description{Method: ByTesting} }

func (t tested) Stream(ctx context.Context, inputs []nf.Input, answer func(int, bool) error) error {
	return stream(ctx, t.Oracle, inputs, answer)
}

func (t tested) Check(ctx context.Context, q Question) (Verdict, error) {
	if q.Hypothesis == nil || q.Ask == nil {
		return Verdict{}, errors.New("the question's hypothesis or oracle is nil")
	}
	if q.Hypothesis.Kind() == nf.Tree {
		if err := checkTestable(q.Options.Signature); err != nil {
			return Verdict{}, err
		}
	}
	alphaClosed, err := isAlphaClosedDFA(ctx, q.Hypothesis)
	if err != nil {
		return Verdict{}, err
	}
	return newTester(q, t.testing, alphaClosed).check(ctx)
}

// A Func is a membership test written in Go. It is an [Oracle] that is called
// for one input at a time, and a [Teacher] that is [Tested] with the default effort.
type Func func(x nf.Input) (bool, error)

// Member calls f on each input in turn, until one fails or ctx ends.
func (f Func) Member(ctx context.Context, inputs []nf.Input) ([]bool, error) {
	answers := make([]bool, len(inputs))
	err := f.Stream(ctx, inputs, func(i int, yes bool) error {
		answers[i] = yes
		return nil
	})
	if err != nil {
		return nil, err
	}
	return answers, nil
}

// Stream is Member for a [Streamer].
func (f Func) Stream(ctx context.Context, inputs []nf.Input, answer func(i int, yes bool) error) error {
	if f == nil || answer == nil {
		return errors.New("the function is nil")
	}
	for i, x := range inputs {
		if err := ctx.Err(); err != nil {
			return err
		}
		yes, err := f(x)
		if err != nil {
			return err
		}
		if err := answer(i, yes); err != nil {
			return err
		}
	}
	return nil
}

// Check tests a hypothesis against f.
func (f Func) Check(ctx context.Context, q Question) (Verdict, error) {
	return Tested(f, Testing{}).Check(ctx, q)
}
