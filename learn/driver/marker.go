package driver

import (
	"bytes"
	"regexp"
	"regexp/syntax"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/barsat/barsat/learn/driver/internal/document"
)

// A marker matches the last line of a reply or of a greeting.
type marker struct {
	*regexp.Regexp
	fixed bool // it matches one text but for white space, and so tells nothing
}

func (r *specReader) readLineKeys() {
	r.until = r.marker(r.top["until"])
	if v := r.top["greeting"]; v != nil && r.string(v) == "" {
		r.noGreeting = true
	} else {
		r.greeting = r.marker(v)
	}
}

func (r *specReader) marker(v *document.Value) *marker {
	if v == nil {
		return nil
	}
	m := &marker{Regexp: r.compile(v, r.withJob(v, regexp.QuoteMeta))}
	if m.MatchString("") && m.MatchString("any line") {
		r.fail(v.Errorf("%s matches every line; write what only the last has, such as '^> ', or '^$' for a blank line", v.Key))
	}
	tree, _ := syntax.Parse(m.String(), syntax.Perl) // it has compiled
	m.fixed = isFixed(tree)
	return m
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

// isPrompt reports whether text with no newline yet is a last line all the same. It
// may also be half of a line, so unless the marker is fixed it must end like a prompt.
func (m *marker) isPrompt(unended []byte) bool {
	if m == nil {
		return false
	}
	last, _ := utf8.DecodeLastRune(bytes.TrimSpace(unended))
	return (m.fixed || unicode.In(last, unicode.Punct, unicode.Symbol)) && m.Match(unended)
}

// rest returns what a last line adds to its reply.
func (m *marker) rest(line string) string {
	if !m.fixed {
		return line
	}
	match := m.FindStringIndex(line)
	return line[:match[0]] + line[match[1]:]
}
