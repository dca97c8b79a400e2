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

func TestCycleNamesAQueueInTurn(t *testing.T) {
	x := sample.Must(nf.Parse(nf.Word, "|x |y x |z y |t z t |u"))
	assert.Equal(t, "|a |b a |c b |a c a |a", newNameCycle(sample.Letters("|a a |b b |c c")).rename(x).String())
}

func TestPruningKeepsWhatStep1Returns(t *testing.T) {
	ctx, accepted, lost := t.Context(), 0, 0
	for seed := range 300 {
		r, kind := sample.Rand(seed), sample.Kinds[seed%3]
		alphabet := sample.Alphabet(r, 4)
		h, cycle := sample.Automaton(r, kind, alphabet, 4), newNameCycle(alphabet)
		pruned := sample.Must(cycle.prune(ctx, h))
		for range 30 {
			x := sample.Input(r, kind, alphabet, 5)
			renamings := []nf.Input{sample.Must(nf.Fit(x, alphabet))}
			if kind == nf.Word {
				renamings = append(renamings, cycle.rename(x))
				for _, y := range cycle.rotations(renamings[1]) {
					require.Equal(t, nf.Normal(x), nf.Normal(y))
					require.True(t, naive.Within(y, alphabet))
				}
			}
			for _, y := range renamings {
				want := sample.Must(h.Accepts(ctx, y))
				require.Equal(t, want, sample.Must(pruned.Accepts(ctx, y)), "seed %d: %v", seed, y)
				if want {
					accepted++
				}
			}
			if before := sample.Must(h.Accepts(ctx, x)); before != sample.Must(pruned.Accepts(ctx, x)) {
				require.True(t, before, "seed %d: %v", seed, x)
				lost++
			}
		}
	}
	assert.Greater(t, accepted, 1000)
	assert.Greater(t, lost, 20)
}

func TestUndeclaredFreeNamesAreFound(t *testing.T) {
	ctx, c, found := t.Context(), constants{"a"}, map[bool]int{}
	for seed := range 300 {
		r, kind := sample.Rand(seed), sample.Kinds[seed%3]
		h := sample.Automaton(r, kind, sample.Alphabet(r, 3), 3).Trim()
		inputs := sample.Must(c.undeclaredInputs(h))
		found[inputs != nil]++
		for _, x := range inputs {
			require.NotEmpty(t, c.undeclared(x))
			require.True(t, sample.Must(h.Accepts(ctx, x)))
		}
		if inputs != nil {
			continue
		}
		for range 30 {
			y := sample.Input(r, kind, h.Alphabet(), 4)
			require.False(t, len(c.undeclared(y)) > 0 && sample.Must(h.Accepts(ctx, y)), "seed %d: %v", seed, y)
		}
	}
	assert.Greater(t, min(found[true], found[false]), 50)
}

func TestWithinNamesKeepsExactlyWhatDoesNotExceed(t *testing.T) {
	ctx, exceeded := t.Context(), 0
	for seed := range 90 {
		r, kind := sample.Rand(seed), sample.Kinds[seed%3]
		alphabet := sample.Letters("|a a |b b |c c")
		a, o := sample.Automaton(r, kind, alphabet, 2), Options{MaxNames: 1 + seed%2}
		bounded := sample.Must(withinNames(ctx, a, o.MaxNames, solver.DefaultMaxStates))
		for range 60 {
			x := sample.Input(r, kind, alphabet, 7)
			accepted := sample.Must(a.Accepts(ctx, x))
			require.Equal(t, accepted && !o.exceedsMaxNames(x), sample.Must(bounded.Accepts(ctx, x)), "seed %d: %v", seed, x)
			if accepted && o.exceedsMaxNames(x) {
				exceeded++
			}
		}
	}
	assert.Greater(t, exceeded, 50)
}
