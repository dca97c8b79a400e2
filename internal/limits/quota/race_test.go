package quota

import (
	"context"
	"errors"
	"math/rand/v2"
	"sync/atomic"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/barsat/barsat/nf"
)

// needs returns a worker that ends with an error, or its answer, after so many turns. It counts them in spent.
func needs(turns int, answer string, err error, spent *int) Worker[string] {
	return Worker[string]{Run: func(m *Meter) (string, error) {
		for ; *spent < turns; *spent++ {
			if err := m.Spend(turn); err != nil {
				return "", err
			}
		}
		return answer, err
	}}
}

func TestWorkersGetTheirShares(t *testing.T) {
	var slow, fast int
	m, second := New(t.Context(), 0), needs(30, "second", nil, &fast)
	second.Share = 3
	answer, err := Race(m, needs(20, "first", nil, &slow), second)
	require.NoError(t, err)
	assert.Equal(t, []any{"second", 10, int64(41 * turn)}, []any{answer, slow, m.Spent()})
}

func TestWorkThatPaysFirstWaitsItsTurn(t *testing.T) {
	var spent int
	started := false
	large := Worker[string]{Run: func(m *Meter) (string, error) {
		err := m.Spend(100 * turn)
		started = err == nil
		return "large", err
	}}
	answer, err := Race(New(t.Context(), 0), large, needs(50, "small", nil, &spent))
	require.NoError(t, err)
	assert.Equal(t, []any{"small", false}, []any{answer, started})
}

func TestWhatEndsARace(t *testing.T) {
	limit, fault := &nf.LimitError{}, errors.New("fault")
	race := func(first error, essential bool, second error) error {
		w := needs(1, "", first, new(int))
		w.Essential = essential
		_, err := Race(New(t.Context(), 0), w, needs(5, "", second, new(int)))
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
	m := New(ctx, 0)
	nested := func() (string, error) {
		return Race(m, Worker[string]{Run: func(m *Meter) (string, error) { return Race(m, needs(1000, "", nil, &spent)) }})
	}
	_, err := Within(m, 10*turn, nested)
	require.ErrorIs(t, err, ErrEffort)
	assert.InDelta(t, 10, spent, 2)
	require.NoError(t, m.Spend(turn), "the budget is lifted")
	cancel()
	_, err = nested()
	assert.ErrorIs(t, err, context.Canceled)
}

func TestARewardKeepsTheTurn(t *testing.T) {
	var plain int
	rewarded := Worker[string]{Run: func(m *Meter) (string, error) {
		for range 100 {
			m.Reward(quantum, 2*turn)
			m.Work(quantum)
		}
		return "rewarded", m.Err()
	}}
	answer, err := Race(New(t.Context(), 0), needs(3, "plain", nil, &plain), rewarded)
	require.NoError(t, err)
	assert.Equal(t, "rewarded", answer)
}

func TestAWorkerIsFavouredWhileItKeepsToItsExpectation(t *testing.T) {
	for expected, want := range map[int64]int{0: 64, 32 * turn: 32 + 32/favour, 64 * turn: 64 / favour} {
		var plain int
		hopeful := Worker[string]{Run: func(m *Meter) (string, error) {
			m.Expect(expected)
			return "hopeful", m.Spend(64 * turn)
		}}
		_, err := Race(New(t.Context(), 0), hopeful, needs(1000, "plain", nil, &plain))
		require.NoError(t, err)
		assert.InDelta(t, want, plain, 1)
	}
}

func TestAWorkerThatIsCrowdedOutStartsAnew(t *testing.T) {
	starts := map[string]int{}
	holds := func(name string, turns int, outcome error) Worker[string] {
		return Worker[string]{Run: func(m *Meter) (string, error) {
			starts[name]++
			m.Alloc(leastBytes * 2 / 3)
			if err := m.Spend(turns * turn); err != nil {
				return "", err
			}
			return name, outcome
		}}
	}
	answer, err := Race(New(t.Context(), 0), holds("first", 10, ErrGaveUp), holds("second", 3, nil))
	require.NoError(t, err)
	assert.Equal(t, "second", answer)
	assert.Equal(t, map[string]int{"first": 1, "second": 2}, starts)
}

// A crowd counts the searches that run at one time.
type crowd struct{ now, most atomic.Int32 }

func (c *crowd) work() {
	c.most.Store(max(c.most.Load(), c.now.Add(1)))
	c.now.Add(-1)
}

// randomWorker returns a search, or a race of searches, that spends, earns and ends as its seed says.
func randomWorker(seed uint64, depth int, c *crowd) Worker[uint64] {
	run := func(m *Meter) (uint64, error) {
		r := rand.New(rand.NewPCG(seed, 1))
		if depth > 0 && r.IntN(2) == 0 {
			return Race(m, randomWorker(r.Uint64(), depth-1, c), randomWorker(r.Uint64(), depth-1, c), randomWorker(r.Uint64(), depth-1, c))
		}
		for range 20 + r.IntN(100) {
			c.work()
			m.Reward(r.Int64N(quantum), turn)
			m.Expect(r.Int64N(quantum))
			if err := m.Spend(r.IntN(turn)); err != nil {
				return 0, err
			}
		}
		return seed, []error{nil, ErrGaveUp, &nf.LimitError{}}[r.IntN(3)]
	}
	return Worker[uint64]{Run: run, Share: int(seed % 5), Independent: seed%7 > 0}
}

func TestAnyNumberOfJobsGivesOneAnswerAndOneCountOfSteps(t *testing.T) {
	for seed := range uint64(100) {
		var first []any
		for _, jobs := range []int{1, 2, 5} {
			m, c := New(t.Context(), 0), &crowd{}
			m.SetJobs(jobs)
			answer, err := Race(m, randomWorker(3*seed, 2, c), randomWorker(3*seed+1, 2, c), randomWorker(3*seed+2, 2, c))
			if jobs == 1 {
				first = []any{answer, err, m.Spent()}
			}
			got := []any{answer, err, m.Spent()}
			require.Equal(t, first, got, "seed %d, %d jobs", seed, jobs)
			require.LessOrEqual(t, int(c.most.Load()), jobs)
			require.Len(t, m.cores, jobs-1, "each core is given back")
		}
	}
}

func TestIndependentWorkersRunSideBySide(t *testing.T) {
	meeting := make(chan struct{})
	meets := func(meet func()) Worker[string] {
		return Worker[string]{Independent: true, Run: func(m *Meter) (string, error) {
			err := m.Spend(soloSteps)
			meet() // on one core, this would wait for ever
			return "met", err
		}}
	}
	m := New(t.Context(), 0)
	m.SetJobs(2)
	answer, err := Race(m, meets(func() { meeting <- struct{}{} }), meets(func() { <-meeting }))
	require.NoError(t, err)
	assert.Equal(t, "met", answer)
}
