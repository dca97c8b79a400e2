// Package sample draws small random alphabets, inputs and automata for tests.
// One seed gives one sequence.
package sample

import (
	"math/rand/v2"

	"github.com/barsat/barsat/automata"
	"github.com/barsat/barsat/nf"
)

// Kinds lists every kind, for tests to range over.
var Kinds = []nf.Kind{nf.Word, nf.Lasso, nf.Tree}

// Symbols is the signature of all sampled trees; a symbol's index is its arity.
var Symbols = []string{"c", "g", "f"}

// Rand returns the random source for a seed.
func Rand(seed int) *rand.Rand { return rand.New(rand.NewPCG(uint64(seed), 0)) }

// Must returns v, and panics if err is not nil.
func Must[T any](v T, err error) T {
	if err != nil {
		panic(err)
	}
	return v
}

// Letters returns the alphabet that text spells.
func Letters(text string) nf.Alphabet { return Must(nf.Spaced.ParseAlphabet(text)) }

// Alphabet returns letters for one to so many names from a, b, c and so on.
// Some names get only one of their two letters.
func Alphabet(r *rand.Rand, names int) nf.Alphabet {
	var letters []nf.Letter
	for i := range 1 + r.IntN(names) {
		const lacksPlain, lacksBar, outcomes = 0, 1, 7
		name := string(rune('a' + i))
		outcome := r.IntN(outcomes)
		if outcome != lacksPlain {
			letters = append(letters, nf.Letter{Name: name})
		}
		if outcome != lacksBar {
			letters = append(letters, nf.Letter{Name: name, Bar: true})
		}
	}
	return nf.NewAlphabet(letters...)
}

// Labels returns every label of a kind over the alphabet.
func Labels(k nf.Kind, a nf.Alphabet) []nf.Label {
	var labels []nf.Label
	for _, l := range a.Letters() {
		if k != nf.Tree {
			labels = append(labels, nf.Label{Letter: l})
			continue
		}
		for arity, symbol := range Symbols {
			labels = append(labels, nf.Label{Letter: l, Symbol: symbol, Arity: arity})
		}
	}
	return labels
}

// Automaton returns a nondeterministic automaton with one to so many states.
func Automaton(r *rand.Rand, k nf.Kind, a nf.Alphabet, states int) *automata.Automaton {
	t := automata.Table{Kind: k, States: 1 + r.IntN(states)}
	some := func(n int) []int {
		qs := make([]int, n)
		for i := range qs {
			qs[i] = r.IntN(t.States)
		}
		return qs
	}
	t.Start = some(1 + r.IntN(2))
	if k != nf.Tree {
		t.Accept = some(1 + r.IntN(2))
	}
	labels := Labels(k, a)
	density := 0.25 + 0.5*r.Float64()
	for i, l := range labels {
		arity := 1
		if k == nf.Tree {
			arity = l.Arity
		}
		for range t.States * (1 + arity) {
			if r.Float64() < density {
				t.Rules = append(t.Rules, automata.Rule{From: r.IntN(t.States), Label: i, To: some(arity)})
			}
		}
	}
	return Must(automata.New(t, automata.Names{Labels: labels, Alphabet: a}))
}

// Input returns an input of at most size places over an alphabet that is not empty.
func Input(r *rand.Rand, k nf.Kind, a nf.Alphabet, size int) nf.Input {
	letters := a.Letters()
	n := 1 + r.IntN(size)
	if k == nf.Word {
		n = r.IntN(size + 1)
	}
	labels := make([]nf.Label, n)
	open := 1 // subtrees still to draw
	for p := range labels {
		labels[p].Letter = letters[r.IntN(len(letters))]
		if k != nf.Tree {
			continue
		}
		open--
		left := n - p - 1
		least := 0
		if open == 0 && left > 0 {
			least = 1
		}
		arity := least + r.IntN(min(2, left-open)-least+1)
		labels[p].Symbol = Symbols[arity]
		labels[p].Arity = arity
		open += arity
	}
	return Must(nf.New(k, labels, r.IntN(max(n, 1))))
}

// Every returns all inputs of at most size places over the alphabet.
func Every(k nf.Kind, a nf.Alphabet, size int) []nf.Input {
	var all []nf.Input
	labels := Labels(k, a)
	var extend func(prefix []nf.Label)
	extend = func(prefix []nf.Label) {
		for stem := 0; stem == 0 || k == nf.Lasso && stem < len(prefix); stem++ {
			if x, err := nf.New(k, prefix, stem); err == nil {
				all = append(all, x)
			}
		}
		for _, l := range labels {
			if len(prefix) < size {
				extend(append(prefix, l))
			}
		}
	}
	extend(nil)
	return all
}
