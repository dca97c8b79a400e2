package fdfa_test

import (
	"context"
	"fmt"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/barsat/barsat/automata"
	"github.com/barsat/barsat/internal/testkit/sample"
	"github.com/barsat/barsat/learn/fdfa"
	"github.com/barsat/barsat/learn/mat"
	"github.com/barsat/barsat/nf"
)

// Learning random automata is tested in package learn.

// task is about a language that depends on loops alone.
func task(labels int, member func(loop []int) bool) mat.Task {
	return mat.Task{Kind: nf.Lasso, Arity: make([]int, labels), Member: func(_ context.Context, terms []mat.Term) (in []bool, _ error) {
		for _, t := range terms {
			in = append(in, member(t.Labels[t.Stem:]))
		}
		return in, nil
	}}
}

// From some point on, always a.
func ExampleNew() {
	const a, b = 0, 1
	ctx := context.Background()
	l, _ := fdfa.New(task(2, func(loop []int) bool { return !slices.Contains(loop, b) }))
	for _, loop := range [][]int{{a}, {b}, {a, b}} {
		if err := l.Refine(ctx, mat.Term{Labels: loop}); err != nil {
			fmt.Println(err)
		}
	}
	h, _ := l.Hypothesis(ctx)
	fmt.Println(h.Start, h.Accept, h.Rules)
	// Output: [0] [1] [{0 0 [0]} {0 0 [1]} {0 1 [0]} {0 1 [1]} {1 0 [1]}]
}

// These have one residual, so the progress automaton has all the work.
func TestLanguagesOfLoops(t *testing.T) {
	pairs := func(loop []int) (found [3][3]bool) {
		for i, label := range loop {
			found[label][loop[(i+1)%len(loop)]] = true
		}
		return found
	}
	alphabet := sample.Letters("a b c")
	names := automata.Names{Labels: sample.Labels(nf.Lasso, alphabet)}
	var terms []mat.Term
	inputs := sample.Every(nf.Lasso, alphabet, 5)
	for _, x := range inputs {
		term := mat.Term{Stem: x.Stem()}
		for _, l := range x.All() {
			term.Labels = append(term.Labels, slices.Index(names.Labels, l))
		}
		terms = append(terms, term)
	}
	for name, member := range map[string]func([]int) bool{
		"parity":      func(loop []int) bool { return slices.Max(loop) != 1 },
		"generalised": func(loop []int) bool { return slices.Contains(loop, 0) && slices.Contains(loop, 1) },
		"Muller":      func(loop []int) bool { return len(slices.Compact(slices.Sorted(slices.Values(loop)))) == 2 },
		"Streett":     func(loop []int) bool { return !pairs(loop)[0][0] || pairs(loop)[1][2] },
		"Rabin":       func(loop []int) bool { return pairs(loop)[0][1] && !pairs(loop)[1][0] },
	} {
		t.Run(name, func(t *testing.T) {
			l := sample.Must(fdfa.New(task(3, member)))
			given := map[int]bool{}
			for {
				h := sample.Must(automata.New(sample.Must(l.Hypothesis(t.Context())), names))
				i := 0
				for i < len(terms) && sample.Must(h.Accepts(t.Context(), inputs[i])) == member(terms[i].Labels[terms[i].Stem:]) {
					i++
				}
				if i == len(terms) {
					return
				}
				require.False(t, given[i], "wrong again on %v", inputs[i])
				given[i] = true
				require.NoError(t, l.Refine(t.Context(), terms[i]))
			}
		})
	}
}

func TestAFalseCounterexampleIsAnError(t *testing.T) {
	l := sample.Must(fdfa.New(task(1, func([]int) bool { return true })))
	require.NoError(t, l.Refine(t.Context(), mat.Term{Labels: []int{0}}))
	assert.ErrorIs(t, l.Refine(t.Context(), mat.Term{Labels: []int{0, 0, 0}, Stem: 1}), mat.ErrNoCounterexample)
}
