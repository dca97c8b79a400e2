package targets_test

import (
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/barsat/barsat/automata/format"
	"github.com/barsat/barsat/internal/testkit/naive"
	"github.com/barsat/barsat/internal/testkit/sample"
	"github.com/barsat/barsat/internal/testkit/targets"
	"github.com/barsat/barsat/nf"
	"github.com/barsat/barsat/solver"
)

func TestFamiliesAgreeWithTheirFiles(t *testing.T) {
	for name, c := range map[string]struct {
		targets.Family
		capacity int
	}{"fifo2": {targets.FIFO, 2}, "stack3": {targets.Stack, 3}, "sessions2": {targets.Sessions, 2}} {
		f := sample.Must(format.ReadFile("../../../testdata/"+name+".bar", format.Options{}))
		assert.Nil(t, sample.Must(solver.Equiv(t.Context(), f.Automaton, c.Automaton(c.capacity), solver.Options{})), name)
	}
}

func TestAQueueTakesOnlyValuesThatItHolds(t *testing.T) {
	for text, want := range map[string]bool{
		"put |x put x get x put |y get x get y": true,
		"put |x get x put x":                    false,
		"put |x put x put x":                    false,
		"put |x put |y get y":                   false,
	} {
		assert.Equal(t, want, naive.Accepts(targets.Queue.Automaton(2), sample.Must(nf.Parse(nf.Word, text))), text)
	}
}
