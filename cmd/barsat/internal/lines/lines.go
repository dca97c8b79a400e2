// Package lines reads a stream of inputs, one a line.
package lines

import (
	"errors"
	"io"
	"iter"
	"strings"

	"github.com/barsat/barsat/internal/text/message"
	"github.com/barsat/barsat/internal/text/source"
	"github.com/barsat/barsat/nf"
)

// A Line is a line of a stream that is neither blank nor a comment.
type Line struct {
	File   string
	Number int
	Text   string
	Err    error // why there is no text
}

// Locate puts the line's place into an error about its text.
func (l Line) Locate(err error) error {
	if syntax, ok := errors.AsType[*nf.SyntaxError](err); ok && syntax.File == "" {
		return &nf.SyntaxError{File: l.File, Line: l.Number, Column: syntax.Column, Cause: syntax.Cause, Option: syntax.Option}
	}
	return message.Errorf("%s:%d: %w", l.File, l.Number, err)
}

// Read reads a stream as people save it, and as it arrives. A line that is too
// long comes as an error, and the rest go on; an error in reading comes last.
func Read(r io.Reader, file string, maxBytes int) iter.Seq[Line] {
	return func(yield func(Line) bool) {
		in := source.NewLineReader(source.NewReader(r), maxBytes)
		for {
			next, err := in.Next()
			l := Line{File: file, Number: next.Number, Text: next.Text}
			trimmed := strings.TrimSpace(l.Text)
			switch {
			case errors.Is(err, io.EOF):
				return
			case err != nil:
				l.Err = l.Locate(err)
			case next.TooLong:
				l.Err = l.Locate(&nf.LimitError{Resource: nf.Bytes, Max: maxBytes, Detail: "the line is too long"})
			case trimmed == "" || trimmed[0] == '#':
				continue
			}
			if !yield(l) || err != nil {
				return
			}
		}
	}
}
