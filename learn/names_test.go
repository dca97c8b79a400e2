package learn_test

import (
	"fmt"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/barsat/barsat/automata"
	"github.com/barsat/barsat/internal/testkit/sample"
	"github.com/barsat/barsat/internal/testkit/targets"
	"github.com/barsat/barsat/learn"
	"github.com/barsat/barsat/nf"
)

// closedTerms accepts the closed λ-terms that have at most so many variables free in any
// subterm. A state is the set of those, as bits.
func closedTerms(names int) *automata.Automaton {
	b := automata.Builder{Kind: nf.Tree}
	b.Start("0")
	for free := range 1 << names {
		for i := range names {
			b.Rule(fmt.Sprint(free&^(1<<i)), fmt.Sprintf("|x%d.lam", i), fmt.Sprint(free))
			if free == 1<<i {
				b.Rule(fmt.Sprint(free), fmt.Sprintf("x%d.var", i))
			}
		}
		for other := range 1 << names {
			b.Rule(fmt.Sprint(free|other), "_.app", fmt.Sprint(free), fmt.Sprint(other))
		}
	}
	return sample.Must(b.Automaton())
}

// requests accepts the lassos in which at most so many requests are open at once, and infinitely often none is.
func requests(names int) *automata.Automaton {
	b := automata.Builder{Kind: nf.Lasso}
	b.Start("0")
	b.Accept("0")
	for open := range 1 << names {
		for i := range names {
			action, letter := "grant", fmt.Sprint("x", i)
			if open>>i&1 == 0 {
				action, letter = "request", "|"+letter
			}
			b.Rule(fmt.Sprint(open), action, fmt.Sprint(open, action))
			b.Rule(fmt.Sprint(open, action), letter, fmt.Sprint(open^1<<i))
		}
	}
	return sample.Must(b.Automaton())
}

// BenchmarkManyNames learns targets whose values die in any order.
func BenchmarkManyNames(b *testing.B) {
	for _, c := range []struct {
		name      string
		target    *automata.Automaton
		constants []string
	}{
		{"sessions8", targets.Sessions.Automaton(8), targets.Sessions.Constants},
		{"requests6", requests(6), []string{"request", "grant"}},
		{"terms5", closedTerms(5), []string{"_"}},
	} {
		b.Run(c.name, func(b *testing.B) {
			for b.Loop() {
				r, err := learn.Learn(b.Context(), learn.Target(c.target), learn.Options{Constants: c.constants})
				require.NoError(b, err)
				reportCounts(b, r)
			}
		})
	}
}

func TestValuesThatDieInAnyOrderNeedNoLargeComparison(t *testing.T) {
	o := learn.Options{Constants: targets.Sessions.Constants}
	o.Solver.MaxStates = 10_000
	r, err := learn.Learn(t.Context(), learn.Target(targets.Sessions.Automaton(6)), o)
	require.NoError(t, err)
	require.True(t, r.Exact)
}
