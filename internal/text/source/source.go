// Package source owns text as people save it: its encodings and line ends, its
// look-alike characters, and the position of a fault in it.
package source

import (
	"fmt"
	"strings"
	"unicode/utf8"
)

// WholeText is the offset of a fault that has no one place.
const WholeText = -1

// An Error is a fault at a byte offset of a text. Package fault locates it.
type Error struct {
	Offset int
	Cause  string
	Option string // as in nf.SyntaxError
	Found  string // the text at fault, if it is more than the character at Offset
}

func (e *Error) Error() string { return e.Cause }

// Errorf returns an [*Error] at a byte offset.
func Errorf(offset int, format string, args ...any) error {
	return &Error{Offset: offset, Cause: fmt.Sprintf(format, args...)}
}

// Foundf is [Errorf] for a fault that may be anywhere in found, such as a word or a line.
func Foundf(offset int, found, format string, args ...any) error {
	return &Error{Offset: offset, Cause: fmt.Sprintf(format, args...), Found: found}
}

// Explain returns the position of e in text, and its cause. If what is at fault
// has a look-alike, the cause also says what to type, so no reader need check.
func (e *Error) Explain(text string) (line, column int, cause string) {
	line, column = Position(text, e.Offset)
	found := e.Found
	if found == "" && 0 <= e.Offset && e.Offset < len(text) {
		_, size := utf8.DecodeRuneInString(text[e.Offset:])
		found = text[e.Offset : e.Offset+size]
	}
	// A fault in a text within another, such as an input in a file, comes here twice.
	if l, ok := FindLookAlike(found); ok && !strings.HasSuffix(e.Cause, l.String()) {
		return line, column, e.Cause + "; " + l.String()
	}
	return line, column, e.Cause
}

// Position returns the line and the column, in characters, of a byte offset.
// Both count from 1, and are 0 for [WholeText].
func Position(text string, offset int) (line, column int) {
	if offset == WholeText {
		return 0, 0
	}
	before := text[:min(offset, len(text))]
	start := strings.LastIndexByte(before, '\n') + 1
	return 1 + strings.Count(before, "\n"), 1 + utf8.RuneCountInString(before[start:])
}

// Offset is the inverse of [Position] for a text of one line.
func Offset(line string, column int) int {
	for at := range line {
		column--
		if column <= 0 {
			return at
		}
	}
	return len(line)
}
