package template

import (
	"errors"
	"fmt"
	"runtime"
	"slices"
	"strconv"
	"strings"
)

// Shell returns the template of a command of sh, or of cmd on Windows.
//
// For sh each value is assigned to a variable ahead of the command, and its hole
// refers to that. So even where the quoting round a hole is misjudged, no value
// is read as code.
func Shell(t Text) (Template, error) {
	if runtime.GOOS == "windows" {
		return uniform(t, inCmd), nil
	}
	result := uniform(Text{Literals: slices.Clone(t.Literals), Holes: t.Holes}, inVariable)
	result.variables = true
	s := shellScanner{open: []shellContext{commands}}
	for i, hole := range t.Holes {
		s.scan(t.Literals[i])
		if s.escaped {
			return Template{}, fmt.Errorf(`the \ before %v would escape a value; write \\ or leave it out`, hole)
		}
		reference := "${" + variable(i) + "}"
		switch s.context() {
		case commands, backquotes:
			reference = `"` + reference + `"`
		case singleQuotes:
			reference = `'"` + reference + `"'`
		case arithmetic:
			result.escapes[i] = inArithmetic
		case quotedDocument:
			return Template{}, errors.New("a here-document with a quoted delimiter cannot take a value; take the quotes off the delimiter")
		}
		result.text.Literals[i] += reference
	}
	return result, nil
}

func variable(hole int) string { return "barsat_" + strconv.Itoa(hole+1) }

func assignments(quoted []string) string {
	var b strings.Builder
	for i, value := range quoted {
		b.WriteString(variable(i) + "=" + value + "; ")
	}
	return b.String()
}

func inVariable(value string) (string, error) {
	if strings.Contains(value, "\x00") {
		return "", fmt.Errorf("the value %.80q holds a NUL, and cannot go in a command", value)
	}
	return "'" + strings.ReplaceAll(value, "'", `'\''`) + "'", nil
}

// inArithmetic takes only numbers, since some shells evaluate a variable's text there.
func inArithmetic(value string) (string, error) {
	if !isNumber(value) {
		return "", fmt.Errorf(`the value %.80q is no number, and cannot go in $(( )); give its sort spell = "{}"`, value)
	}
	return value, nil
}

// inCmd takes only values that need no quoting, since cmd has none that always works.
func inCmd(value string) (string, error) {
	if strings.ContainsFunc(value, func(r rune) bool { return r < 0x80 && !isAlphanumeric(r) && !strings.ContainsRune(`_-+.:/\@~`, r) }) {
		return "", fmt.Errorf("the value %.80q holds a character that cmd may read as syntax, and cannot go in a command", value)
	}
	return value, nil
}

// A shellContext is a construct of the POSIX shell that has quoting rules of its own.
type shellContext uint8

const (
	commands       shellContext = iota // the top level, ( ) or $( )
	backquotes                         // ` `
	singleQuotes                       // ' '
	doubleQuotes                       // " "
	arithmetic                         // one level of brackets in $(( ))
	comment                            // from # to the end of the line
	hereDocument                       // the lines after <<END
	quotedDocument                     // the lines after <<'END'
)

// A shellScanner follows the quoting of a command, up to each hole.
type shellScanner struct {
	open      []shellContext // the innermost is last
	escaped   bool           // a backslash came last
	inWord    bool
	delimiter string // of the here-document that is open or starts at the next line, with its quotes
}

func (s *shellScanner) context() shellContext  { return s.open[len(s.open)-1] }
func (s *shellScanner) push(c ...shellContext) { s.open = append(s.open, c...) }
func (s *shellScanner) pop()                   { s.open = s.open[:max(1, len(s.open)-1)] }

func (s *shellScanner) scan(text string) {
	for text != "" {
		size := s.step(text)
		s.inWord = !strings.ContainsRune(" \t\n;&|(", rune(text[size-1]))
		text = text[size:]
	}
	s.inWord = true // a hole follows
}

// step reads the token at the start of text, and returns its length.
func (s *shellScanner) step(text string) int {
	context, c := s.context(), text[0]
	switch {
	case s.escaped:
		s.escaped = false
	case c == '\n':
		s.endLine(text[1:])
	case context == singleQuotes && c == '\'', context == doubleQuotes && c == '"', context == backquotes && c == '`':
		s.pop()
	case context == singleQuotes, context == comment, context == quotedDocument:
	case c == '\\':
		s.escaped = true
	case strings.HasPrefix(text, "$(("):
		s.push(arithmetic, arithmetic)
		return len("$((")
	case strings.HasPrefix(text, "$("):
		s.push(commands)
		return len("$(")
	case c == '`':
		s.push(backquotes)
	case context == doubleQuotes, context == hereDocument:
	case c == '(':
		s.push(context)
	case c == ')':
		s.pop()
	case context == arithmetic:
	case c == '\'':
		s.push(singleQuotes)
	case c == '"':
		s.push(doubleQuotes)
	case c == '#' && !s.inWord:
		s.push(comment)
	case strings.HasPrefix(text, "<<"):
		rest := strings.TrimLeft(text[len("<<"):], "- \t")
		s.delimiter = rest[:strings.IndexAny(rest+" ", " \t\n;&|<>)")]
		return len(text) - len(rest) + len(s.delimiter)
	}
	return 1
}

// endLine ends a comment, and starts or ends a here-document.
func (s *shellScanner) endLine(rest string) {
	if s.context() == comment {
		s.pop()
	}
	if s.delimiter == "" {
		return
	}
	word := strings.Trim(s.delimiter, `'"\`)
	if s.context() == commands && word == s.delimiter {
		s.push(hereDocument)
	} else if s.context() == commands {
		s.push(quotedDocument)
	}
	if strings.HasPrefix(strings.TrimLeft(rest, "\t"), word+"\n") {
		s.pop()
		s.delimiter = ""
	}
}
