package ra

import (
	"iter"
	"strings"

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

// rowsOf yields a scanner for each line of a text that is more than a comment.
func rowsOf(text string) iter.Seq[*scanner] {
	return func(yield func(*scanner) bool) {
		var s scanner
		at := 0
		for row := range strings.Lines(text) {
			end := at + lex.CommentStart(strings.TrimSuffix(row, "\n"))
			s = scanner{lex.Scanner{Text: text[:end], Pos: at}}
			if s.More() && !yield(&s) {
				return
			}
			at += len(row)
		}
	}
}

// rest moves to the end of the line, and returns what it passed.
func (s *scanner) rest() word {
	s.More()
	w := word{text: strings.TrimSpace(s.Text[s.Pos:]), at: s.Pos}
	s.Pos = len(s.Text)
	return w
}

// eatWord moves past a bare word, in any case, if it comes next.
func (s *scanner) eatWord(text string) bool {
	ahead := *s
	if !ahead.AtLetter() {
		return false
	}
	w, err := ahead.word(text)
	if err != nil || w.quoted || !strings.EqualFold(w.text, text) {
		return false
	}
	*s = ahead
	return true
}

func (s *scanner) condition() (writtenCondition, error) {
	const what = "a condition such as a = b or a != b"
	var c writtenCondition
	var err error
	if c.left, err = s.word(what); err != nil {
		return c, err
	}
	switch {
	case s.Eat("==") || s.Eat("="):
		c.relation = Equal
	case s.Eat("!=") || s.Eat("≠"):
		c.relation = Differs
	case s.At("<") || s.At(">"):
		return c, s.Errorf("values have no order; a condition can use only = and !=")
	default:
		return c, s.Expected("= or !=")
	}
	c.right, err = s.word(what)
	return c, err
}
