package nf

import (
	"errors"
	"fmt"
	"strings"

	"github.com/barsat/barsat/internal/text/lex"
	"github.com/barsat/barsat/internal/text/source"
)

// A Notation is a way to write the letters of words and lassos. Trees read the
// same in both.
type Notation uint8

// The notations.
const (
	Spaced  Notation = iota // names of any length, separated by white space: put |x get x
	Compact                 // names of one character, as in the literature: ba|bab
)

// Parse reads an input of the given kind in the [Spaced] notation:
//
//	put |x get x                 a word; the empty word is ε, or no text
//	|a (|b a b)^w                a lasso
//	a.f(|b.g(b.c), a.c)          a tree
//
// The error is a [*SyntaxError] or a [*LimitError].
func Parse(k Kind, text string) (Input, error) { return Spaced.Parse(k, text) }

// Parse is like the function [Parse], in notation n.
func (n Notation) Parse(k Kind, text string) (Input, error) {
	places := 1 + strings.Count(text, " ") // a guess, which saves growing
	if k == Tree {
		places = 1 + strings.Count(text, "(") + strings.Count(text, ",")
	}
	p := parser{lex.Scanner{Text: text, Compact: n == Compact && k != Tree}, newBuilder(k, min(places, MaxPlaces))}
	var err error
	switch k {
	case Word:
		err = p.word()
	case Lasso:
		err = p.lasso()
	case Tree:
		err = p.tree()
	default:
		err = fmt.Errorf("%v is no kind of input", k)
	}
	if err == nil && p.More() {
		err = p.Expected("the end of the " + k.String())
	}
	if err != nil {
		return Input{}, locate(text, err)
	}
	return p.out.Input, nil
}

// ParseAlphabet reads letters separated by white space or commas.
func (n Notation) ParseAlphabet(text string) (Alphabet, error) {
	s := lex.Scanner{Text: text, Compact: n == Compact}
	var letters []Letter
	for s.More() {
		name, bar, err := s.Letter()
		if err != nil {
			return Alphabet{}, locate(text, err)
		}
		letters = append(letters, Letter{name, bar})
		s.Eat(",")
	}
	return NewAlphabet(letters...), nil
}

// KindOf tells the kind of an input from the shape of its text. A tree of one
// node with no letter looks like a word.
func KindOf(text string) Kind {
	k := Word
	for i, c := range lex.Unquoted(text) {
		switch {
		case c == '^':
			return Lasso
		case c == '.':
			k = Tree
		case c == '(' && k == Word && (i == 0 || text[i-1] == ' '):
			k = Lasso // most likely one that lacks its ^w, as the parser will say
		case c == '(' && k == Word:
			k = Tree
		}
	}
	return k
}

// locate does what fault.Locate does for the packages above this one.
func locate(text string, err error) error {
	e, ok := errors.AsType[*source.Error](err)
	if !ok {
		return err
	}
	line, column, cause := e.Explain(text)
	return &SyntaxError{Line: line, Column: column, Cause: cause, Option: Option(e.Option)}
}

type parser struct {
	lex.Scanner
	out *builder
}

func (p *parser) add(name string, bar bool) error {
	if p.out.Len() == MaxPlaces {
		return tooLong("the input")
	}
	p.out.add(name, bar)
	return nil
}

func (p *parser) letters() error {
	for p.AtLetter() {
		if p.EatEpsilon() {
			continue
		}
		name, bar, err := p.Letter()
		if err == nil {
			err = p.add(name, bar)
		}
		if err != nil {
			return err
		}
	}
	return nil
}

func (p *parser) word() error {
	if err := p.letters(); err != nil || !p.More() {
		return err
	}
	if k := KindOf(p.Text); k != Word {
		return p.Errorf("expected a word, but this looks like a %v; a name with punctuation goes in double quotes", k)
	}
	return p.Expected("a letter (a name with punctuation goes in double quotes)")
}

func (p *parser) lasso() error {
	if err := p.letters(); err != nil {
		return err
	}
	p.out.stem = p.out.Len()
	if !p.Eat("(") {
		return p.Expected("a loop, as in |a (|b a b)^w")
	}
	if err := p.letters(); err != nil {
		return err
	}
	switch {
	case !p.At(")"):
		return p.Expected("a letter or )^w")
	case p.out.Len() == p.out.stem:
		return p.Errorf("the loop is empty; give it a letter")
	}
	p.Eat(")")
	if !p.EatOmega() {
		return p.Expected("^w after the loop")
	}
	return nil
}

// tree keeps its own stack, as a tree may be one long path.
func (p *parser) tree() error {
	type parent struct {
		place, children int32
		symbol          string
	}
	var open []parent
	finish := func(n parent) {
		p.out.nodes[n.place] = node{p.out.symbol(n.symbol, int(n.children)), int32(p.out.Len())}
	}
	for {
		symbol, err := p.node()
		if err != nil {
			return err
		}
		n := parent{place: int32(p.out.Len() - 1), symbol: symbol}
		if p.Eat("(") && !p.Eat(")") {
			open = append(open, n)
			continue
		}
		finish(n)
		for len(open) > 0 {
			open[len(open)-1].children++
			if p.Eat(",") {
				break
			}
			if !p.Eat(")") {
				return p.Expected("a comma or a closing bracket")
			}
			finish(pop(&open))
		}
		if len(open) == 0 {
			return nil
		}
	}
}

// node reads letter.symbol, or a symbol alone.
func (p *parser) node() (string, error) {
	if !p.AtLetter() {
		return "", p.Expected("a node, as in a.f(|b.g(b.c), a.c)")
	}
	start := p.Pos
	name, bar, err := p.Letter()
	symbol := name
	switch {
	case err != nil:
	case p.Eat("."):
		start = p.Pos
		symbol, err = p.Name()
	case bar:
		err = p.Expected("a dot and a symbol after the binder, as in |a.f")
	default:
		name = lex.Blank
	}
	if err != nil {
		return "", err
	}
	if symbol == "" {
		p.Pos = start
		return "", p.Errorf("a symbol cannot be empty")
	}
	p.out.nodes = append(p.out.nodes, node{})
	return symbol, p.add(name, bar)
}
