package reply

import (
	"cmp"
	"fmt"
	"regexp"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/barsat/barsat/internal/text/lex"
	"github.com/barsat/barsat/internal/text/source"
)

// A Span is the place of a value in a text.
type Span struct{ Start, End int }

// A Set holds values, and finds them in texts. Its zero value is empty.
type Set struct{ byFirstToken map[string][]string }

// Add puts a value in the set.
func (s *Set) Add(value string) {
	if value == "" || s.Has(value) {
		return
	}
	if s.byFirstToken == nil {
		s.byFirstToken = map[string][]string{}
	}
	token := firstToken(value)
	s.byFirstToken[token] = append(s.byFirstToken[token], value)
}

// Has reports whether a value is in the set.
func (s *Set) Has(value string) bool {
	return slices.Contains(s.byFirstToken[firstToken(value)], value)
}

// Remove takes a value out of the set.
func (s *Set) Remove(value string) {
	if token := firstToken(value); s.Has(value) {
		s.byFirstToken[token] = slices.DeleteFunc(s.byFirstToken[token], func(v string) bool { return v == value })
	}
}

// Clear empties the set.
func (s *Set) Clear() { clear(s.byFirstToken) }

// Find returns where the set's values, and matches of the patterns, stand in a text
// as whole tokens. Of two that overlap it takes the first, and then the longer.
func (s *Set) Find(text string, patterns ...*regexp.Regexp) []Span {
	var spans []Span
	add := func(start, end int) {
		if start < end && isBoundary(text, start) && isBoundary(text, end) {
			spans = append(spans, Span{start, end})
		}
	}
	for at := 0; at < len(text); {
		token := firstToken(text[at:])
		for _, value := range s.byFirstToken[token] {
			if strings.HasPrefix(text[at:], value) {
				add(at, at+len(value))
			}
		}
		at += len(token)
	}
	addMatches(text, patterns, add)
	return apart(spans)
}

// findInBytes is Find for a packet, which has no words.
func (s *Set) findInBytes(packet string, patterns ...*regexp.Regexp) []Span {
	var spans []Span
	add := func(start, end int) { spans = append(spans, Span{start, end}) }
	for _, values := range s.byFirstToken {
		for _, value := range values {
			for at := range len(packet) {
				if strings.HasPrefix(packet[at:], value) {
					add(at, at+len(value))
				}
			}
		}
	}
	addMatches(packet, patterns, add)
	return apart(spans)
}

func addMatches(text string, patterns []*regexp.Regexp, add func(start, end int)) {
	for _, pattern := range patterns {
		for _, match := range pattern.FindAllStringIndex(text, -1) {
			add(match[0], match[1])
		}
	}
}

// apart sorts spans. Of two that overlap it keeps the first, and then the longer.
func apart(spans []Span) []Span {
	slices.SortFunc(spans, func(a, b Span) int { return cmp.Or(a.Start-b.Start, b.End-a.End) })
	kept := spans[:0]
	for _, span := range spans {
		if len(kept) == 0 || kept[len(kept)-1].End <= span.Start {
			kept = append(kept, span)
		}
	}
	return kept
}

// firstToken returns the word that text starts with, or else its first character.
func firstToken(text string) string {
	for i, r := range text {
		if isWordCharacter(r) {
			continue
		}
		if i == 0 {
			_, i = utf8.DecodeRuneInString(text)
		}
		return text[:i]
	}
	return text
}

// isBoundary reports whether an offset is not inside a word.
func isBoundary(text string, at int) bool {
	before, _ := utf8.DecodeLastRuneInString(text[:at])
	after, _ := utf8.DecodeRuneInString(text[at:])
	return !isWordCharacter(before) || !isWordCharacter(after)
}

func isWordCharacter(r rune) bool {
	return r == '_' || unicode.IsLetter(r) || unicode.IsDigit(r) || r >= utf8.RuneSelf && unicode.IsMark(r)
}

// Placeholder stands for a value in the name of an output.
const Placeholder = "{}"

// Abstract returns a text with a [Placeholder] for each span, and the values there.
// The text's own {} becomes { }, so that the name fixes the number of values.
func Abstract(text string, spans []Span) (name string, values []string) {
	literals, values := split(text, spans)
	for i, literal := range literals {
		literals[i] = strings.ReplaceAll(literal, Placeholder, "{ }")
	}
	return lex.Canonical(source.Escape(strings.Join(literals, Placeholder))), values
}

// abstractBytes is Abstract for a packet, which it names in hex.
func abstractBytes(packet string, spans []Span) (name string, values []string) {
	literals, values := split(packet, spans)
	for i, literal := range literals {
		literals[i] = inHex(literal)
	}
	return strings.Join(strings.Fields(strings.Join(literals, " "+Placeholder+" ")), " "), values
}

func inHex(packet string) string { return fmt.Sprintf("% x", packet) }

// split returns the texts between the spans, and those in them.
func split(text string, spans []Span) (literals, values []string) {
	at := 0
	for _, span := range spans {
		literals = append(literals, text[at:span.Start])
		values = append(values, text[span.Start:span.End])
		at = span.End
	}
	return append(literals, text[at:]), values
}
