package ralib

import (
	"slices"
	"strings"
	"unicode"

	"github.com/barsat/barsat/automata/internal/equality"
	"github.com/barsat/barsat/internal/text/lex"
)

// Brackets let a short guard stand for very many cases.
const (
	maxTests    = 100_000 // in the cases of one guard
	maxBrackets = 100
)

// A guard is an "or" of cases, each an "and" of tests.
type guard [][]equality.Test

// always is the guard with no conditions.
func always() guard { return guard{nil} }

func (g guard) size() int {
	n := len(g)
	for _, tests := range g {
		n += len(tests)
	}
	return n
}

// A guardParser reads the text of a <guard>. RALib has no brackets, but other
// tools that use its format do.
type guardParser struct {
	element *element
	rest    string
	lookUp  func(name string) (equality.Symbol, error)
	depth   int
}

func parseGuard(e *element, lookUp func(string) (equality.Symbol, error)) (guard, error) {
	p := guardParser{element: e, rest: e.text(), lookUp: lookUp}
	if p.rest == "" {
		return always(), nil
	}
	g, err := p.or()
	if err == nil && strings.TrimSpace(p.rest) != "" {
		return nil, p.expected("&& or ||")
	}
	return g, err
}

func (p *guardParser) expected(what string) error {
	return p.element.faultf("expected %s in this guard, before %s", what, lex.Excerpt(strings.TrimSpace(p.rest)))
}

func (p *guardParser) tooLarge() error {
	return p.element.faultf("this guard is too large: it has over %d comparisons once its brackets are multiplied out", maxTests)
}

// eat moves past one of the tokens if it comes next.
func (p *guardParser) eat(tokens ...string) (string, bool) {
	p.rest = strings.TrimLeftFunc(p.rest, unicode.IsSpace)
	for _, token := range tokens {
		if rest, ok := strings.CutPrefix(p.rest, token); ok {
			p.rest = rest
			return token, true
		}
	}
	return "", false
}

func (p *guardParser) or() (guard, error) {
	var g guard
	size := 0
	for more := true; more; _, more = p.eat("||", "|") {
		part, err := p.and()
		if err != nil {
			return nil, err
		}
		size += part.size()
		if size > maxTests {
			return nil, p.tooLarge()
		}
		g = append(g, part...)
	}
	return g, nil
}

func (p *guardParser) and() (guard, error) {
	g := always()
	for more := true; more; _, more = p.eat("&&", "&") {
		part, err := p.comparison()
		if err != nil {
			return nil, err
		}
		if g.size()*len(part)+part.size()*len(g) > maxTests {
			return nil, p.tooLarge()
		}
		var product guard
		for _, left := range g {
			for _, right := range part {
				if len(part) > 1 {
					left = slices.Clip(left)
				}
				product = append(product, append(left, right...))
			}
		}
		g = product
	}
	return g, nil
}

func (p *guardParser) bracketed() (guard, error) {
	if p.depth == maxBrackets {
		return nil, p.element.faultf("this guard has over %d levels of brackets", maxBrackets)
	}
	p.depth++
	g, err := p.or()
	p.depth--
	if _, closed := p.eat(")"); err == nil && !closed {
		return nil, p.expected(")")
	}
	return g, err
}

func (p *guardParser) comparison() (guard, error) {
	if _, ok := p.eat("("); ok {
		return p.bracketed()
	}
	left := p.name()
	relation, ok := p.eat("==", "!=", "<=", ">=", "<", ">")
	switch {
	case !ok && left == "true":
		return always(), nil
	case !ok && left == "false":
		return nil, nil
	case !ok || left == "":
		return nil, p.expected("a comparison with == or !=")
	}
	right := p.name()
	if right == "" {
		return nil, p.expected("a name")
	}
	if relation != "==" && relation != "!=" {
		return nil, p.element.faultf("this guard tests order, in %s; barsat compares values with == and != only, not with < or >", lex.Excerpt(left+" "+relation+" "+right))
	}
	x, err := p.lookUp(left)
	if err != nil {
		return nil, err
	}
	y, err := p.lookUp(right)
	return guard{{{X: x, Y: y, Equal: relation == "=="}}}, err
}

// endsName reports whether r cannot be part of a name in a guard.
func endsName(r rune) bool { return unicode.IsSpace(r) || strings.ContainsRune("=!<>&|()", r) }

func (p *guardParser) name() string {
	p.eat()
	end := strings.IndexFunc(p.rest, endsName)
	if end < 0 {
		end = len(p.rest)
	}
	name := p.rest[:end]
	p.rest = p.rest[end:]
	return name
}
