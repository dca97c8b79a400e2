package ra_test

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/barsat/barsat/automata/ra"
	"github.com/barsat/barsat/internal/testkit/machines"
	"github.com/barsat/barsat/internal/testkit/sample"
)

func TestTrimAndSimplifyKeepTheTraces(t *testing.T) {
	for seed := range 800 {
		rng := sample.Rand(seed)
		a := machines.Random(rng, anyShape(ra.Kind(seed%5/4), seed))
		trimmed, err := a.Trim(t.Context(), 0)
		require.NoError(t, err)
		for _, b := range []*ra.Automaton{a.Simplify(), trimmed} {
			_, err := ra.New(b.Definition())
			require.NoError(t, err)
			requireSameTraces(t, rng, a, b)
		}
	}
}

func TestSomeRunTakesEachLineThatTrimKeeps(t *testing.T) {
	for seed := range 200 {
		trimmed, err := machines.Random(sample.Rand(seed), anyShape(ra.Machine, seed)).Trim(t.Context(), 0)
		require.NoError(t, err)
		for line := range trimmed.Definition().Lines {
			d := trimmed.Definition().Clone()
			d.Lines[line].Output.Name = "marked"
			marked, err := ra.New(d)
			require.NoError(t, err)
			require.NotNil(t, machines.Difference(trimmed, marked, false), "line %d of\n%v", line, trimmed)
		}
	}
}

func TestTrim(t *testing.T) {
	a := machines.MustParse(`
		initial: p
		p          put(x) / ok              -> q(x, x, x)
		q(a, b, c) has(x) / no if x != a    -> q(a, b, x)
		q(a, b, c) has(a) / yes             -> q(a, b, a)
		q(a, b, c) get / odd if a != b      -> lost
		lost       get / odd                -> p`)
	trimmed, err := a.Trim(t.Context(), 0)
	require.NoError(t, err)
	assert.Equal(t, `kind: machine
inputs: put(_) has(_) get
initial: p

p  put(x) / ok -> q(x)

q(a)  has(a) / yes -> q(a)
q(a)  has(x) / no  -> q(a)
`, trimmed.String())
}
