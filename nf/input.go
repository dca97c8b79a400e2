package nf

import (
	"errors"
	"fmt"
	"iter"
	"unicode/utf8"

	"github.com/barsat/barsat/internal/text/lex"
)

// A Kind is the shape of an input, and of the automata that read it.
type Kind uint8

// The kinds.
const (
	Word  Kind = iota // a finite word, read by an NFA
	Lasso             // an infinite word stem loop^ω, read by a Büchi automaton
	Tree              // a finite tree, read by a tree automaton
)

// String returns "word", "lasso" or "tree".
func (k Kind) String() string {
	if k > Tree {
		return fmt.Sprintf("Kind(%d)", uint8(k))
	}
	return [...]string{"word", "lasso", "tree"}[k]
}

// An Input is an immutable bar word, lasso or tree. The zero Input is the empty word.
type Input struct {
	kind    Kind
	stem    int    // for a lasso
	letters []code // one for each place
	names   []string
	nodes   []node // for a tree, one for each place
	symbols []symbol
}

// A code is a letter: an index into Input.names, and a bit for the bar.
type code int32

func (c code) name() int32 { return int32(c >> 1) }
func (c code) bar() bool   { return c&1 == 1 }

func letterCode(name int32, bar bool) code {
	if bar {
		return code(name<<1 | 1)
	}
	return code(name << 1)
}

type node struct{ symbol, end int32 }

type symbol struct {
	name  string
	arity int
}

// New returns the input with these labels. For a lasso, the first stem labels
// are the stem and the rest are the loop; the other kinds ignore stem. For a
// tree, the labels are its nodes in preorder, each with a symbol.
func New(k Kind, labels []Label, stem int) (Input, error) {
	switch {
	case k > Tree:
		return Input{}, fmt.Errorf("%v is no kind of input", k)
	case len(labels) > MaxPlaces:
		return Input{}, tooLong("the input")
	case k == Lasso && (stem < 0 || stem >= len(labels)):
		return Input{}, fmt.Errorf("a lasso of %d letters cannot have a stem of %d: its loop needs a letter", len(labels), stem)
	}
	b := newBuilder(k, len(labels))
	if k == Lasso {
		b.stem = stem
	}
	for p, l := range labels {
		switch {
		case !utf8.ValidString(l.Name) || !utf8.ValidString(l.Symbol):
			return Input{}, fmt.Errorf("label %d is not UTF-8", p)
		case k == Tree && (l.Symbol == "" || l.Arity < 0):
			return Input{}, fmt.Errorf("label %d: a tree node needs a symbol, and an arity of 0 or more", p)
		case k != Tree && (l.Symbol != "" || l.Arity != 0):
			return Input{}, fmt.Errorf("label %d: only a tree has symbols and arities", p)
		}
		b.add(lex.Canonical(l.Name), l.Bar)
		if k == Tree {
			b.nodes = append(b.nodes, node{symbol: b.symbol(lex.Canonical(l.Symbol), l.Arity)})
		}
	}
	if k == Tree && !b.measureSubtrees() {
		return Input{}, errors.New("the labels' arities do not make exactly one tree")
	}
	return b.Input, nil
}

// Kind returns the kind of x.
func (x Input) Kind() Kind { return x.kind }

// Len returns the number of places: letters, those of stem and loop together, or nodes.
func (x Input) Len() int { return len(x.letters) }

// Stem returns the length of a lasso's stem, which is the first place of its
// loop. For the other kinds it is 0.
func (x Input) Stem() int { return x.stem }

// At returns the label at place p. The places of a lasso go on round its loop
// for ever.
func (x Input) At(p int) Label {
	c := x.letters[x.wrap(p)]
	l := Label{Letter: Letter{x.names[c.name()], c.bar()}}
	if x.kind == Tree {
		s := x.symbols[x.nodes[p].symbol]
		l.Symbol, l.Arity = s.name, s.arity
	}
	return l
}

func (x *Input) wrap(p int) int {
	if n := len(x.letters); p >= n && x.kind == Lasso {
		return x.stem + (p-x.stem)%(n-x.stem)
	}
	return p
}

// All yields each place with its label, in order.
func (x Input) All() iter.Seq2[int, Label] {
	return func(yield func(int, Label) bool) {
		for p := range x.letters {
			if !yield(p, x.At(p)) {
				return
			}
		}
	}
}

// End returns the place after the last one in the scope of p: after its
// subtree, or Len for words and lassos. A node's first child is p+1, and each
// other child is at the End of the one before.
func (x Input) End(p int) int {
	if x.kind == Tree {
		return int(x.nodes[p].end)
	}
	return len(x.letters)
}

// Cut reads stem+loop letters from the start of a word or lasso, going round
// the loop as needed, and returns them as a lasso or, if loop is 0, as a word.
// It unrolls a lasso, and takes its prefixes.
func (x Input) Cut(stem, loop int) (Input, error) {
	switch {
	case x.kind == Tree || stem < 0 || loop < 0:
		return Input{}, fmt.Errorf("cannot cut a %v at %d and %d", x.kind, stem, loop)
	case stem > MaxPlaces || loop > MaxPlaces-stem:
		return Input{}, tooLong("the unrolled lasso")
	case x.kind == Word && stem+loop > x.Len():
		return Input{}, fmt.Errorf("cannot cut %d letters from a word of %d", stem+loop, x.Len())
	}
	y := x.prefix(stem + loop)
	if loop > 0 {
		y.kind = Lasso
		y.stem = stem
	}
	return y, nil
}

// prefix returns the word of the first n letters.
func (x Input) prefix(n int) Input {
	if n <= x.Len() {
		return Input{letters: x.letters[:n:n], names: x.names}
	}
	letters := append(make([]code, 0, n), x.letters...)
	for len(letters) < n {
		letters = append(letters, letters[len(letters)-x.Len()+x.stem])
	}
	return Input{letters: letters, names: x.names}
}

// Rename returns x with name(p) at each place p, and the same bars and shape.
// The result is α-equivalent to x only if the names respect its [Binding]. A nil
// function keeps every name.
func (x Input) Rename(name func(p int) string) Input {
	if name == nil {
		return x
	}
	b := newBuilder(Word, x.Len()) // for its letters alone
	for p, c := range x.letters {
		b.add(lex.Canonical(name(p)), c.bar())
	}
	x.letters = b.letters
	x.names = b.names
	return x
}
