package alpha

import (
	"cmp"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/barsat/barsat/automata"
	"github.com/barsat/barsat/internal/testkit/sample"
	"github.com/barsat/barsat/nf"
	"github.com/barsat/barsat/solver"
)

// Random DFAs are seldom α-closed, so it takes closures, with one rule changed in most.
func TestSplitAgreesWithTheClosure(t *testing.T) {
	ctx, count := t.Context(), map[bool]int{}
	for seed := range 2000 {
		r := sample.Rand(seed)
		a := sample.Automaton(r, nf.Word, sample.Alphabet(r, 3), 2)
		a, err := sample.Must(a.Closure(ctx, nf.Alphabet{}, 0)).Minimize(ctx, 30)
		if err != nil {
			continue // too large to be quick
		}
		table, labels := a.Table(), sample.Labels(nf.Word, a.Alphabet())
		table.Rules = slices.Clone(table.Rules)
		for i, rule := range table.Rules {
			table.Rules[i].Label = slices.Index(labels, a.Labels()[rule.Label])
		}
		if len(table.Rules) > 0 && seed%4 > 0 {
			table.Rules[r.IntN(len(table.Rules))].To = []int{r.IntN(table.States)}
		}
		h := sample.Must(automata.New(table, automata.Names{Labels: labels}))
		missing := sample.Must(solver.Subset(ctx, sample.Must(h.Closure(ctx, nf.Alphabet{}, 0)), h, solver.Options{Semantics: solver.Literal}))

		d, ok := NewDFA(table, labels)
		require.True(t, ok)
		pairs := sample.Must(d.Splits(ctx, 3))
		require.Equal(t, missing == nil, pairs == nil, "seed %d", seed)
		require.LessOrEqual(t, len(pairs), 3)
		count[pairs == nil]++
		word := func(numbers []int) nf.Input {
			var letters []nf.Label
			for _, n := range numbers {
				letters = append(letters, labels[n])
			}
			return sample.Must(nf.New(nf.Word, letters, 0))
		}
		for _, pair := range pairs {
			x, y := word(pair.Accepted), word(pair.Rejected)
			require.Equal(t, nf.Normal(x), nf.Normal(y))
			require.True(t, sample.Must(h.Accepts(ctx, x)))
			require.False(t, sample.Must(h.Accepts(ctx, y)))
		}
	}
	assert.Greater(t, min(count[true], count[false]), 50)
}

func TestKeysAgreeWithNormalForms(t *testing.T) {
	alphabet := sample.Letters("k |a a |b b |c")
	labels := sample.Labels(nf.Word, alphabet)
	coder := NewCoder(labels)
	normalOf, keyOf := map[string]string{}, map[string]string{}
	for _, x := range sample.Every(nf.Word, alphabet, 5) {
		var word []int
		for _, l := range x.All() {
			word = append(word, slices.Index(labels, l))
		}
		key, unbound := coder.AppendKey(nil, word)
		require.Equal(t, slices.Contains(x.Free(), "a") || slices.Contains(x.Free(), "b"), unbound, "%v", x)
		normal := nf.Normal(x)
		require.Equal(t, cmp.Or(normalOf[string(key)], normal), normal, "%v", x)
		require.Equal(t, cmp.Or(keyOf[normal], string(key)), string(key), "%v", x)
		normalOf[string(key)] = normal
		keyOf[normal] = string(key)
	}
}

func TestOnlySoundDeterministicTablesAreDFAs(t *testing.T) {
	for _, table := range []automata.Table{
		{States: 2, Start: []int{0, 1}},
		{States: 1, Start: []int{0}, Kind: nf.Lasso},
		{States: 1, Start: []int{0}, Rules: []automata.Rule{{To: []int{1}}}},
		{States: 2, Start: []int{0}, Rules: []automata.Rule{{To: []int{0}}, {To: []int{1}}}},
	} {
		_, ok := NewDFA(table, make([]nf.Label, 1))
		assert.False(t, ok, "%v", table)
	}
}
