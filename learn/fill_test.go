package learn_test

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/barsat/barsat/automata"
	"github.com/barsat/barsat/internal/testkit/sample"
	"github.com/barsat/barsat/learn"
)

// withinNames returns the part of a system that has at most so many live names.
func withinNames(t *testing.T, system *automata.Automaton, names int) *automata.Automaton {
	return sample.Must(learn.WithinNames(t.Context(), system, names, 0))
}

// The hypothesis is right on all that has fewer live names than the system holds.
func TestAMissingNameIsFound(t *testing.T) {
	for _, name := range []string{"savepoints", "stack", "fifo", "sessions"} {
		p := programs(5)[name]
		system := p.automaton()
		h := withinNames(t, system, 4)
		for seed := range uint64(2) {
			o := learn.Options{Constants: p.actions, MaxNames: 5, Seed: seed}
			v, err := learn.Tested(learn.Func(p.accepts), learn.Testing{Depth: -1, RandomTests: 400}).Check(t.Context(),
				learn.Question{Hypothesis: h, Ask: learn.Func(p.accepts), Options: o})
			require.NoError(t, err)
			assert.True(t, v.In, name)
		}
	}
}

func TestValuesThatAreUsedOnlyWhenAllAreThereAreFound(t *testing.T) {
	for system, h := range map[string]string{
		"(add |a add |b add |c add |d flush a b c d)*":                 "∅",
		"(add |a add |b add |c add |d (take d take c take b take a)?)": "add |a add |a add |a add |a",
		"add |a |b add |c |d take a b take c d":                        "∅",
		"(add |a flush take a)*":                                       "ε",
		"add |a |b |c |d (take a + take b + take c + take d)*":         "add |a |b |c |d ((take a + take b + take c)* + (take a + take b + take d)* + (take a + take c + take d)* + (take b + take c + take d)*)",
	} {
		o := learn.Options{Constants: []string{"add", "flush", "take"}, MaxNames: 4}
		v := verdictOn(t, barFile("regex: "+h), barFile("regex: "+system), o, learn.Testing{Depth: -1, RandomTests: 4000})
		assert.True(t, v.In, system)
	}
}

func TestCoverageSaysHowManyNamesWereLive(t *testing.T) {
	p := programs(1)["fifo"]
	for tests, want := range map[int]int{-1: 0, 4000: 9} {
		v := verdictOn(t, p.automaton(), p.automaton(), learn.Options{Constants: p.actions, MaxNames: 9}, learn.Testing{Depth: -1, RandomTests: tests})
		assert.Equal(t, want, v.Coverage.Names)
		assert.GreaterOrEqual(t, v.Coverage.Length, 2*want)
	}
}
