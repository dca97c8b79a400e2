package format

import (
	"bytes"
	"math"

	"github.com/barsat/barsat/automata/format/internal/cube"
	"github.com/barsat/barsat/internal/text/lex"
	"github.com/barsat/barsat/nf"
)

const (
	maxFormulaSize  = 5_000_000    // the aliases and one label; it holds maxPropositions one-hot aliases
	maxFormulaDepth = 3 * maxDepth // a bracket holds up to three connectives
)

type connective uint8

const (
	proposition connective = iota
	negation
	conjunction // of no parts, it is t
	disjunction // of no parts, it is f
)

// A formula is a label. Aliases make it a graph, which may be far smaller than
// its tree.
type formula struct {
	op      connective
	negated bool  // of a proposition, so that a literal is one node
	number  int32 // of a proposition
	depth   int32
	at      int
	parts   []*formula
	covers  *knownCovers
}

// knownCovers are where a formula holds and where it fails. Each is nil until it is needed.
type knownCovers struct{ holds, fails cube.Cover }

// formula reads a label expression, in which ! binds closer than &, and & than |.
func (r *hoaReader) formula(depth int) (*formula, error) {
	return r.joined(disjunction, '|', func() (*formula, error) {
		return r.joined(conjunction, '&', func() (*formula, error) { return r.literal(depth) })
	})
}

func (r *hoaReader) joined(op connective, sign byte, part func() (*formula, error)) (*formula, error) {
	var parts []*formula
	for more := true; more; more = r.eat(sign) {
		f, err := part()
		if err != nil {
			return nil, err
		}
		parts = append(parts, f)
	}
	if len(parts) == 1 {
		return parts[0], nil
	}
	return r.compose(op, parts...)
}

func (r *hoaReader) compose(op connective, parts ...*formula) (*formula, error) {
	f := &formula{op: op, at: r.Pos, parts: parts}
	for _, part := range parts {
		f.depth = max(f.depth, part.depth+1)
	}
	if f.depth > maxFormulaDepth {
		return nil, r.tooDeep(r.Pos)
	}
	return f, nil
}

func (r *hoaReader) literal(depth int) (*formula, error) {
	if depth > maxDepth {
		return nil, r.tooDeep(r.Pos)
	}
	r.formulaSize++
	if r.formulaSize > maxFormulaSize {
		return nil, &nf.LimitError{Resource: "literals", Max: maxFormulaSize, Detail: "the labels are too long"}
	}
	if err := r.poll(); err != nil {
		return nil, err
	}
	negated := false
	for r.eat('!') {
		negated = !negated
	}
	if r.atNumber() {
		at := r.Pos
		n, err := r.number("a proposition's number", math.MaxInt32)
		return &formula{op: proposition, negated: negated, number: int32(n), at: at}, err
	}
	f, err := r.operand(depth)
	if err != nil || !negated {
		return f, err
	}
	return r.compose(negation, f)
}

// operand reads a formula in brackets, an alias, t or f.
func (r *hoaReader) operand(depth int) (*formula, error) {
	at := r.Pos
	if r.eat('(') {
		f, err := r.formula(depth + 1)
		if err == nil && !r.eat(')') {
			err = r.unexpected("a closing bracket")
		}
		return f, err
	}
	if r.eat('@') {
		name := r.aliasName().text
		if r.aliases[name] == nil {
			return nil, faultf(at, "the alias %s is not defined before this use", lex.Excerpt("@"+name))
		}
		return r.aliases[name], nil
	}
	switch r.identifier().text {
	case "t":
		return &formula{op: conjunction, at: at}, nil
	case "f":
		return &formula{op: disjunction, at: at}, nil
	}
	r.Pos = at
	return nil, r.unexpected("a proposition's number, an alias, t or f")
}

// cover returns the valuations under which f has this value.
func (s *speller) cover(f *formula, value bool) (cube.Cover, error) {
	if f.covers == nil {
		f.covers = &knownCovers{}
	}
	known := &f.covers.fails
	if value {
		known = &f.covers.holds
	}
	if *known != nil {
		return *known, nil
	}
	var cover cube.Cover
	var err error
	switch {
	case f.op == proposition:
		cover, err = s.intersection([]*formula{f}, value)
	case f.op == negation:
		cover, err = s.cover(f.parts[0], !value)
	case (f.op == conjunction) == value:
		cover, err = s.intersection(f.parts, value)
	default:
		cover, err = s.union(f.parts, value)
	}
	if cover == nil {
		cover = cube.Cover{}
	}
	*known = cover
	return cover, err
}

func (s *speller) union(parts []*formula, value bool) (cube.Cover, error) {
	var union cube.Cover
	for _, part := range parts {
		cover, err := s.cover(part, value)
		if err != nil {
			return nil, err
		}
		if err := s.spendCubes(len(cover)); err != nil {
			return nil, err
		}
		union = append(union, cover...)
	}
	return union.Distinct(), nil
}

func (s *speller) intersection(parts []*formula, value bool) (cube.Cover, error) {
	const costOfSorting = 4
	all, err := s.literals(parts, value)
	if err != nil {
		return nil, err
	}
	for _, f := range parts {
		if f.op == proposition {
			continue
		}
		cover, err := s.cover(f, value)
		if err != nil {
			return nil, err
		}
		if err := s.spendCubes(costOfSorting * len(all) * len(cover)); err != nil {
			return nil, err
		}
		all = cube.Meet(all, cover)
	}
	return all, nil
}

// literals intersects, in one step, the parts that are literals.
func (s *speller) literals(parts []*formula, value bool) (cube.Cover, error) {
	values := bytes.Repeat([]byte{cube.Free}, len(s.propositions))
	possible := true
	for _, f := range parts {
		if f.op != proposition {
			continue
		}
		if int(f.number) >= len(values) {
			return nil, faultf(f.at, "there is no proposition %d; AP: names %d, counted from 0", f.number, len(values))
		}
		want := cube.True
		if f.negated == value {
			want = cube.False
		}
		possible = possible && (values[f.number] == cube.Free || values[f.number] == want)
		values[f.number] = want
	}
	if err := s.spendCubes(1); err != nil || !possible {
		return nil, err
	}
	return cube.Cover{cube.Cube(values)}, nil
}
