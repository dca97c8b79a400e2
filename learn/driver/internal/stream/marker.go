package stream

import (
	"regexp"
	"regexp/syntax"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"
)

// A Marker matches the last line of a reply or of a greeting.
type Marker struct {
	*regexp.Regexp
	fixed bool // it matches one text but for white space, and so tells nothing
}

// NewMarker returns the marker of a regular expression.
func NewMarker(re *regexp.Regexp) *Marker {
	tree, _ := syntax.Parse(re.String(), syntax.Perl) // it has compiled
	return &Marker{Regexp: re, fixed: isFixed(tree)}
}

func isFixed(re *syntax.Regexp) bool {
	switch re.Op {
	case syntax.OpLiteral, syntax.OpEmptyMatch, syntax.OpBeginText, syntax.OpEndText, syntax.OpBeginLine, syntax.OpEndLine, syntax.OpWordBoundary:
		return true
	case syntax.OpConcat, syntax.OpCapture:
		return !slices.ContainsFunc(re.Sub, func(sub *syntax.Regexp) bool { return !isFixed(sub) })
	case syntax.OpStar, syntax.OpPlus, syntax.OpQuest:
		return isSpace(re.Sub[0])
	}
	return isSpace(re)
}

// isSpace reports whether re is a literal or a class with only white space.
func isSpace(re *syntax.Regexp) bool {
	return (re.Op == syntax.OpLiteral || re.Op == syntax.OpCharClass) && strings.TrimSpace(string(re.Rune)) == ""
}

// isPrompt reports whether text with no line end yet is a last line all the same. It
// may also be half of a line, so it must end like a prompt. A socket can cut a line
// anywhere, so there the marker must have matched all of it too.
func (m *Marker) isPrompt(unended string, atTerminal bool) bool {
	if m == nil {
		return false
	}
	trimmed := strings.TrimRightFunc(unended, unicode.IsSpace)
	last, _ := utf8.DecodeLastRuneInString(trimmed)
	endsLikeOne := unicode.In(last, unicode.Punct, unicode.Symbol, unicode.Cc)
	if atTerminal {
		return (m.fixed || endsLikeOne) && m.MatchString(unended)
	}
	if !endsLikeOne {
		return false
	}
	match := m.FindStringIndex(unended)
	return match != nil && match[1] >= len(trimmed)
}

// rest returns what a last line adds to its reply.
func (m *Marker) rest(line string) string {
	if !m.fixed {
		return line
	}
	match := m.FindStringIndex(line)
	return line[:match[0]] + line[match[1]:]
}
