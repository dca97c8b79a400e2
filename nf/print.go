package nf

import "github.com/barsat/barsat/internal/text/lex"

// String returns x in the [Spaced] notation, which [Parse] reads back.
func (x Input) String() string { return Spaced.Format(x) }

// Format returns x in notation n, with quotes only where a name needs them.
func (n Notation) Format(x Input) string {
	if x.kind == Tree {
		n = Spaced
	}
	return n.layout(x, func(out []byte, p int) []byte {
		c := x.letters[p]
		name := x.names[c.name()]
		if c.bar() {
			out = append(out, '|')
		} else if x.kind == Tree && name == lex.Blank {
			return out
		}
		return append(out, lex.Spell(name, n == Compact)...)
	})
}

// layout writes the shape of x around what letter appends for each place.
func (n Notation) layout(x Input, letter func(out []byte, p int) []byte) string {
	if x.Len() == 0 {
		return lex.Epsilon
	}
	const usualWidth = 4 // of a letter with its space
	out := make([]byte, 0, usualWidth*(x.Len()+1))
	if x.kind == Tree {
		return string(layoutTree(out, x, letter))
	}
	for p := range x.letters {
		if p > 0 && n != Compact {
			out = append(out, ' ')
		}
		if x.kind == Lasso && p == x.stem {
			out = append(out, '(')
		}
		out = letter(out, p)
	}
	if x.kind == Lasso {
		out = append(out, ")^w"...)
	}
	return string(out)
}

func layoutTree(out []byte, x Input, letter func(out []byte, p int) []byte) []byte {
	var ends []int32
	for p, n := range x.nodes {
		before := len(out)
		out = letter(out, p)
		if len(out) > before {
			out = append(out, '.')
		}
		out = append(out, lex.Spell(x.symbols[n.symbol].name, false)...)
		if int(n.end) > p+1 {
			out = append(out, '(')
			ends = append(ends, n.end)
			continue
		}
		for len(ends) > 0 && top(ends) == n.end {
			out = append(out, ')')
			pop(&ends)
		}
		if len(ends) > 0 {
			out = append(out, ", "...)
		}
	}
	return out
}
