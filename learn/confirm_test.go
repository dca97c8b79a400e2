package learn_test

import (
	"context"
	"errors"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/barsat/barsat/internal/testkit/sample"
	"github.com/barsat/barsat/learn"
	"github.com/barsat/barsat/nf"
)

func TestOneWrongAnswerGivesTheRightModelOrBothAnswers(t *testing.T) {
	p := programs(1)["fifo"]
	o := learn.Options{Constants: p.actions, MaxNames: 1}
	effort := learn.Testing{RandomTests: 300}
	sound := sample.Must(learn.Learn(t.Context(), learn.Tested(learn.Func(p.accepts), effort), o))
	caught := 0
	for wrongAt := range sound.MembershipQueries + sound.TestQueries + sound.ConfirmingQueries {
		var victim nf.Input
		asked := 0
		flaky := learn.Func(func(x nf.Input) (bool, error) {
			in, err := p.accepts(x)
			if asked == wrongAt {
				victim = x
				in = !in
			}
			asked++
			return in, err
		})
		r, err := learn.Learn(t.Context(), learn.Tested(flaky, effort), o)
		if contradiction, ok := errors.AsType[*learn.ContradictionError](err); ok {
			require.Equal(t, nf.Normal(victim), nf.Normal(contradiction.Input))
			caught++
			continue
		}
		require.NoError(t, err)
		require.Nil(t, differenceOf(t, r.Automaton, p.automaton()), "answer %d, to %v", wrongAt, victim)
	}
	assert.Greater(t, caught, 50)
}

// forgetful tests a long input in its first round alone, and otherwise only "a".
type forgetful struct{ learn.Oracle }

func (forgetful) Describe() learn.Description { return learn.Description{Method: learn.ByTesting} }

func (forgetful) Check(ctx context.Context, q learn.Question) (learn.Verdict, error) {
	if q.Round > 1 {
		return learn.Verdict{}, nil
	}
	_, err := q.Ask.Member(ctx, []nf.Input{barWord("a a a a a")})
	return learn.Verdict{Counterexample: new(barWord("a")), In: true}, err
}

func TestTheModelAgreesWithTheTestsOfEarlierRounds(t *testing.T) {
	short := learn.Func(func(x nf.Input) (bool, error) { return x.Len() < 5, nil })
	r, err := learn.Learn(t.Context(), forgetful{short}, learn.Options{Constants: []string{"a"}})
	require.NoError(t, err)
	requireSameLanguage(t, barFile("regex: a? a? a? a?"), r.Automaton)
}
