// Package naive holds the paper's definitions as slow, direct code, for tests
// to judge the rest by. It uses nothing of nf but the inputs themselves.
package naive

import (
	"context"
	"fmt"
	"iter"
	"maps"
	"slices"

	"github.com/barsat/barsat/automata"
	"github.com/barsat/barsat/internal/testkit/sample"
	"github.com/barsat/barsat/nf"
)

// levels returns the De Bruijn normal form of the first n places.
func levels(x nf.Input, n int) []string {
	var out []string
	var read func(scope map[string]int, binders int)
	read = func(scope map[string]int, binders int) {
		if len(out) == n {
			return
		}
		l := x.At(len(out))
		if l.Bar {
			binders++
			scope = maps.Clone(scope)
			scope[l.Name] = binders
		}
		if level, bound := scope[l.Name]; bound {
			out = append(out, fmt.Sprint(level, l.Symbol, l.Arity))
		} else {
			out = append(out, fmt.Sprint(l, l.Arity, "free"))
		}
		for i := 0; i < l.Arity || x.Kind() != nf.Tree && i == 0; i++ {
			read(scope, binders)
		}
	}
	read(map[string]int{}, 0)
	return out
}

// Differ returns the first place where the normal forms of two inputs of one
// kind differ, or -1 if they are α-equivalent. Lassos get the paper's test, on
// prefixes of quadratic length.
func Differ(x, y nf.Input) int {
	m, n := x.Len(), y.Len()
	if x.Kind() == nf.Lasso {
		m = max(x.Stem(), y.Stem()) + 2*(m-x.Stem())*(n-y.Stem())
		n = m
	}
	a, b := levels(x, m), levels(y, n)
	for p := range max(m, n) {
		if p == min(m, n) || a[p] != b[p] {
			return p
		}
	}
	return -1
}

// Within reports whether all letters of x are in the alphabet.
func Within(x nf.Input, a nf.Alphabet) bool {
	for _, l := range x.All() {
		if !a.Has(l.Letter) {
			return false
		}
	}
	return true
}

// Renamings yields every α-equivalent input within the alphabet; of a lasso,
// those with its stem and loop lengths.
func Renamings(x nf.Input, a nf.Alphabet) iter.Seq[nf.Input] {
	return func(yield func(nf.Input) bool) {
		want := levels(x, x.Len())
		labels := make([]nf.Label, x.Len())
		for p, l := range x.All() {
			labels[p] = l
		}
		var extend func(p int) bool
		extend = func(p int) bool {
			y := sample.Must(nf.New(x.Kind(), labels, x.Stem()))
			switch {
			case !slices.Equal(levels(y, p), want[:p]):
				return true
			case p == x.Len():
				return Differ(x, y) >= 0 || yield(y)
			}
			for _, l := range a.Letters() {
				if l.Bar == labels[p].Bar {
					labels[p].Letter = l
					if !extend(p + 1) {
						return false
					}
				}
			}
			return true
		}
		extend(0)
	}
}

// Accepts reports whether h literally accepts one of the Renamings of x.
func Accepts(h *automata.Automaton, x nf.Input) bool {
	for y := range Renamings(x, h.Alphabet()) {
		if sample.Must(h.Accepts(context.Background(), y)) {
			return true
		}
	}
	return false
}

// Fits reports whether x has a renaming within the alphabet. Of a lasso it
// tries the stem and four turns.
func Fits(x nf.Input, a nf.Alphabet) bool {
	if x.Kind() == nf.Lasso {
		x = sample.Must(x.Cut(x.Stem()+4*(x.Len()-x.Stem()), 0))
	}
	for range Renamings(x, a) {
		return true
	}
	return false
}
