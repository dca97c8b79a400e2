package quota

import (
	"context"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/barsat/barsat/nf"
)

func TestEffortCanBeRenewedButALimitSticks(t *testing.T) {
	m := New(t.Context(), 10)
	m.Allow(5)
	assert.True(t, m.Work(4))
	assert.False(t, m.Work(1))
	assert.ErrorIs(t, m.Err(), ErrEffort)
	m.Allow(5)
	m.States(10)
	require.True(t, m.OK())
	m.States(11)
	m.Allow(5)
	assert.EqualError(t, Explain(m.Err(), "half way"), "over the limit of 10 states: half way")
}

func TestMemoryIsBoundedWhateverTheStates(t *testing.T) {
	m := New(t.Context(), 0)
	assert.True(t, m.Fits(leastBytes))
	m.Alloc(leastBytes)
	assert.False(t, m.Fits(1))
	var limit *nf.LimitError
	require.ErrorAs(t, m.Err(), &limit)
	assert.Equal(t, Memory, limit.Resource)
	assert.True(t, New(t.Context(), 2*DefaultStates).Fits(leastBytes+1))
}

func TestWorkNoticesTheContext(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	m := New(ctx, 0)
	assert.True(t, m.Work(1))
	cancel()
	assert.False(t, m.Work(quantum))
	assert.ErrorIs(t, m.Err(), context.Canceled)
}
