package format

import (
	"errors"

	"github.com/barsat/barsat/internal/text/lex"
	"github.com/barsat/barsat/internal/text/source"
	"github.com/barsat/barsat/nf"
)

// maxRegexSize bounds the letters and operators of one regular expression.
const maxRegexSize = 2_000_000

type operator uint8

const (
	opLetter operator = iota
	opUnion           // of no parts, it is ∅
	opConcat          // of no parts, it is ε
	opOptional
	opStar
	opOmega
)

// A regex is a node of a regular expression.
type regex struct {
	op       operator
	infinite bool // it matches infinite words
	label    int
	parts    []*regex
}

func (e *regex) isEmptySet() bool { return e.op == opUnion && len(e.parts) == 0 }

type regexParser struct {
	*draft
	lex.Scanner
	offset int // of the expression in the file
	size   int
}

// readRegex adds the states and transitions of an expression. If the file states
// no kind, the expression shows it.
func readRegex(d *draft, m mention) error {
	p := regexParser{draft: d, offset: m.at, Scanner: lex.Scanner{Text: m.text, Compact: d.options.Notation == nf.Compact}}
	e, err := p.union(0)
	if err == nil && p.More() {
		err = p.Expected("a letter or one of + * ? ( in the expression")
	}
	if fault, ok := errors.AsType[*source.Error](err); ok {
		return d.faultWithin(m, *fault)
	}
	if err != nil {
		return err
	}
	if e.infinite {
		d.defaultKind(nf.Lasso)
	}
	d.defaultKind(nf.Word)
	switch {
	case d.kind == nf.Tree:
		return faultf(m.at, "a tree automaton cannot be a regular expression; give its rules")
	case d.kind == nf.Word && e.infinite:
		return faultf(m.at, "an expression with ^w needs kind buchi")
	case d.kind == nf.Lasso && !e.infinite && !e.isEmptySet():
		return faultf(m.at, "each branch of a Büchi expression must end in (…)^w")
	}
	return compileRegex(d, e)
}

func (p *regexParser) union(depth int) (*regex, error) {
	if depth > maxDepth {
		return nil, p.tooDeep(p.offset + p.Pos)
	}
	union := &regex{op: opUnion}
	for more := true; more; more = p.Eat("+") {
		p.More()
		at := p.Pos
		e, err := p.concat(depth)
		switch {
		case err != nil:
			return nil, err
		case e.isEmptySet():
			continue
		case len(union.parts) > 0 && e.infinite != union.infinite:
			return nil, faultf(at, "either all branches end in (…)^w, or none does")
		}
		union.parts = append(union.parts, e)
		union.infinite = e.infinite
	}
	return union.simplified(), nil
}

func (e *regex) simplified() *regex {
	if len(e.parts) == 1 {
		return e.parts[0]
	}
	return e
}

func (p *regexParser) concat(depth int) (*regex, error) {
	concat := &regex{op: opConcat}
	for p.AtLetter() || p.At("(") || p.At("∅") {
		if concat.infinite {
			return nil, p.Errorf("nothing can follow (…)^w in its branch")
		}
		e, err := p.atom(depth)
		if err == nil {
			e, err = p.repeats(e)
		}
		if err != nil {
			return nil, err
		}
		concat.parts = append(concat.parts, e)
		concat.infinite = e.infinite
	}
	if len(concat.parts) == 0 {
		return nil, p.Expected("a letter, ε, ∅ or a bracket (+ is union: for one or more, write a a*)")
	}
	return concat.simplified(), nil
}

func (p *regexParser) atom(depth int) (*regex, error) {
	p.size++
	if p.size > maxRegexSize {
		return nil, &nf.LimitError{Resource: nf.Places, Max: maxRegexSize, Detail: "the regular expression is too long"}
	}
	if err := p.poll(); err != nil {
		return nil, err
	}
	at := p.Pos
	switch {
	case p.Eat("∅"):
		return &regex{op: opUnion}, nil
	case p.EatEpsilon():
		return &regex{op: opConcat}, nil
	case p.Eat("("):
		e, err := p.union(depth + 1)
		if err == nil && !p.Eat(")") {
			err = p.Expected("a closing bracket")
		}
		return e, err
	}
	letter, err := p.scanLetter(&p.Scanner, p.offset)
	if err != nil {
		if p.Text[at] == '|' && p.Pos == at+1 || p.Pos < len(p.Text) && p.Text[p.Pos] == '|' {
			err = p.Errorf("%v (union is written +)", err)
		}
		return nil, err
	}
	label, err := p.labelled(nf.Label{Letter: letter}, p.offset+at)
	return &regex{op: opLetter, label: label}, err
}

// repeats applies the operators after e. A row of * and ? makes one node, so that
// only brackets add depth.
func (p *regexParser) repeats(e *regex) (*regex, error) {
	for p.More() {
		at := p.Pos
		var op operator
		switch {
		case p.Eat("*"):
			op = opStar
		case p.Eat("?"):
			op = opOptional
		case p.EatOmega():
			op = opOmega
		default:
			return e, nil
		}
		switch {
		case e.infinite:
			return nil, faultf(at, "nothing can follow (…)^w in its branch")
		case op != opOmega && (e.op == opStar || e.op == opOptional):
			e.op = max(e.op, op)
		default:
			e = &regex{op: op, infinite: op == opOmega, parts: []*regex{e}}
		}
	}
	return e, nil
}
