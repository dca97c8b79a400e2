package product

import (
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/barsat/barsat/internal/problem"
	"github.com/barsat/barsat/internal/testkit/sample"
	"github.com/barsat/barsat/nf"
)

// Only very long words fill the memo or the trail, so this shrinks both.
func TestForgettingAndCheckpointsChangeNoAnswer(t *testing.T) {
	defer func(memo, trail int) { wordMemo, trailLength = memo, trail }(wordMemo, trailLength)
	accepted := 0
	for seed := range 1500 {
		r, kind := sample.Rand(seed), sample.Kinds[seed%2]
		h := sample.Automaton(r, kind, sample.Letters("a |a b |b c |c"), 6)
		x := sample.Input(r, kind, sample.Letters("|a |b |c |d a b"), 30)
		p := sample.Must(problem.New(problem.Index(h, true), x, 0))
		wordMemo, trailLength = 1<<20, 1<<20
		want := sample.Must(Search(t.Context(), p, Options{MaxStates: 1 << 20}))
		wordMemo, trailLength = r.IntN(8), r.IntN(8)
		got := sample.Must(Search(t.Context(), p, Options{MaxStates: 1 << 20}))
		require.Equal(t, want.Found == nil, got.Found == nil, "seed %d", seed)
		if got.Found == nil {
			require.Equal(t, want.Reached, got.Reached, "seed %d", seed)
			continue
		}
		same, _ := nf.Alpha(x, got.Found.Renaming)
		require.True(t, same && h.IsRun(got.Found.Renaming, got.Found.Run), "seed %d", seed)
		accepted++
	}
	require.Greater(t, accepted, 200)
}
