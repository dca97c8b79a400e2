package data

import (
	"strconv"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/barsat/barsat/internal/testkit/sample"
	"github.com/barsat/barsat/internal/testkit/targets"
	"github.com/barsat/barsat/nf"
)

func TestNewNamesTakeNoMoreMemory(t *testing.T) {
	r := sample.Must(NewModel(t.Context(), targets.FIFO.Automaton(3), Local, 0)).NewReader(t.Context())
	read := func(names ...string) {
		for _, name := range names {
			require.True(t, sample.Must(r.Step(name)))
		}
	}
	read("put", "0")
	early := 0
	for i := range 5000 {
		if read("put", strconv.Itoa(i+1), "get", strconv.Itoa(i)); i == 100 {
			early = r.size()
		}
	}
	assert.Equal(t, early, r.size())
	assert.LessOrEqual(t, len(r.name), 8)
	assert.Len(t, r.number, 3, "put, get and the value in the queue")
}

func TestEmptyingTheCacheChangesNothing(t *testing.T) {
	for seed := range 200 {
		rand := sample.Rand(seed)
		m := sample.Must(NewModel(t.Context(), sample.Automaton(rand, nf.Word, sample.Alphabet(rand, 3), 4), Local, 0))
		cached, forgetful := m.NewReader(t.Context()), m.NewReader(t.Context())
		for _, l := range sample.Input(rand, nf.Word, sample.Letters("a b x y z"), 40).All() {
			forgetful.limit = 0
			require.Equal(t, sample.Must(cached.Step(l.Name)), sample.Must(forgetful.Step(l.Name)), "seed %d", seed)
			require.Equal(t, cached.Accepting(), forgetful.Accepting(), "seed %d", seed)
		}
	}
}
