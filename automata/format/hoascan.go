package format

import (
	"strconv"
	"strings"

	"github.com/barsat/barsat/internal/text/lex"
)

// A hoaScanner reads the tokens of HOA, between which comments may nest.
type hoaScanner struct{ lex.Scanner }

// peek skips white space and comments, and returns the next byte, or 0 at the
// end. It stops at a comment that is never closed, which then fits no token.
func (s *hoaScanner) peek() byte {
	for s.At("/*") {
		length := commentLength(s.Text[s.Pos:])
		if length == 0 {
			break
		}
		s.Pos += length
	}
	if s.Pos == len(s.Text) {
		return 0
	}
	return s.Text[s.Pos]
}

// commentLength returns the length of the comment that starts text, or 0 if it is never closed.
func commentLength(text string) int {
	depth := 0
	for n := 0; n+1 < len(text); n++ {
		switch text[n : n+2] {
		case "/*":
			depth++
			n++
		case "*/":
			depth--
			n++
		}
		if depth == 0 {
			return n + 1
		}
	}
	return 0
}

func (s *hoaScanner) eat(c byte) bool {
	if s.peek() != c {
		return false
	}
	s.Pos++
	return true
}

// eatWord moves past a keyword in any case, if it comes next.
func (s *hoaScanner) eatWord(word string) bool {
	s.peek()
	if !hasPrefixFold(s.Text[s.Pos:], word) {
		return false
	}
	s.Pos += len(word)
	return true
}

func (s *hoaScanner) atNumber() bool { return isDigit(s.peek()) }

// number reads a number that must be below a bound. It says what the number is for.
func (s *hoaScanner) number(what string, below int) (int, error) {
	if !s.atNumber() {
		return 0, s.Expected(what)
	}
	start := s.Pos
	for s.Pos < len(s.Text) && isDigit(s.Text[s.Pos]) {
		s.Pos++
	}
	n, err := strconv.ParseInt(s.Text[start:s.Pos], 10, 32)
	if err != nil || int(n) >= below {
		return 0, faultf(start, "expected %s below %d, found %s", what, below, lex.Excerpt(s.Text[start:s.Pos]))
	}
	return int(n), nil
}

// identifier reads a name, which is empty if none comes next. It takes dots too,
// for versions such as v1.1.
func (s *hoaScanner) identifier() mention {
	if s.peek() == '-' {
		return mention{at: s.Pos}
	}
	return s.aliasName()
}

// aliasName reads the name after an @, which may also start with a hyphen.
func (s *hoaScanner) aliasName() mention {
	s.peek()
	start := s.Pos
	for s.Pos < len(s.Text) && (isAlphanumeric(s.Text[s.Pos]) || strings.IndexByte("_.-", s.Text[s.Pos]) >= 0) {
		s.Pos++
	}
	return mention{s.Text[start:s.Pos], start}
}

// value reads an identifier that does not start the next header item.
func (s *hoaScanner) value() (mention, bool) {
	m := s.identifier()
	if m.text == "" || strings.HasPrefix(s.Text[s.Pos:], ":") {
		s.Pos = m.at
		return m, false
	}
	return m, true
}

// string reads the string that comes next.
func (s *hoaScanner) string() (string, error) {
	var b strings.Builder
	for end := s.Pos + 1; end < len(s.Text); end++ {
		if s.Text[end] == '"' {
			s.Pos = end + 1
			return lex.Canonical(b.String()), nil
		}
		if s.Text[end] == '\\' && end+1 < len(s.Text) {
			end++
		}
		b.WriteByte(s.Text[end])
	}
	return "", s.Errorf(`this string is never closed; end it with "`)
}
