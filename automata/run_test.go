package automata_test

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/barsat/barsat/automata"
	"github.com/barsat/barsat/internal/testkit/sample"
	"github.com/barsat/barsat/nf"
)

// someRun tries every sequence of states, and marks in visited those of the runs.
func someRun(a *automata.Automaton, x nf.Input, visited []bool) bool {
	run, found := make([]int, x.Len(), x.Len()+1), false
	if x.Kind() != nf.Tree {
		run = append(run, 0)
	}
	for i := 0; i < len(run); {
		if a.IsRun(x, run) {
			found = true
			for _, q := range run {
				visited[q] = true
			}
		}
		for i = 0; i < len(run); i++ {
			run[i] = (run[i] + 1) % a.States()
			if run[i] != 0 {
				break
			}
		}
	}
	return found
}

func TestAcceptsAndTrimAgreeWithAllRuns(t *testing.T) {
	letters := sample.Letters("a |a")
	for _, kind := range sample.Kinds {
		accepted, trimmed := 0, 0
		for seed := range 60 {
			states, size := 3, 3
			if kind == nf.Lasso {
				states, size = 2, 2
			}
			a := sample.Automaton(sample.Rand(seed), kind, letters, states)
			b, visited := a.Trim(), make([]bool, a.States())
			for _, x := range sample.Every(kind, letters, size) {
				y := x
				if turn := x.Len() - x.Stem(); kind == nf.Lasso { // two states close any run within this
					y = sample.Must(x.Cut(x.Stem()+turn, 2*turn))
				}
				want := someRun(a, y, visited)
				require.Equal(t, want, sample.Must(a.Accepts(t.Context(), x)), "seed %d: %v", seed, x)
				require.Equal(t, want, sample.Must(b.Accepts(t.Context(), x)), "seed %d, trimmed: %v", seed, x)
				if want {
					accepted++
				}
			}
			for q, useful := range a.Useful() {
				require.True(t, useful || !visited[q], "seed %d: a run visits state %d", seed, q)
			}
			trimmed += a.States() - b.States()
		}
		require.Greater(t, min(accepted, 10*trimmed), 50, "%v", kind)
	}
}

func TestTrimKeepsNamesAndOneInitialState(t *testing.T) {
	names := automata.Names{Labels: []nf.Label{{}}, States: []string{"lost", "start", "dead end", "goal"}}
	table := automata.Table{States: 4, Start: []int{1}, Accept: []int{0, 3}, Rules: []automata.Rule{
		{From: 0, To: []int{1}}, {From: 1, To: []int{2}}, {From: 1, To: []int{3}},
	}}
	a := sample.Must(automata.New(table, names)).Trim()
	assert.Equal(t, []any{2, "start", "goal"}, []any{a.States(), a.StateName(0), a.StateName(1)})

	table.Kind = nf.Lasso
	a = sample.Must(automata.New(table, names)).Trim()
	assert.Equal(t, []any{1, "start", 0}, []any{a.States(), a.StateName(0), len(a.Table().Rules)})
}

func TestNewRefusesFaults(t *testing.T) {
	one := []int{0}
	letter, leaf := []nf.Label{{}}, []nf.Label{{Symbol: "c"}}
	for want, c := range map[string]struct {
		automata.Table
		automata.Names
	}{
		"no initial state":    {automata.Table{States: 1}, automata.Names{}},
		"not among the 1 st":  {automata.Table{States: 1, Start: []int{1}}, automata.Names{}},
		"label 1 is not":      {automata.Table{States: 1, Start: one, Rules: []automata.Rule{{Label: 1, To: one}}}, automata.Names{Labels: letter}},
		"takes 0 states":      {automata.Table{Kind: nf.Tree, States: 1, Rules: []automata.Rule{{To: one}}}, automata.Names{Labels: leaf}},
		"go in Start":         {automata.Table{Kind: nf.Tree, States: 1, Accept: one}, automata.Names{}},
		"two arities":         {automata.Table{Kind: nf.Tree}, automata.Names{Labels: append(leaf, nf.Label{Symbol: "c", Arity: 1})}},
		"only tree labels":    {automata.Table{}, automata.Names{Labels: leaf}},
		"listed twice":        {automata.Table{}, automata.Names{Labels: []nf.Label{{}, {}}}},
		"two states are name": {automata.Table{States: 2, Start: one}, automata.Names{States: []string{"é", "e\u0301"}}},
	} {
		_, err := automata.New(c.Table, c.Names)
		assert.ErrorContains(t, err, want)
	}
}
