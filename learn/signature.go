package learn

import (
	"slices"

	"github.com/barsat/barsat/internal/text/lex"
	"github.com/barsat/barsat/nf"
)

// A Symbol is a symbol of trees, with its number of children.
type Symbol struct {
	Name  string
	Arity int
}

// addSymbols adds to the signature, and reports whether any symbol was new.
func (o *Options) addSymbols(symbols []Symbol) (added bool, err error) {
	for _, s := range symbols {
		s.Name = lex.Canonical(s.Name)
		i := slices.IndexFunc(o.Signature, func(known Symbol) bool { return known.Name == s.Name })
		switch {
		case s.Name == "" || s.Arity < 0:
			return added, badOption("Signature", "symbol %q:%d needs a name, and an arity of 0 or more", s.Name, s.Arity)
		case i < 0:
			o.Signature = append(o.Signature, s)
			added = true
		case o.Signature[i].Arity != s.Arity:
			return added, badOption("Signature", "symbol %s has two arities, %d and %d", lex.Spell(s.Name, false), o.Signature[i].Arity, s.Arity)
		}
	}
	return added, nil
}

// maxTestedArity keeps random trees small enough to be built.
const maxTestedArity = 64

// checkTestable reports a signature from which no tests can be drawn.
func checkTestable(signature []Symbol) error {
	if !slices.ContainsFunc(signature, func(s Symbol) bool { return s.Arity == 0 }) {
		return badOption("Signature", "the signature has no trees: it needs a symbol with no children, such as c:0")
	}
	for _, s := range signature {
		if s.Arity > maxTestedArity {
			return badOption("Signature", "symbol %s has %d children; trees are tested with at most %d", lex.Spell(s.Name, false), s.Arity, maxTestedArity)
		}
	}
	return nil
}

func symbolsOf(x nf.Input) []Symbol {
	labels := make([]nf.Label, x.Len())
	for p, l := range x.All() {
		labels[p] = l
	}
	return symbolsIn(labels)
}

func symbolsIn(labels []nf.Label) (symbols []Symbol) {
	for _, l := range labels {
		if l.Symbol != "" {
			symbols = append(symbols, Symbol{l.Symbol, l.Arity})
		}
	}
	return symbols
}
