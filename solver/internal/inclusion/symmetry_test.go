package inclusion_test

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/barsat/barsat/automata"
	"github.com/barsat/barsat/internal/limits/quota"
	"github.com/barsat/barsat/internal/numbered/closure"
	"github.com/barsat/barsat/internal/numbered/table"
	"github.com/barsat/barsat/internal/testkit/sample"
	"github.com/barsat/barsat/internal/testkit/targets"
	"github.com/barsat/barsat/nf"
	"github.com/barsat/barsat/solver/internal/inclusion"
)

func compile(t *testing.T, a *automata.Automaton) *closure.Machine {
	t.Helper()
	v := closure.NewVocabulary()
	v.TrackBound(a.Labels())
	return sample.Must(closure.New(table.Table(a.Table()), a.Labels(), v, quota.New(t.Context(), 0)))
}

func TestBreakSymmetryUndoesAClosure(t *testing.T) {
	stack := targets.Stack.Automaton(5)
	closed := compile(t, sample.Must(stack.Closure(t.Context(), nf.Alphabet{}, 0)))
	require.Greater(t, len(closed.Rules), 1000)
	broken := closed.BreakSymmetry(quota.New(t.Context(), 0))
	assert.Less(t, len(broken.Rules), len(closed.Rules)/4)
}

// The judge is the explicit closure, which knows nothing of symmetry.
func TestBreakSymmetryKeepsTheBarLanguage(t *testing.T) {
	alphabet := sample.Letters("a |a b |b")
	for _, k := range sample.Kinds {
		t.Run(k.String(), func(t *testing.T) {
			shrunk := 0
			for seed := range 250 {
				r := sample.Rand(seed)
				a := sample.Automaton(r, k, alphabet, 2+seed%2)
				if k != nf.Tree && seed%2 == 0 {
					a = sample.Must(a.Closure(t.Context(), alphabet, 0))
				}
				m, meter := compile(t, a), quota.New(t.Context(), 0)
				if seed%5 == 0 {
					meter.Allow(int64(r.IntN(200))) // it may stop at any point
				}
				broken := m.BreakSymmetry(meter)
				if broken == m {
					continue
				}
				shrunk++
				kept := sample.Must(automata.New(automata.Table(broken.Table()), automata.Names{Labels: a.Labels()}))
				closed := sample.Must(kept.Closure(t.Context(), alphabet, 0))
				left, right, err := inclusion.Compile(a, closed, true, quota.New(t.Context(), 0))
				require.NoError(t, err)
				require.Nil(t, sample.Must(inclusion.Decide(t.Context(), left, right, inclusion.Options{})), "seed %d", seed)
			}
			assert.Greater(t, shrunk, 5)
		})
	}
}
