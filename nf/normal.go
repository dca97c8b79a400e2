package nf

import (
	"slices"
	"strconv"
	"strings"

	"github.com/barsat/barsat/internal/numbered/period"
	"github.com/barsat/barsat/internal/text/lex"
)

// Normal returns the normal form of x, in linear time. Two inputs of one kind
// have the same normal form exactly if they are α-equivalent.
//
// For words and trees it is the De Bruijn form: a binder and its uses become
// the binder's level, so |a c |b b gives 1 c 2 2. In a lasso a binder becomes a
// bar, a use becomes the distance back to its binder, and a use of a binder
// that is used for ever becomes @ and that binder's place, counted from 1. Stem
// and loop are then as short as they can be: |a (|b a b)^w gives | (| @1 2)^w.
func Normal(x Input) string { return Spaced.Normal(x) }

// Normal is like the function [Normal], in notation n. In [Compact], a number
// of several digits stands in braces.
func (n Notation) Normal(x Input) string {
	if x.kind == Tree {
		n = Spaced
	}
	x, refs := x.references()
	return n.layout(x, func(out []byte, p int) []byte {
		r := refs[p]
		switch r.sort {
		case freeName:
			if name := x.names[r.n]; strings.Trim(name, "0123456789") != "" {
				return append(out, lex.Spell(name, n == Compact)...)
			}
			return append(out, lex.Quote(x.names[r.n])...)
		case bar:
			return append(out, '|')
		case lasting:
			out = append(out, '@')
		case level, distance:
		}
		if n == Compact && r.n > largestDigit {
			return append(strconv.AppendInt(append(out, '{'), int64(r.n), 10), '}')
		}
		return strconv.AppendInt(out, int64(r.n), 10)
	})
}

const largestDigit = 9

// A reference is one place of a normal form.
type reference struct {
	sort sort
	n    int32
}

type sort uint8

const (
	freeName sort = iota // n indexes Input.names
	level                // in words and trees: a binder or a use, with n binders up to that binder
	bar                  // in lassos: a binder
	distance             // in lassos: a use, n places after its binder
	lasting              // in lassos: a use of the binder at place n-1, which is used for ever
)

// references returns the normal form of x, and an input that has its shape.
func (x Input) references() (shape Input, refs []reference) {
	if x.kind == Lasso {
		return x.lassoReferences()
	}
	refs = make([]reference, x.Len())
	var ends []int32 // of the binders above this place
	for p, binder := range x.binders() {
		for len(ends) > 0 && top(ends) == int32(p) {
			pop(&ends)
		}
		switch binder {
		case none:
			refs[p] = reference{freeName, x.letters[p].name()}
		case int32(p):
			ends = append(ends, int32(x.End(p)))
			refs[p] = reference{level, int32(len(ends))}
		default:
			refs[p] = refs[binder]
		}
	}
	return x, refs
}

// lassoReferences codes the stem and two turns: from the second turn on, the
// code repeats. The proof is in docs/theory/lassos.md.
func (x Input) lassoReferences() (shape Input, refs []reference) {
	second := x.Len()
	w := x.prefix(2*x.Len() - x.stem)
	binder := w.binders()
	forever := make([]bool, x.stem)
	for _, b := range binder[second:] {
		if b != none && int(b) < x.stem {
			forever[b] = true
		}
	}
	refs = make([]reference, w.Len())
	for p, b := range binder {
		switch {
		case b == none:
			refs[p] = reference{freeName, w.letters[p].name()}
		case b == int32(p):
			refs[p] = reference{sort: bar}
		case int(b) < x.stem && forever[b]:
			refs[p] = reference{lasting, b + 1}
		default:
			refs[p] = reference{distance, int32(p) - b}
		}
	}
	stem, loop := period.Shortest(refs, second)
	return Input{kind: Lasso, stem: stem, letters: w.letters[:stem+loop], names: x.names}, refs[:stem+loop]
}

// Alpha reports whether x and y are α-equivalent. If not, place is the first
// place where they differ: the length of their longest α-equivalent prefixes,
// which in lassos may lie on a later turn.
func Alpha(x, y Input) (equivalent bool, place int) {
	if x.kind != y.kind {
		return false, 0
	}
	if x.kind == Lasso {
		return alphaLassos(x, y)
	}
	bx, by := x.binders(), y.binders()
	for p := range min(len(bx), len(by)) {
		if bx[p] != by[p] ||
			bx[p] == none && x.names[x.letters[p].name()] != y.names[y.letters[p].name()] ||
			x.kind == Tree && x.symbols[x.nodes[p].symbol] != y.symbols[y.nodes[p].symbol] {
			return false, p
		}
	}
	if len(bx) != len(by) {
		return false, min(len(bx), len(by))
	}
	return true, 0
}

func alphaLassos(x, y Input) (equivalent bool, place int) {
	x, rx := x.references()
	y, ry := y.references()
	same := func(r, s reference) bool {
		if r.sort == freeName && s.sort == freeName {
			return x.names[r.n] == y.names[s.n]
		}
		return r == s
	}
	if x.stem == y.stem && slices.EqualFunc(rx, ry, same) {
		return true, 0
	}
	// The forms differ, so some prefixes do.
	for p := 0; ; p++ {
		r, s := rx[x.wrap(p)], ry[y.wrap(p)]
		if r.binder(p) != s.binder(p) || r.sort == freeName && x.names[r.n] != y.names[s.n] {
			return false, p
		}
	}
}

// binder returns the place of the binder that r refers to from place p of a lasso.
func (r reference) binder(p int) int {
	switch r.sort {
	case freeName:
		return none
	case lasting:
		return int(r.n) - 1
	default:
		return p - int(r.n)
	}
}
