// Package lex owns the spelling of names: how they are scanned and quoted, in
// inputs and in automaton files alike.
package lex

import (
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/go-json-experiment/json/jsontext"
	"golang.org/x/text/unicode/norm"

	"github.com/barsat/barsat/internal/text/source"
)

// Epsilon spells the empty word. As a name it must be quoted.
const Epsilon = "ε"

// Blank is the name that a tree node carries when it is written with none.
const Blank = "_"

// A Scanner reads Text from the byte offset Pos on.
type Scanner struct {
	Text    string
	Pos     int
	Compact bool // a bare name is one character
}

// Errorf reports a fault at Pos.
func (s *Scanner) Errorf(format string, args ...any) error {
	return source.Errorf(s.Pos, format, args...)
}

// Expected reports that what should stand at Pos, and says what does.
func (s *Scanner) Expected(what string) error {
	if s.Pos >= len(s.Text) {
		return s.Errorf("expected %s, but the text ends here", what)
	}
	r, size := s.peek()
	if r == utf8.RuneError && size == 1 {
		return s.Errorf("byte %#x is not UTF-8; save the text as UTF-8", s.Text[s.Pos])
	}
	return s.Errorf("expected %s, found %q", what, r)
}

func (s *Scanner) peek() (rune, int) {
	if s.Pos < len(s.Text) && s.Text[s.Pos] < utf8.RuneSelf {
		return rune(s.Text[s.Pos]), 1
	}
	return utf8.DecodeRuneInString(s.Text[s.Pos:])
}

// More skips white space and reports whether any text is left.
func (s *Scanner) More() bool {
	if s.Pos < len(s.Text) && isVisibleASCII(s.Text[s.Pos]) {
		return true
	}
	return s.skipSpace()
}

func (s *Scanner) skipSpace() bool {
	for s.Pos < len(s.Text) {
		r, size := s.peek()
		if !unicode.IsSpace(r) && r != source.BOM {
			return true
		}
		s.Pos += size
	}
	return false
}

// At skips white space and reports whether token, which is not empty, comes next.
func (s *Scanner) At(token string) bool {
	// Most tokens that are tried are not there, and one byte shows that quickest.
	return s.More() && s.Text[s.Pos] == token[0] && strings.HasPrefix(s.Text[s.Pos:], token)
}

// Eat is At, and moves past the token if it is there.
func (s *Scanner) Eat(token string) bool {
	if !s.At(token) {
		return false
	}
	s.Pos += len(token)
	return true
}

// EatEpsilon moves past the empty word if it comes next.
func (s *Scanner) EatEpsilon() bool {
	if !s.At(Epsilon) || s.bareEnd() != s.Pos+len(Epsilon) {
		return false
	}
	s.Pos += len(Epsilon)
	return true
}

// EatOmega moves past ^w, ^ω or ^omega if one comes next.
func (s *Scanner) EatOmega() bool {
	start := s.Pos
	if s.Eat("^") && s.More() {
		for _, omega := range [...]string{"omega", "w", "ω"} {
			if end := s.Pos + len(omega); end <= len(s.Text) && strings.EqualFold(s.Text[s.Pos:end], omega) {
				s.Pos = end
				return true
			}
		}
	}
	s.Pos = start
	return false
}

// AtLetter skips white space and reports whether a name or a bar comes next.
func (s *Scanner) AtLetter() bool {
	if !s.More() {
		return false
	}
	r, _ := s.peek()
	return r == '|' || r == '"' || isNameRune(r)
}

// Letter scans a name with or without a bar before it.
func (s *Scanner) Letter() (name string, bar bool, err error) {
	bar = s.Eat("|")
	if bar && s.Pos < len(s.Text) {
		if r, _ := s.peek(); unicode.IsSpace(r) {
			return "", false, s.Errorf("a bar must touch the name that it binds, as in |a")
		}
	}
	name, err = s.Name()
	if err != nil || s.Compact || s.Pos == len(s.Text) {
		return name, bar, err
	}
	next, _ := s.peek()
	switch {
	case next == '|':
		err = &source.Error{Offset: s.Pos, Option: "Notation",
			Cause: "this bar touches the name before it; put a space there, or use the compact notation for one-character names"}
	case next == '"' || isNameRune(next):
		err = s.Errorf("two names touch; put a space between them")
	}
	return name, bar, err
}

// Name scans a bare or quoted name and returns it in Unicode form NFC.
func (s *Scanner) Name() (string, error) {
	if s.At(`"`) {
		return s.quoted()
	}
	end := s.bareEnd()
	name := s.Text[s.Pos:end]
	switch name {
	case "":
		return "", s.Expected("a name (letters, digits, _ and ', or any text in double quotes)")
	case Epsilon:
		return "", s.Errorf(`ε is the empty word; as a name, write "ε" in quotes`)
	}
	s.Pos = end
	return Canonical(name), nil
}

// bareEnd returns the end of the bare name at Pos.
func (s *Scanner) bareEnd() int {
	end := s.Pos
	for !s.Compact && end < len(s.Text) && isNameByte(s.Text[end]) {
		end++
	}
	if !s.Compact && (end == len(s.Text) || s.Text[end] < utf8.RuneSelf) {
		return end
	}
	for end < len(s.Text) {
		r, size := utf8.DecodeRuneInString(s.Text[end:])
		if !isNameRune(r) {
			break
		}
		if s.Compact && end > s.Pos && !unicode.IsMark(r) && norm.NFC.PropertiesString(s.Text[end:]).BoundaryBefore() {
			break
		}
		end += size
	}
	return end
}

func (s *Scanner) quoted() (string, error) {
	end := s.Pos + 1
	for end < len(s.Text) && s.Text[end] != '"' && s.Text[end] != '\n' {
		if s.Text[end] == '\\' {
			end++
		}
		end++
	}
	if end >= len(s.Text) || s.Text[end] != '"' {
		return "", s.Errorf(`this quote is never closed; end the name with "`)
	}
	raw := s.Text[s.Pos : end+1]
	if !utf8.ValidString(raw) {
		return "", s.Errorf("this name is not UTF-8; save the text as UTF-8")
	}
	name, err := jsontext.AppendUnquote(nil, raw)
	if err != nil {
		return "", s.Errorf(`a quoted name takes JSON escapes only, such as \", \\, \t and \u00e9, and no half of a surrogate pair`)
	}
	s.Pos = end + 1
	return Canonical(string(name)), nil
}

func isVisibleASCII(c byte) bool { return '!' <= c && c <= '~' }

func isNameByte(c byte) bool {
	return 'a' <= c && c <= 'z' || '0' <= c && c <= '9' || 'A' <= c && c <= 'Z' || c == '_' || c == '\''
}

func isNameRune(r rune) bool {
	if r < utf8.RuneSelf {
		return isNameByte(byte(r))
	}
	return unicode.IsLetter(r) || unicode.IsDigit(r) || unicode.IsMark(r)
}

// Canonical returns name in Unicode form NFC, so that an accent means the same
// however it was typed.
func Canonical(name string) string {
	if source.IsASCII(name) {
		return name
	}
	return norm.NFC.String(name)
}
