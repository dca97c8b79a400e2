package nf

import (
	"slices"
	"strings"

	"github.com/barsat/barsat/internal/text/lex"
)

// A Letter is a plain name a, which uses a, or a bar name |a, which binds it.
// Names are any UTF-8 text; barsat keeps them in Unicode form NFC. The bar is no
// part of the name: |a is Letter{Name: "a", Bar: true}.
type Letter struct {
	Name string
	Bar  bool
}

// String spells the letter as in inputs, with quotes if the name needs them.
func (l Letter) String() string {
	if l.Bar {
		return "|" + lex.Spell(l.Name, false)
	}
	return lex.Spell(l.Name, false)
}

// A Label is what stands at one place of an input. In words and lassos it is
// the letter alone.
type Label struct {
	Letter
	Symbol string // in a tree, the node's symbol
	Arity  int    // in a tree, the number of its children
}

// String returns the letter, or letter.symbol if the label has a symbol.
func (l Label) String() string {
	if l.Symbol == "" {
		return l.Letter.String()
	}
	return l.Letter.String() + "." + lex.Spell(l.Symbol, false)
}

// An Alphabet is an immutable, ordered set of letters. A name may have its
// plain letter in it, its bar letter, or both. The zero Alphabet is empty.
type Alphabet struct {
	letters []Letter
	has     map[Letter]bool
	bars    []string // the names with a bar letter; the first paired of them have a plain one too
	paired  int
	rank    map[string]int // a name's index in bars
}

// NewAlphabet returns the alphabet of these letters, in this order, without repeats.
func NewAlphabet(letters ...Letter) Alphabet {
	a := Alphabet{has: make(map[Letter]bool, len(letters)), rank: map[string]int{}}
	for _, l := range letters {
		l.Name = lex.Canonical(l.Name)
		if !a.has[l] {
			a.has[l] = true
			a.letters = append(a.letters, l)
		}
	}
	var unpaired []string
	for _, l := range a.letters {
		switch {
		case l.Bar && a.has[Letter{Name: l.Name}]:
			a.bars = append(a.bars, l.Name)
		case l.Bar:
			unpaired = append(unpaired, l.Name)
		}
	}
	a.paired = len(a.bars)
	a.bars = append(a.bars, unpaired...)
	for i, name := range a.bars {
		a.rank[name] = i
	}
	return a
}

// With returns the alphabet that has these letters too, after its own.
func (a Alphabet) With(letters ...Letter) Alphabet {
	if !slices.ContainsFunc(letters, func(l Letter) bool { return !a.has[l] }) {
		return a
	}
	return NewAlphabet(slices.Concat(a.letters, letters)...)
}

// Has reports whether l is in the alphabet.
func (a Alphabet) Has(l Letter) bool { return a.has[l] }

// Len returns the number of letters.
func (a Alphabet) Len() int { return len(a.letters) }

// Letters returns a copy of the letters, in order.
func (a Alphabet) Letters() []Letter { return slices.Clone(a.letters) }

// Bindable returns the names that have a bar letter, in the order in which [Fit]
// gives them to binders. The first paired of them have a plain letter too, so
// only they can serve a binder that is used.
func (a Alphabet) Bindable() (names []string, paired int) { return slices.Clone(a.bars), a.paired }

// String returns the letters, separated by spaces.
func (a Alphabet) String() string {
	spelled := make([]string, len(a.letters))
	for i, l := range a.letters {
		spelled[i] = l.String()
	}
	return strings.Join(spelled, " ")
}
