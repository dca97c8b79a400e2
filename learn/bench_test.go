package learn_test

import (
	"fmt"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/barsat/barsat/internal/testkit/targets"
	"github.com/barsat/barsat/learn"
)

type benchTarget struct {
	targets.Family
	capacity int
}

func (c benchTarget) run(b *testing.B, name string, o learn.Options) {
	b.Run(fmt.Sprint(name, c.Name, c.capacity), func(b *testing.B) {
		for b.Loop() {
			r, err := learn.Learn(b.Context(), learn.Target(c.Automaton(c.capacity)), o)
			require.NoError(b, err)
			reportCounts(b, r)
		}
	})
}

func reportCounts(b *testing.B, r learn.Result) {
	b.ReportMetric(float64(r.MembershipQueries), "membership")
	b.ReportMetric(float64(r.EquivalenceQueries), "equivalence")
	b.ReportMetric(float64(r.Automaton.States()), "states")
}

// BenchmarkQueries gives the table of queries in docs/reference/learning.md.
func BenchmarkQueries(b *testing.B) {
	for _, c := range []benchTarget{{targets.FIFO, 3}, {targets.FIFO, 5}, {targets.Stack, 5}, {targets.Queue, 3}, {targets.Sessions, 3}} {
		alphabet := c.Automaton(c.capacity).Alphabet()
		c.run(b, "plain/", learn.Options{Alphabet: alphabet, Plain: true})
		for _, l := range wordLearners {
			c.run(b, l.name+"/", learn.Options{Algorithm: l.new, Alphabet: alphabet, Constants: c.Constants})
		}
	}
}

// BenchmarkLarge learns larger targets from an empty alphabet.
func BenchmarkLarge(b *testing.B) {
	for _, c := range []benchTarget{{targets.FIFO, 6}, {targets.Stack, 7}, {targets.Queue, 4}, {targets.Sessions, 4}} {
		c.run(b, "", learn.Options{Constants: c.Constants})
	}
}
