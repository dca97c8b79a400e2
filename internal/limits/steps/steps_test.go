package steps

import (
	"context"
	"errors"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/barsat/barsat/nf"
)

// needs returns a worker that ends with an error, or its answer, after so many quanta. It counts them in spent.
func needs(quanta int, answer string, err error, spent *int) Worker[string] {
	return Worker[string]{Run: func(m *Meter) (string, error) {
		for ; *spent < quanta; *spent++ {
			if err := m.Spend(quantum); err != nil {
				return "", err
			}
		}
		return answer, err
	}}
}

func TestWorkersGetTheirShares(t *testing.T) {
	var slow, fast int
	m, second := New(t.Context()), needs(30, "second", nil, &fast)
	second.Share = 3
	answer, err := Race(m, needs(20, "first", nil, &slow), second)
	require.NoError(t, err)
	assert.Equal(t, []any{"second", 10, int64(41 * quantum)}, []any{answer, slow, m.Spent()})
}

func TestWorkThatPaysFirstWaitsItsTurn(t *testing.T) {
	var spent int
	started := false
	large := Worker[string]{Run: func(m *Meter) (string, error) {
		err := m.Spend(100 * quantum)
		started = err == nil
		return "large", err
	}}
	answer, err := Race(New(t.Context()), large, needs(50, "small", nil, &spent))
	require.NoError(t, err)
	assert.Equal(t, []any{"small", false}, []any{answer, started})
}

func TestWhatEndsARace(t *testing.T) {
	limit, fault := &nf.LimitError{}, errors.New("fault")
	race := func(first error, essential bool, second error) error {
		w := needs(1, "", first, new(int))
		w.Essential = essential
		_, err := Race(New(t.Context()), w, needs(5, "", second, new(int)))
		return err
	}
	assert.NoError(t, race(limit, false, nil))
	assert.NoError(t, race(ErrGaveUp, true, nil))
	assert.ErrorIs(t, race(limit, true, nil), limit)
	assert.ErrorIs(t, race(fault, false, nil), fault)
	assert.ErrorIs(t, race(limit, false, ErrGaveUp), limit)
	assert.ErrorIs(t, race(ErrGaveUp, false, ErrGaveUp), ErrGaveUp)
}

func TestABudgetAndAContextStopRacesWithinRaces(t *testing.T) {
	var spent int
	ctx, cancel := context.WithCancel(t.Context())
	m := New(ctx)
	nested := func() (string, error) {
		return Race(m, Worker[string]{Run: func(m *Meter) (string, error) { return Race(m, needs(1000, "", nil, &spent)) }})
	}
	_, err := Within(m, 10*quantum, nested)
	require.ErrorIs(t, err, ErrBudget)
	assert.InDelta(t, 10, spent, 2)
	require.NoError(t, m.Spend(quantum), "the budget is lifted")
	cancel()
	_, err = nested()
	assert.ErrorIs(t, err, context.Canceled)
}
