package format

import (
	"encoding/json"
	"strings"

	"github.com/barsat/barsat/internal/text/lex"
)

// A jsonScanner reads JSON in one pass, and allocates only for strings with
// escapes. encoding/json is several times slower on a large hypothesis, and does
// not say where a value stood.
type jsonScanner struct{ lex.Scanner }

// peek skips white space and returns the next byte, or 0 at the end.
func (s *jsonScanner) peek() byte {
	for ; s.Pos < len(s.Text); s.Pos++ {
		if c := s.Text[s.Pos]; c != ' ' && c != '\n' && c != '\t' {
			return c
		}
	}
	return 0
}

func (s *jsonScanner) eat(c byte) bool {
	if s.peek() != c {
		return false
	}
	s.Pos++
	return true
}

// sequence reads items between two brackets.
func (s *jsonScanner) sequence(open, end byte, what string, item func() error) error {
	if !s.eat(open) {
		return s.Expected(what)
	}
	if s.eat(end) {
		return nil
	}
	for {
		if err := item(); err != nil {
			return err
		}
		if s.eat(end) {
			return nil
		}
		if !s.eat(',') {
			return s.Expected("a comma or " + string(end))
		}
		if s.peek() == end {
			return s.Errorf("JSON allows no comma before %c; remove it", end)
		}
	}
}

// array reads an array, or null, which is how Go writes an empty one.
func (s *jsonScanner) array(what string, item func() error) error {
	if s.null() {
		return nil
	}
	return s.sequence('[', ']', what, item)
}

func (s *jsonScanner) object(what string, field func(key mention) error) error {
	return s.sequence('{', '}', what, func() error {
		key, err := s.string("a field's name in double quotes")
		if err != nil {
			return err
		}
		if !s.eat(':') {
			return s.Expected("a colon")
		}
		return field(key)
	})
}

func (s *jsonScanner) null() bool { return s.peek() == 'n' && s.Eat("null") }

// string reads a string. Its offset is that of its content.
func (s *jsonScanner) string(what string) (mention, error) {
	if s.peek() != '"' {
		return mention{}, s.Expected(what)
	}
	start := s.Pos + 1
	escaped := false
	for end := start; end < len(s.Text); end++ {
		switch c := s.Text[end]; {
		case c == '"' && !escaped:
			s.Pos = end + 1
			return mention{s.Text[start:end], start}, nil
		case c == '"':
			return s.unescape(start, end)
		case c == '\\':
			escaped = true
			end++
		case c == '\t':
			return mention{}, faultf(end, `a tab in a JSON string must be written \t`)
		case c < ' ':
			end = len(s.Text)
		}
	}
	line, _, _ := strings.Cut(s.Text[start:], "\n")
	return mention{}, s.Errorf(`this string is not closed on its line; end it with "%s`, lookAlikeIn(line))
}

func (s *jsonScanner) unescape(start, end int) (mention, error) {
	raw := s.Text[start-1 : end+1]
	var text string
	if json.Unmarshal([]byte(raw), &text) != nil {
		return mention{}, s.Errorf(`this string has a bad escape; JSON has \", \\, \n, \t, \u00e9 and the like`)
	}
	if lex.LosesHalfPair(raw, text) {
		return mention{}, s.Errorf("this string has " + lex.HalfPair)
	}
	s.Pos = end + 1
	return mention{text, start}, nil
}

// name reads a string, or an integer as its digits.
func (s *jsonScanner) name(what string) (mention, error) {
	if c := s.peek(); c != '-' && !isDigit(c) {
		return s.string(what)
	}
	m := s.word()
	digits := strings.TrimPrefix(m.text, "-")
	if digits == "" || digits[0] == '0' && m.text != "0" || !isDigits(digits) {
		return m, faultf(m.at, "expected %s, found %s; only whole numbers may go without quotes", what, lex.Excerpt(m.text))
	}
	return m, nil
}

// word reads what may be a number, true, false or null.
func (s *jsonScanner) word() mention {
	s.peek()
	start := s.Pos
	for ; s.Pos < len(s.Text); s.Pos++ {
		if c := s.Text[s.Pos]; !isAlphanumeric(c) && c != '-' && c != '+' && c != '.' {
			break
		}
	}
	return mention{s.Text[start:s.Pos], start}
}

// skip moves past any value. It calls tooDeep in place of nesting past maxDepth.
func (s *jsonScanner) skip(depth int, tooDeep func(at int) error) error {
	if depth > maxDepth {
		return tooDeep(s.Pos)
	}
	const what = "a JSON value"
	switch s.peek() {
	case '[':
		return s.array(what, func() error { return s.skip(depth+1, tooDeep) })
	case '{':
		return s.object(what, func(mention) error { return s.skip(depth+1, tooDeep) })
	case '"':
		_, err := s.string(what)
		return err
	}
	m := s.word()
	if !json.Valid([]byte(m.text)) {
		s.Pos = m.at
		return s.Expected(what)
	}
	return nil
}
