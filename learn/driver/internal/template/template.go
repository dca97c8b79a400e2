// Package template fills the holes of a driver's texts. It knows how a value stays
// text in a line, a shell command, a URL, a header and a body.
package template

import (
	"strings"
	"unicode"

	"github.com/barsat/barsat/internal/text/lex"
)

// A Hole is a name in braces, perhaps with a label after a dot: {key}, {key.1}.
type Hole struct{ Name, Label string }

// String returns the hole as it is written.
func (h Hole) String() string {
	if h.Label == "" {
		return "{" + h.Name + "}"
	}
	return "{" + h.Name + "." + h.Label + "}"
}

// A Text is literal parts with a hole between each two.
type Text struct {
	Literals []string // one more than there are holes
	Holes    []Hole
}

// Split finds the holes of a text. What accept refuses stays literal. It is given
// the literal text before the hole too.
func Split(text string, accept func(before string, h Hole) bool) Text {
	var t Text
	start := 0
	for i := 0; i < len(text); i++ {
		if text[i] != '{' {
			continue
		}
		hole, size := scanHole(text[i:])
		if size > 0 && accept(text[start:i], hole) {
			t.Literals = append(t.Literals, text[start:i])
			t.Holes = append(t.Holes, hole)
			start = i + size
		}
	}
	t.Literals = append(t.Literals, text[start:])
	return t
}

// scanHole returns the hole that text starts with and its length, or 0.
func scanHole(text string) (Hole, int) {
	end := 1 + strings.IndexAny(text[1:], "{}")
	if text[end] != '}' {
		return Hole{}, 0
	}
	name, label, dotted := strings.Cut(text[1:end], ".")
	if !IsName(name) || dotted && !isWord(label) {
		return Hole{}, 0
	}
	return Hole{lex.Canonical(name), label}, end + 1
}

// IsName reports whether text can name a hole: a letter or _, then letters, digits, _ and -.
func IsName(text string) bool {
	return isWord(text) && strings.IndexFunc(text, func(r rune) bool { return r == '_' || unicode.IsLetter(r) }) == 0
}

func isWord(text string) bool {
	isOther := func(r rune) bool {
		return r != '_' && r != '-' && !unicode.In(r, unicode.Letter, unicode.Digit, unicode.Mark)
	}
	return text != "" && !strings.ContainsFunc(text, isOther)
}

// Join returns the text with what fill gives for each hole, as it is.
func (t Text) Join(fill func(hole int) string) string {
	var b strings.Builder
	for i, literal := range t.Literals {
		b.WriteString(literal)
		if i < len(t.Holes) {
			b.WriteString(fill(i))
		}
	}
	return b.String()
}

// With returns the text with one sample in every hole.
func (t Text) With(sample string) string { return t.Join(func(int) string { return sample }) }

// An escape spells a value for its place, or says why it cannot stand there.
type escape func(value string) (string, error)

// A Template is a text in some language, ready to be filled.
type Template struct {
	text    Text
	escapes []escape // for each hole
	// variables says that the literals refer to shell variables, which Fill assigns.
	variables bool
}

// uniform returns a template whose holes are all escaped alike.
func uniform(t Text, e escape) Template {
	escapes := make([]escape, len(t.Holes))
	for i := range escapes {
		escapes[i] = e
	}
	return Template{text: t, escapes: escapes}
}

// Takes reports whether a value can go in a hole.
func (t Template) Takes(hole int, value string) bool {
	_, err := t.escapes[hole](value)
	return err == nil
}

// Fill returns the text with a value in each hole.
func (t Template) Fill(value func(hole int) string) (string, error) {
	spelled := make([]string, len(t.escapes))
	for i, escape := range t.escapes {
		var err error
		if spelled[i], err = escape(value(i)); err != nil {
			return "", err
		}
	}
	if t.variables {
		return assignments(spelled) + t.text.With(""), nil
	}
	return t.text.Join(func(i int) string { return spelled[i] }), nil
}
