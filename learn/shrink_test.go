package learn

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/barsat/barsat/internal/testkit/naive"
	"github.com/barsat/barsat/internal/testkit/sample"
	"github.com/barsat/barsat/nf"
	"github.com/barsat/barsat/solver"
)

func TestShrinkingKeepsTheBarLanguageAndDeterminism(t *testing.T) {
	ctx, before, after := t.Context(), 0, 0
	alphabet := sample.Letters("|a a |b b")
	words := sample.Every(nf.Word, alphabet, 3)
	for seed := range 20 {
		target := sample.Automaton(sample.Rand(seed), nf.Word, alphabet, 2)
		h := sample.Must(sample.Must(target.Closure(ctx, alphabet, 0)).Minimize(ctx, 0))
		small := sample.Must(shrink(ctx, h, nil))
		require.Nil(t, sample.Must(solver.Equiv(ctx, target, small, solver.Options{})), "seed %d", seed)
		for _, x := range words { // by the definition too, since shrinking itself relies on Equiv
			require.Equal(t, naive.Accepts(target, x), naive.Accepts(small, x), "seed %d: %v", seed, x)
		}
		moves := map[[2]int]bool{}
		for _, r := range small.Table().Rules {
			moves[[2]int{r.From, r.Label}] = true
		}
		require.Len(t, moves, len(small.Table().Rules))
		before += h.States()
		after += small.States()
	}
	assert.Less(t, after, before*2/3)
}
