package trace

import (
	"errors"
	"strings"
	"unicode"
)

// punctuation ends the plain text of a template.
const punctuation = `{}(),/"`

// A templateParser stops at the offset of its first error.
type templateParser struct {
	*template
	text string
	at   int
}

func (p *templateParser) parse() error {
	var err error
	p.input, err = p.call()
	if err == nil && p.eat("/") {
		p.output, err = p.call()
	}
	switch {
	case err != nil:
		return err
	case p.rest() != "":
		return errors.New("the step should end here, as in {op}({key}) / {result}; put any of " + punctuation + " that is text in double quotes")
	case len(p.fields) == 0:
		p.at = 0
		return errors.New("the template has no field; put a field's name in braces, as in {op}({key})")
	}
	return nil
}

func (p *templateParser) call() (callTemplate, error) {
	var c callTemplate
	var err error
	c.name, err = p.part("an action, such as {op}")
	if err != nil || !p.eat("(") || p.eat(")") {
		return c, err
	}
	for {
		argument, err := p.part("an argument, such as {key}")
		if err != nil {
			return c, err
		}
		c.arguments = append(c.arguments, argument)
		if p.eat(")") {
			return c, nil
		}
		if !p.eat(",") {
			return c, errors.New("expected a comma or )")
		}
	}
}

func (p *templateParser) part(what string) (part, error) {
	var pieces part
	p.skipSpace()
	for {
		rest := p.rest()
		switch {
		case strings.HasPrefix(rest, "{"):
			name, ok := p.through("}")
			if !ok || strings.TrimSpace(name) == "" {
				return nil, errors.New("expected a field's name and }")
			}
			pieces = append(pieces, piece{field: p.field(strings.TrimSpace(name))})
		case strings.HasPrefix(rest, `"`):
			text, ok := p.through(`"`)
			if !ok {
				return nil, errors.New("the quote is not closed")
			}
			pieces = append(pieces, piece{text, noField})
		default:
			text := p.plainText()
			if text == "" && len(pieces) == 0 {
				return nil, errors.New("expected " + what)
			}
			if text == "" {
				return pieces, nil
			}
			pieces = append(pieces, piece{text, noField})
		}
	}
}

// plainText reads up to punctuation, and drops the spaces at the end of a part.
func (p *templateParser) plainText() string {
	text := p.rest()
	if end := strings.IndexAny(text, punctuation); end >= 0 {
		text = text[:end]
	}
	p.at += len(text)
	if strings.HasPrefix(p.rest(), "{") || strings.HasPrefix(p.rest(), `"`) {
		return text
	}
	return strings.TrimRightFunc(text, unicode.IsSpace)
}

// through reads from an opening character to its closing one, and returns what is between.
func (p *templateParser) through(closing string) (string, bool) {
	inside, _, ok := strings.Cut(p.rest()[1:], closing)
	if !ok || closing == "}" && strings.Contains(inside, "{") {
		return "", false
	}
	p.at += 1 + len(inside) + len(closing)
	return inside, true
}

func (p *templateParser) eat(token string) bool {
	p.skipSpace()
	if !strings.HasPrefix(p.rest(), token) {
		return false
	}
	p.at += len(token)
	return true
}

func (p *templateParser) skipSpace() {
	p.at = len(p.text) - len(strings.TrimLeftFunc(p.rest(), unicode.IsSpace))
}

func (p *templateParser) rest() string { return p.text[p.at:] }
