package dfta_test

import (
	"context"
	"fmt"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/barsat/barsat/internal/testkit/sample"
	"github.com/barsat/barsat/learn/dfta"
	"github.com/barsat/barsat/learn/mat"
	"github.com/barsat/barsat/nf"
)

// Learning random automata is tested in package learn.

func task(arity []int, member func(preorder []int) bool) mat.Task {
	return mat.Task{Kind: nf.Tree, Arity: arity, Member: func(_ context.Context, terms []mat.Term) (in []bool, _ error) {
		for _, t := range terms {
			in = append(in, member(t.Labels))
		}
		return in, nil
	}}
}

// The language is the one tree f(c, d).
func ExampleNew() {
	const c, d, f = 0, 1, 2
	ctx, only := context.Background(), []int{f, c, d}
	l, _ := dfta.New(task([]int{c: 0, d: 0, f: 2}, func(tree []int) bool { return slices.Equal(tree, only) }))
	if err := l.Refine(ctx, mat.Term{Labels: only}); err != nil {
		fmt.Println(err)
	}
	h, _ := l.Hypothesis(ctx)
	fmt.Println(h.States, "states and", len(h.Rules), "rules")
	// Output: 3 states and 3 rules
}

func TestNoConstantMeansNoTrees(t *testing.T) {
	l := sample.Must(dfta.New(task([]int{1, 2}, nil)))
	assert.Zero(t, sample.Must(l.Hypothesis(t.Context())).States)
}

func TestWideRulesWaitForCounterexamples(t *testing.T) {
	// A root over 12 different leaves: trying every rule would take 13^12 queries.
	only, queries := []int{12, 0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11}, 0
	l := sample.Must(dfta.New(task(append(make([]int, 12), 12), func(tree []int) bool {
		queries++
		return slices.Equal(tree, only)
	})))
	require.NoError(t, l.Refine(t.Context(), mat.Term{Labels: only}))
	h := sample.Must(l.Hypothesis(t.Context()))
	assert.Equal(t, 13, h.States)
	assert.Len(t, h.Rules, 13)
	assert.Less(t, queries, 100_000)
}

func TestLongCounterexamplesAreCutDown(t *testing.T) {
	// The language is the chains over an even number of nodes.
	queries := 0
	l := sample.Must(dfta.New(task([]int{0, 1}, func(tree []int) bool {
		queries++
		return len(tree)%2 == 0
	})))
	require.NoError(t, l.Refine(t.Context(), mat.Term{Labels: append(slices.Repeat([]int{1}, 99_999), 0)}))
	assert.Equal(t, 2, sample.Must(l.Hypothesis(t.Context())).States)
	assert.Less(t, queries, 60)
}

func TestAFalseCounterexampleIsAnError(t *testing.T) {
	l := sample.Must(dfta.New(task([]int{0}, func([]int) bool { return true })))
	require.NoError(t, l.Refine(t.Context(), mat.Term{Labels: []int{0}}))
	assert.ErrorIs(t, l.Refine(t.Context(), mat.Term{Labels: []int{0}}), mat.ErrNoCounterexample)
}
