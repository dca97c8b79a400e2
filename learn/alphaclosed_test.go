package learn

import (
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/barsat/barsat/automata/format"
	"github.com/barsat/barsat/internal/testkit/sample"
	"github.com/barsat/barsat/internal/testkit/targets"
	"github.com/barsat/barsat/nf"
	"github.com/barsat/barsat/solver"
)

func TestEquivAlphaClosedAgreesWithEquiv(t *testing.T) {
	equivalent := 0
	for seed := range 200 {
		r := sample.Rand(seed)
		target := sample.Automaton(r, nf.Lasso, sample.Alphabet(r, 2), 2)
		h := sample.Automaton(r, nf.Lasso, sample.Alphabet(r, 2), 2)
		if seed%4 == 0 {
			h = target
		}
		if seed%8 < 4 {
			h = sample.Must(h.Closure(t.Context(), nf.Alphabet{}, 0))
		}
		d := sample.Must(equivAlphaClosed(t.Context(), target, h, solver.Options{}))
		require.Equal(t, sample.Must(solver.Equiv(t.Context(), target, h, solver.Options{})) == nil, d == nil, "seed %d", seed)
		if d == nil {
			equivalent++
			continue
		}
		require.Equal(t, d.InFirst, sample.Must(solver.New(target, solver.Options{}).Accepts(t.Context(), d.Input)), "seed %d", seed)
		require.Equal(t, !d.InFirst, sample.Must(solver.New(h, solver.Options{}).Accepts(t.Context(), d.Input)), "seed %d", seed)
	}
	require.InDelta(t, 100, equivalent, 60)
}

// Unless its hypotheses are α-closed, the teacher needs over a minute for this target.
func TestALargeBuchiHypothesisIsAlphaClosed(t *testing.T) {
	const text = "kind: buchi\nalphabet: a |a b |b\ninitial: p\nfinal: q\np a, |a, b -> p\np b, |b -> q\nq |a, b -> q\nq |b -> p"
	target := sample.Must(format.Parse([]byte(text), format.Options{})).Automaton
	r, err := Learn(t.Context(), Target(target), Options{Alphabet: target.Alphabet()})
	require.NoError(t, err)
	require.True(t, r.Exact)
	for _, x := range sample.Every(nf.Lasso, target.Alphabet(), 4) {
		require.Equal(t, sample.Must(solver.New(target, solver.Options{}).Accepts(t.Context(), x)), sample.Must(r.Automaton.Accepts(t.Context(), x)), "%v", x)
	}
}

func TestRenamingOneBinderKeepsTheBarLanguage(t *testing.T) {
	grown := 0
	for seed := range 200 {
		h := sample.Automaton(sample.Rand(seed), nf.Lasso, sample.Letters("a |a b |b"), 3).Trim()
		renamed := sample.Must(renamedOnce(h, "a", "b"))
		require.Nil(t, sample.Must(solver.Subset(t.Context(), renamed, h, solver.Options{})), "seed %d", seed)
		if sample.Must(solver.Subset(t.Context(), renamed, h, literally(solver.Options{}))) != nil {
			grown++
		}
	}
	require.Greater(t, grown, 20)
}

func TestOnlySessionsDieInAnyOrder(t *testing.T) {
	require.True(t, diesInAnyOrder(targets.Sessions.Automaton(3)))
	for _, family := range []targets.Family{targets.FIFO, targets.Queue, targets.Stack} {
		require.False(t, diesInAnyOrder(family.Automaton(4)))
	}
}
