package automata_test

import (
	"context"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/barsat/barsat/automata"
	"github.com/barsat/barsat/automata/format"
	"github.com/barsat/barsat/internal/testkit/sample"
	"github.com/barsat/barsat/nf"
)

func TestAPrintedAutomatonReadsBack(t *testing.T) {
	letters := sample.Letters(`|a a "x y" "|a"`)
	for _, k := range sample.Kinds {
		for seed := range 20 {
			a := sample.Automaton(sample.Rand(seed), k, letters, 3)
			f, err := format.Parse([]byte(a.String()), format.Options{})
			require.NoError(t, err, "%v", a)
			for _, x := range sample.Every(k, letters, 2) {
				require.Equal(t, sample.Must(a.Accepts(t.Context(), x)), sample.Must(f.Automaton.Accepts(t.Context(), x)), "%v\n%v", a, x)
			}
		}
	}
}

func TestNilArgumentsGetErrors(t *testing.T) {
	var missing *automata.Automaton
	assert.Equal(t, "<nil>", missing.String())
	present := sample.Automaton(sample.Rand(1), nf.Word, sample.Letters("a"), 1)
	for want, c := range map[string]struct {
		a   *automata.Automaton
		ctx context.Context
	}{"the automaton is nil": {missing, t.Context()}, "the context is nil": {present, nil}} {
		_, err := c.a.Accepts(c.ctx, nf.Input{})
		assert.EqualError(t, err, want)
		_, err = c.a.Closure(c.ctx, nf.Alphabet{}, 0)
		assert.EqualError(t, err, want)
		_, err = c.a.Minimize(c.ctx, 0)
		assert.EqualError(t, err, want)
	}
}
