package learn_test

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/barsat/barsat/automata"
	"github.com/barsat/barsat/internal/testkit/sample"
	"github.com/barsat/barsat/learn"
	"github.com/barsat/barsat/nf"
	"github.com/barsat/barsat/solver"
)

func bars(r learn.Result) int { return strings.Count(r.Automaton.Alphabet().String(), "|") }

// Binding a free name saves a letter, but may leave a bar letter too many.
func TestMaxNamesBoundsTheBarLetters(t *testing.T) {
	for _, regex := range []string{"b + b |x x + |x b x b", "b c + b c |x b x + b c |x c x", "b |b b + |x b x b b", "b c |b b c + b c |c b c"} {
		for _, o := range []learn.Options{{}, {Plain: true}, {Alphabet: sample.Letters("|b b")}} {
			o.MaxNames = 1
			r, err := learn.Learn(t.Context(), learn.Target(barFile("regex: "+regex)), o)
			require.NoError(t, err, regex)
			assert.Equal(t, 1, bars(r), "%s: %v", regex, r.Automaton.Alphabet())
			requireSameLanguage(t, barFile("regex: "+regex), r.Automaton, regex)
		}
	}
}

func TestRandomTargetsAreLearnedWithinMaxNames(t *testing.T) {
	within := sample.Letters("a b c |x x")
	accepts := func(a *automata.Automaton, x nf.Input) bool {
		return sample.Must(solver.New(a, solver.Options{}).Accepts(t.Context(), x))
	}
	for seed := range 45 {
		r, k := sample.Rand(seed), sample.Kinds[seed%3]
		target := sample.Automaton(r, k, sample.Alphabet(r, 2), 2)
		result, err := learn.Learn(t.Context(), learn.Target(target), learn.Options{MaxNames: 1, Plain: seed%2 == 0})
		require.NoError(t, err, seed)
		require.LessOrEqual(t, bars(result), 1, seed)
		for _, x := range sample.Every(k, target.Alphabet(), 2) {
			if nf.Fits(x, within) == nil {
				require.Equal(t, accepts(target, x), accepts(result.Automaton, x), "seed %d: %v", seed, x)
			}
		}
	}
}
