package merge

import (
	"fmt"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/barsat/barsat/automata"
	"github.com/barsat/barsat/internal/numbered/table"
	"github.com/barsat/barsat/internal/testkit/sample"
	"github.com/barsat/barsat/learn/infer/internal/labelled"
)

const letters = 3

func drawWords(seed int) []labelled.Word {
	r := sample.Rand(seed)
	var words []labelled.Word
	seen := map[string]bool{}
	for range 150 {
		word := make([]int32, r.IntN(8))
		for i := range word {
			word[i] = r.Int32N(letters)
		}
		if key := fmt.Sprint(word); !seen[key] {
			seen[key] = true
			words = append(words, labelled.Word{Letters: word, Yes: r.IntN(2) == 0})
		}
	}
	return words
}

func requireRight(t *testing.T, words []labelled.Word, candidate automata.Table) {
	t.Helper()
	dfa, deterministic := table.Table(candidate).Complete(letters)
	require.True(t, deterministic)
	for _, w := range words {
		q := dfa.Start
		for _, letter := range w.Letters {
			q = dfa.Next(q, int(letter))
		}
		require.Equal(t, w.Yes, dfa.Accepting[q], "%v", w)
	}
}

func TestGreedyIsRightWithAnyEffortLeft(t *testing.T) {
	for seed := range 10 {
		words := drawWords(seed)
		var sizes []int
		for _, spent := range []int64{0, greedyEffort - stage, greedyEffort - 500, greedyEffort} {
			tree := NewTree(words, seed%2 == 0)
			tree.hops = spent * hopsPerStep
			candidate := tree.Greedy(t.Context())
			requireRight(t, words, candidate)
			sizes = append(sizes, candidate.States)
		}
		assert.Less(t, max(sizes[0], sizes[1]), sizes[2])
		assert.Less(t, sizes[2], sizes[3])
	}
}

func TestAWideBeamFindsSmallerDFAs(t *testing.T) {
	const plenty = 1 << 30
	narrow, wide := 0, 0
	for seed := range 6 {
		words := drawWords(seed)
		tree := NewTree(words, seed%2 == 0)
		before := slices.Clone(tree.nodes)
		narrow += tree.Beam(t.Context(), 1, plenty, plenty).States
		candidate := tree.Beam(t.Context(), 16, plenty, plenty)
		requireRight(t, words, *candidate)
		wide += candidate.States
		assert.Nil(t, tree.Beam(t.Context(), 16, 3, plenty))
		assert.Nil(t, tree.Beam(t.Context(), 16, plenty, 100))
		assert.Equal(t, before, tree.nodes)
	}
	assert.Less(t, wide, narrow)
}

func TestPrefixesAreApartExactlyIfASuffixShowsIt(t *testing.T) {
	words := drawWords(1)
	label := map[string]bool{}
	for _, w := range words {
		label[fmt.Sprint(w.Letters)] = w.Yes
	}
	apart := func(u, v []int32) bool {
		return slices.ContainsFunc(words, func(w labelled.Word) bool {
			if commonPrefix(u, w.Letters) < len(u) {
				return false
			}
			yes, known := label[fmt.Sprint(slices.Concat(v, w.Letters[len(u):]))]
			return known && yes != w.Yes
		})
	}
	spelled := [][]int32{{}}
	for i, p := range NewTree(words, false).Prefixes(40)[1:] {
		spelled = append(spelled, append(slices.Clone(spelled[p.Parent]), p.Letter))
		for j := range i + 1 {
			require.Equal(t, apart(spelled[i+1], spelled[j]), slices.Contains(p.Apart, j))
		}
	}
}
