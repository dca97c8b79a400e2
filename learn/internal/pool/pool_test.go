package pool_test

import (
	"context"
	"errors"
	"strconv"
	"sync"
	"sync/atomic"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/barsat/barsat/learn/internal/pool"
)

// numbered returns a pool whose workers are their job numbers.
func numbered(t *testing.T, jobs int) *pool.Pool[int] {
	p, err := pool.Start(jobs, func(job int) (int, error) { return job, nil }, nil)
	require.NoError(t, err)
	return p
}

func TestEachQueryIsAnsweredOnce(t *testing.T) {
	spell := func(_ context.Context, _ int, share []int, answer func(int, string) error) error {
		assert.LessOrEqual(t, len(share), 5)
		var err error
		for i, q := range share {
			err = errors.Join(err, answer(i, strconv.Itoa(q)))
		}
		return err
	}
	for _, jobs := range []int{0, 2, 7} {
		for _, n := range []int{0, 1, 3, 500} {
			queries := make([]int, n)
			want := make([]string, n)
			for i := range n {
				queries[i] = 3 * i
				want[i] = strconv.Itoa(3 * i)
			}
			got := make([]string, n)
			require.NoError(t, pool.StreamShares(t.Context(), numbered(t, jobs), queries, 5, spell, func(i int, a string) error {
				got[i] += a
				return nil
			}))
			assert.Equal(t, want, got)
		}
	}
}

// Job 0 fails once all three are busy, and the others answer only after that.
func TestFirstErrorStopsAllAndLosesNoAnswer(t *testing.T) {
	broken := errors.New("broken")
	var busy sync.WaitGroup
	busy.Add(3)
	ask := func(ctx context.Context, job, _ int) (int, error) {
		busy.Done()
		busy.Wait()
		if job == 0 {
			return 0, broken
		}
		<-ctx.Done()
		return job, nil
	}
	var got []int
	err := pool.Stream(t.Context(), numbered(t, 3), make([]int, 100), ask, func(_, job int) error {
		got = append(got, job)
		return nil
	})
	assert.Equal(t, broken, err)
	assert.ElementsMatch(t, []int{1, 2}, got)
}

func TestFailedStartStopsTheOthers(t *testing.T) {
	full := errors.New("full")
	start := func(job int) (int, error) {
		if job == 2 {
			return 0, full
		}
		return job, nil
	}
	var stopped atomic.Int32
	_, err := pool.Start(4, start, func(int) error {
		stopped.Add(1)
		return nil
	})
	assert.Equal(t, full, err)
	assert.EqualValues(t, 2, stopped.Load())
}

func TestClosedPoolAnswersNothing(t *testing.T) {
	p := numbered(t, 2)
	assert.Equal(t, 2, p.Jobs())
	require.NoError(t, p.Close())
	assert.ErrorIs(t, pool.Stream[int, int, int](t.Context(), p, []int{1}, nil, nil), pool.ErrClosed)
}
