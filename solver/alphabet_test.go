package solver

import (
	"fmt"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/barsat/barsat/automata"
	"github.com/barsat/barsat/internal/testkit/sample"
	"github.com/barsat/barsat/nf"
)

func TestAPartOfTheAlphabetGivesTheSameStep1(t *testing.T) {
	outside := 0
	for seed := range 900 {
		r, kind := sample.Rand(seed), sample.Kinds[seed%3]
		b := automata.Builder{Kind: kind}
		b.Start("p")
		paired := r.IntN(8)
		for i := range 120 {
			name := string(rune('a'+i%26)) + []string{"", "1", "2", "3", "4"}[i/26]
			switch {
			case r.IntN(120) < paired:
				b.Letters(name, "|"+name)
			case seed%4 == 0 && r.IntN(2) == 0:
				b.Letters("|" + name)
			default:
				b.Letters(name)
			}
		}
		h := sample.Must(b.Automaton())
		x := sample.Input(r, kind, sample.Letters("|a |b |c a b c z4 q3"), 7)
		whole, part := New(h, Options{}), New(h, Options{})
		part.tuning.smallAlphabet = 0
		require.Less(t, part.alphabetFor(x).Len(), h.Alphabet().Len()/2)
		want, got := sample.Must(whole.Solve(t.Context(), x)), sample.Must(part.Solve(t.Context(), x))
		require.Equal(t, fmt.Sprint(want.Status, want.Renaming, want.Extend), fmt.Sprint(got.Status, got.Renaming, got.Extend), "seed %d", seed)
		if got.Status == OutsideAlphabet {
			outside++
		}
	}
	assert.Greater(t, outside, 100)
}

func TestExtendKeepsToTheLimitOnClauses(t *testing.T) {
	alphabet := sample.Letters("a b c d")
	x := sample.Must(nf.Parse(nf.Word, "a |x |y x y b c d"))
	y := sample.Must(nf.Parse(nf.Word, "b c |x |y x y a d"))
	_, err := Options{MaxClauses: 5}.Extend(t.Context(), alphabet, x, y)
	var limit *nf.LimitError
	require.ErrorAs(t, err, &limit)
	assert.Equal(t, []any{nf.Clauses, 5}, []any{limit.Resource, limit.Max})
	assert.NotEmpty(t, sample.Must(Extend(t.Context(), alphabet, x, y)))
}
