package ra

import (
	"github.com/barsat/barsat/internal/text/fault"
	"github.com/barsat/barsat/internal/text/lex"
	"github.com/barsat/barsat/internal/text/source"
)

// maxArguments is the most registers of a location, or values of an action.
const maxArguments = 10_000

// A scanner reads the syntax that files, traces and patterns share.
type scanner struct{ lex.Scanner }

// A word is a name as it was written.
type word struct {
	text        string
	at          int
	bar, quoted bool
}

func (w word) blank() bool { return w.text == lex.Blank && !w.quoted }

// String spells the word for a message.
func (w word) String() string {
	if w.blank() {
		return lex.Blank
	}
	const most = 60
	return spellValue(lex.Shorten(w.text, most))
}

// A callText is a name and the words in brackets after it: put(x, |y).
type callText struct {
	name word
	args []word
}

// word reads a name. The error says that what was expected.
func (s *scanner) word(what string) (word, error) {
	if !s.AtLetter() || s.At("|") {
		return word{}, s.Expected(what)
	}
	w := word{at: s.Pos, quoted: s.At(`"`)}
	var err error
	w.text, err = s.Name()
	return w, err
}

func (s *scanner) call(what string) (callText, error) {
	name, err := s.word(what)
	if err != nil {
		return callText{name: name}, err
	}
	args, err := s.arguments(name)
	return callText{name, args}, err
}

// arguments reads the words in brackets after a name, if any come next.
func (s *scanner) arguments(name word) ([]word, error) {
	if !s.Eat("(") || s.Eat(")") {
		return nil, nil
	}
	var args []word
	for {
		bar := s.Eat("|")
		arg, err := s.word("a name, or any text in double quotes")
		if err != nil {
			return nil, err
		}
		if len(args) == maxArguments {
			return nil, faultf(arg.at, "%v has over %d arguments", name, maxArguments)
		}
		arg.bar = bar
		args = append(args, arg)
		if s.Eat(")") {
			return args, nil
		}
		if !s.Eat(",") {
			return nil, s.Expected("a comma or ) (text with spaces or punctuation goes in double quotes)")
		}
	}
}

// scanAll reads the whole of a text with one of the scanner's methods.
func scanAll[T any](text string, scan func(*scanner) (T, error)) (T, error) {
	s := scanner{lex.Scanner{Text: text}}
	result, err := scan(&s)
	if err == nil && s.More() {
		err = s.Expected("the end of the text")
	}
	if err != nil {
		var zero T
		return zero, fault.Locate(err, text)
	}
	return result, nil
}

func faultf(at int, format string, args ...any) error { return source.Errorf(at, format, args...) }

func spell(name string) string { return lex.Spell(name, false) }

// spellValue spells a name in a place where _ has a meaning of its own.
func spellValue(value string) string {
	switch value {
	case Empty:
		return lex.Blank
	case lex.Blank:
		return lex.Quote(value)
	}
	return spell(value)
}

// each returns f of each item, or nil if there are none.
func each[T, U any](items []T, f func(T) U) []U {
	if len(items) == 0 {
		return nil
	}
	results := make([]U, len(items))
	for i, item := range items {
		results[i] = f(item)
	}
	return results
}
