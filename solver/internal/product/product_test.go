package product

import (
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/barsat/barsat/internal/limits/quota"
	"github.com/barsat/barsat/internal/step2/problem"
	"github.com/barsat/barsat/internal/testkit/sample"
	"github.com/barsat/barsat/nf"
)

// Only very long words fill the memo or the trail, and only many names need a table, so this lowers those bounds.
func TestForgettingCheckpointsAndTablesChangeNoAnswer(t *testing.T) {
	defer func(memo, trail, bits int) { leastMemo, trailLength, packable = memo, trail, bits }(leastMemo, trailLength, packable)
	const plenty = 1 << 20
	accepted := 0
	for seed := range 2000 {
		r, kind := sample.Rand(seed), sample.Kinds[seed%3]
		h := sample.Automaton(r, kind, sample.Letters("a |a b |b c |c"), 6)
		x := sample.Input(r, kind, sample.Letters("|a |b |c |d a b"), 30)
		q := problem.Question{H: problem.Index(h, true), X: x}
		search := func() Outcome {
			return sample.Must(Search(quota.New(t.Context(), 0), q.Whole(), Options{MaxStates: plenty}))
		}
		leastMemo, trailLength, packable = plenty, plenty, configBits
		want := search()
		leastMemo, trailLength, packable = r.IntN(8), r.IntN(8), r.IntN(2)*configBits
		got := search()
		require.Equal(t, want.Path == nil, got.Path == nil, "seed %d", seed)
		if got.Path == nil {
			require.Equal(t, want.Reached, got.Reached, "seed %d", seed)
			continue
		}
		w := sample.Must(got.Path.Witness())
		same, _ := nf.Alpha(x, w.Renaming)
		require.True(t, same && h.IsRun(w.Renaming, w.Run), "seed %d", seed)
		accepted++
	}
	require.Greater(t, accepted, 200)
}
