package main

import (
	"errors"
	"fmt"
	"io"
	"iter"
	"strings"

	"github.com/barsat/barsat/internal/text/source"
	"github.com/barsat/barsat/nf"
)

// A line is a line of a stream that is neither blank nor a comment.
type line struct {
	file   string
	number int
	text   string
	err    error // why there is no text
}

// locate puts the line's place into an error about its text.
func (l line) locate(err error) error {
	if syntax, ok := errors.AsType[*nf.SyntaxError](err); ok && syntax.File == "" {
		return &nf.SyntaxError{File: l.file, Line: l.number, Column: syntax.Column, Cause: syntax.Cause, Option: syntax.Option}
	}
	return fmt.Errorf("%s:%d: %w", l.file, l.number, err)
}

// lines reads a stream as people save it, and as it arrives. A line that is too
// long comes as an error, and the rest go on; an error in reading comes last.
func lines(r io.Reader, file string, maxBytes int) iter.Seq[line] {
	return func(yield func(line) bool) {
		in := source.NewLineReader(source.NewReader(r), maxBytes)
		for {
			next, err := in.Next()
			l := line{file: file, number: next.Number, text: next.Text}
			trimmed := strings.TrimSpace(l.text)
			switch {
			case errors.Is(err, io.EOF):
				return
			case err != nil:
				l.err = l.locate(err)
			case next.TooLong:
				l.err = l.locate(&nf.LimitError{Resource: nf.Bytes, Max: maxBytes, Detail: "the line is too long"})
			case trimmed == "" || trimmed[0] == '#':
				continue
			}
			if !yield(l) || err != nil {
				return
			}
		}
	}
}
