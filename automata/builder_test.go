package automata_test

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/barsat/barsat/automata"
	"github.com/barsat/barsat/internal/testkit/sample"
	"github.com/barsat/barsat/nf"
)

func TestBuilderNumbersInOrderOfFirstUse(t *testing.T) {
	var b automata.Builder
	b.States("é", "p")
	b.Letters("|b")
	b.Start("p")
	b.Rule("p", "a", "e\u0301")
	b.Rule("p", `"a"`, "q")
	b.Rule("q", `|"user 7"`, "p")
	a, err := b.Automaton()
	require.NoError(t, err)
	assert.Equal(t, `|b a |"user 7"`, a.Alphabet().String())
	assert.Equal(t, automata.Table{States: 3, Start: []int{1}, Rules: []automata.Rule{
		{From: 1, Label: 0, To: []int{0}}, {From: 1, Label: 0, To: []int{2}}, {From: 2, Label: 1, To: []int{1}},
	}}, a.Table())
}

func TestBuilderOfTrees(t *testing.T) {
	b := automata.Builder{Kind: nf.Tree}
	b.Start("root")
	b.Rule("root", "|a.f", "use", "other")
	b.Rule("use", "a.c")
	b.Rule("other", "c")
	a := sample.Must(b.Automaton())
	for text, want := range map[string]bool{"|a.f(a.c, c)": true, "|a.f(c, a.c)": false} {
		assert.Equal(t, want, sample.Must(a.Accepts(t.Context(), sample.Must(nf.Parse(nf.Tree, text)))), text)
	}
}

func TestBuilderReportsItsFirstFault(t *testing.T) {
	for want, fault := range map[string]func(*automata.Builder){
		`label "a b": expected one label, found 2`: func(b *automata.Builder) { b.Rule("p", "a b", "q") },
		`label "": expected one label, found 0`:    func(b *automata.Builder) { b.Letters("") },
		`label "||a": 1:2: expected a name`:        func(b *automata.Builder) { b.Rule("p", "||a", "q") },
		"from p by a has 0 targets":                func(b *automata.Builder) { b.Rule("p", "a") },
	} {
		var b automata.Builder
		b.Start("p")
		fault(&b)
		b.Rule("p", "(", "q")
		_, err := b.Automaton()
		assert.ErrorContains(t, err, want)
	}
}
