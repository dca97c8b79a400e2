package data

import (
	"slices"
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
		read("put", strconv.Itoa(i+1), "get", strconv.Itoa(i))
		if i == 100 {
			early = r.size()
		}
	}
	assert.Equal(t, early, r.size())
	assert.LessOrEqual(t, len(r.values.names), 3)
	assert.Equal(t, nameBytes+len("5000"), r.held, "the value in the queue")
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

func TestClonesReadAsIfAlone(t *testing.T) {
	for seed := range 200 {
		rand := sample.Rand(seed)
		freshness := []Freshness{Never, Local, Global}[seed%3]
		m := sample.Must(NewModel(t.Context(), sample.Automaton(rand, nf.Word, sample.Alphabet(rand, 3), 4), freshness, 0))
		start := m.NewReader(t.Context())
		clones := []*Reader{start.Clone(), start.Clone(), start.Clone()}
		alone := []*Reader{m.NewReader(t.Context()), m.NewReader(t.Context()), m.NewReader(t.Context())}
		for _, l := range sample.Input(rand, nf.Word, sample.Letters("a b x y z"), 40).All() {
			i := rand.IntN(len(clones))
			start.limit = 0
			names, binds := clones[i].Expected()
			alive := sample.Must(clones[i].Step(l.Name))
			require.Equal(t, sample.Must(alone[i].Step(l.Name)), alive, "seed %d", seed)
			require.Equal(t, alone[i].Accepting(), clones[i].Accepting(), "seed %d", seed)
			if freshness != Global {
				require.Equal(t, binds || slices.Contains(names, l.Name), alive, "seed %d", seed)
			}
			if !alive {
				clones[i].Close()
				clones[i] = start.Clone()
				alone[i] = m.NewReader(t.Context())
			}
		}
	}
}
