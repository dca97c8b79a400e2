// Package source owns text as people save it: its encodings and line ends, and
// the position of a fault in it.
package source

import (
	"fmt"
	"strings"
	"unicode/utf8"
)

// An Error is a fault at a byte offset of a text.
type Error struct {
	Offset int
	Cause  string
	Option string // as in nf.SyntaxError
}

func (e *Error) Error() string { return e.Cause }

// Errorf returns an [*Error] at a byte offset.
func Errorf(offset int, format string, args ...any) error {
	return &Error{Offset: offset, Cause: fmt.Sprintf(format, args...)}
}

// Position returns the line and the column, in characters, of a byte offset.
// Both count from 1.
func Position(text string, offset int) (line, column int) {
	before := text[:min(offset, len(text))]
	start := strings.LastIndexByte(before, '\n') + 1
	return 1 + strings.Count(before, "\n"), 1 + utf8.RuneCountInString(before[start:])
}
