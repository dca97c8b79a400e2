package dot

import (
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/barsat/barsat/internal/text/lex"
	"github.com/barsat/barsat/internal/text/source"
)

// A Value is an ID of the DOT language: a name, a number, a string or an HTML string.
type Value struct {
	Text   string // without its quotes or outer angle brackets, and with its escapes
	Offset int
	Form   Form
}

// A Form is the way that a [Value] is written.
type Form uint8

// The forms.
const (
	Bare Form = iota
	Quoted
	Angled // an HTML string
)

type tokenKind uint8

const (
	endToken tokenKind = iota
	idToken
	keywordToken // its text is in lower case
	signToken
)

type token struct {
	kind tokenKind
	Value
}

// A scanner splits DOT into tokens, as Graphviz's scan.l does. It also takes a
// hard space for white space, where Graphviz would make it part of a name.
type scanner struct {
	text      string
	pos       int
	hardSpace int // the offset of the first hard space, or 0
}

func (s *scanner) next() (token, error) {
	if err := s.skipSpace(); err != nil {
		return token{}, err
	}
	rest := s.text[s.pos:]
	switch {
	case rest == "":
		return token{endToken, Value{Offset: s.pos}}, nil
	case strings.HasPrefix(rest, "->"), strings.HasPrefix(rest, "--"):
		return s.take(signToken, 2), nil
	case rest[0] == '"':
		return s.quoted()
	case rest[0] == '<':
		return s.angled()
	case wordLength(rest) > 0:
		return s.word()
	}
	return s.take(signToken, 1), nil
}

func (s *scanner) take(kind tokenKind, length int) token {
	t := token{kind, Value{Text: s.text[s.pos : s.pos+length], Offset: s.pos}}
	s.pos += length
	return t
}

func (s *scanner) skipSpace() error {
	for s.pos < len(s.text) {
		rest := s.text[s.pos:]
		switch c := rest[0]; {
		case c == ' ', c == '\t', c == '\n', c == '\r':
			s.pos++
		case c == '#', strings.HasPrefix(rest, "//"):
			comment, _, _ := strings.Cut(rest, "\n")
			s.pos += len(comment)
		case strings.HasPrefix(rest, "/*"):
			comment, _, closed := strings.Cut(rest[len("/*"):], "*/")
			if !closed {
				return source.Errorf(s.pos, "this comment is never closed; end it with */")
			}
			s.pos += len("/*") + len(comment) + len("*/")
		case hardSpaceLength(rest) > 0:
			if s.hardSpace == 0 {
				s.hardSpace = s.pos
			}
			s.pos += hardSpaceLength(rest)
		default:
			return nil
		}
	}
	return nil
}

// hardSpaceLength returns the length of the non-ASCII space that starts text, or 0.
func hardSpaceLength(text string) int {
	if text[0] < utf8.RuneSelf {
		return 0
	}
	r, size := utf8.DecodeRuneInString(text)
	if unicode.IsSpace(r) || r == source.BOM {
		return size
	}
	return 0
}

// wordLength returns the length of the name or number that starts text, or 0.
func wordLength(text string) int {
	n := 0
	if len(text) > 1 && text[0] == '-' && (isDigit(text[1]) || text[1] == '.') {
		n++
	}
	for n < len(text) {
		c := text[n]
		if !isLetter(c) && !isDigit(c) && c != '.' && (c < utf8.RuneSelf || hardSpaceLength(text[n:]) > 0) {
			break
		}
		n++
	}
	return n
}

func (s *scanner) word() (token, error) {
	t := s.take(idToken, wordLength(s.text[s.pos:]))
	isName := !isDigit(t.Text[0]) && !strings.ContainsAny(t.Text, ".-")
	switch {
	case isKeyword(t.Text):
		t.kind = keywordToken
		t.Text = strings.ToLower(t.Text)
	case !isName && !isNumber(t.Text):
		return t, source.Errorf(t.Offset, "Graphviz reads %s as two names; put it in double quotes", lex.Excerpt(t.Text))
	}
	return t, nil
}

func isNumber(word string) bool {
	whole, fraction, _ := strings.Cut(strings.TrimPrefix(word, "-"), ".")
	digits := whole + fraction
	return digits != "" && strings.Trim(digits, "0123456789") == ""
}

// unquote undoes the two escapes that belong to the language. The others belong
// to labels, and \\ only keeps its second half from escaping what follows.
var unquote = strings.NewReplacer(`\\`, `\\`, `\"`, `"`, "\\\n", "")

func (s *scanner) quoted() (token, error) {
	escaped := false
	for end := s.pos + 1; end < len(s.text); end++ {
		switch s.text[end] {
		case '\\':
			escaped = true
			end++
		case '"':
			t := s.enclosed(Quoted, end)
			if escaped {
				t.Text = unquote.Replace(t.Text)
			}
			return t, nil
		}
	}
	return token{}, source.Errorf(s.pos, `this string is never closed; end it with "`)
}

func (s *scanner) angled() (token, error) {
	depth := 0
	for end := s.pos; end < len(s.text); end++ {
		switch s.text[end] {
		case '<':
			depth++
		case '>':
			depth--
		}
		if depth == 0 {
			return s.enclosed(Angled, end), nil
		}
	}
	return token{}, source.Errorf(s.pos, "this HTML string is never closed; end it with >")
}

// enclosed moves past a string whose closing mark is at end.
func (s *scanner) enclosed(form Form, end int) token {
	t := token{idToken, Value{s.text[s.pos+1 : end], s.pos, form}}
	s.pos = end + 1
	return t
}

// Starts reports whether text starts as a graph does: with its keywords, perhaps a
// name, and a brace.
func Starts(text string) bool {
	const longestHeader = 4 // strict digraph name {
	s := scanner{text: text}
	first, _ := s.next()
	if first.kind != keywordToken || first.Text != "strict" && first.Text != "digraph" && first.Text != "graph" {
		return false
	}
	for range longestHeader - 1 {
		if t, _ := s.next(); t.kind == signToken && t.Text == "{" {
			return true
		}
	}
	return false
}
