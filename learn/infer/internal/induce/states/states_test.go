package states

import (
	"math"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/barsat/barsat/internal/limits/quota"
	"github.com/barsat/barsat/internal/testkit/sample"
	"github.com/barsat/barsat/learn/infer/internal/induce/score"
)

// naiveBits describes the words one symbol at a time, from the edges' targets alone.
func naiveBits(a *automaton, words [][]Symbol) float64 {
	type entry struct {
		symbol Symbol
		to     *Location
	}
	visits, taken, entries := map[*Location]float64{}, map[*Edge]float64{}, map[entry]bool{}
	bits := 0.0
	for _, word := range words {
		for _, e := range (Result{initial: a.initial}).path(word) {
			if visits[e.From] == 0 {
				bits += a.prices.Location
			}
			if taken[e] == 0 {
				bits += a.prices.Transition
			}
			if e.To != nil && !entries[entry{e.Symbol, e.To}] {
				bits += a.prices.Target
			}
			bits += math.Log2((visits[e.From] + 1) / max(taken[e], 1))
			visits[e.From]++
			taken[e]++
			entries[entry{e.Symbol, e.To}] = true
		}
	}
	return bits
}

func TestTheScoreIsKeptThroughRandomMoves(t *testing.T) {
	alphabet := make([]Letter, 4)
	prices := score.PricesFor(len(alphabet), score.DefaultCaution)
	for seed := range 50 {
		rng := sample.Rand(seed)
		words := make([][]Symbol, 1+rng.IntN(20))
		for i := range words {
			for range 1 + rng.IntN(12) {
				words[i] = append(words[i], Symbol(1+rng.IntN(len(alphabet)-1)))
			}
		}
		s := search{automaton: newAutomaton(words, alphabet, prices)}
		for range 30 {
			edges := s.edges()
			e, before := edges[rng.IntN(len(edges))], s.bits
			s.addLocation(0)
			s.redirect([]*Edge{e}, s.takers(e), s.locations[rng.IntN(len(s.locations))])
			require.InDelta(t, naiveBits(s.automaton, words), s.bits, 1e-6)
			if rng.IntN(2) == 0 {
				s.undo(0)
				require.InDelta(t, before, s.bits, 1e-6)
			}
			s.commit(before)
		}

		found := Search(quota.New(t.Context(), 0), words, alphabet, prices, score.Options{MaxLocations: 40, Effort: 1})
		require.LessOrEqual(t, found.Bits, newAutomaton(words, alphabet, prices).bits+1e-6)
	}
}
