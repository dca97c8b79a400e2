package main

import (
	"bufio"
	"bytes"
	"errors"
	"fmt"
	"io"
	"iter"
	"strings"

	"golang.org/x/text/encoding/unicode"

	"github.com/barsat/barsat/internal/source"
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
	var syntax *nf.SyntaxError
	if errors.As(err, &syntax) && syntax.File == "" {
		return &nf.SyntaxError{File: l.file, Line: l.number, Column: syntax.Column, Cause: syntax.Cause, Option: syntax.Option}
	}
	return fmt.Errorf("%s:%d: %w", l.file, l.number, err)
}

// lines reads a stream as people save it: with any line ends, with a byte order
// mark, or in UTF-16. It never reads ahead of the line asked for, so a program
// can talk to barsat one line at a time. A line that is too long comes as an
// error, and the rest go on; an error in reading comes last.
func lines(r io.Reader, file string, maxBytes int) iter.Seq[line] {
	return func(yield func(line) bool) {
		in := bufio.NewReaderSize(r, 1<<16)
		if first, _ := in.Peek(1); len(first) == 1 && first[0] >= 0xFE {
			in = bufio.NewReader(unicode.UTF16(unicode.LittleEndian, unicode.ExpectBOM).NewDecoder().Reader(in))
		}
		s := splitter{in: in, maxBytes: maxBytes}
		for number := 1; s.err == nil; number++ {
			text, fits := s.next()
			l := line{file, number, source.TrimBOM(text), nil}
			switch trimmed := strings.TrimSpace(l.text); {
			case !fits:
				l.err = l.locate(&nf.LimitError{Resource: nf.Bytes, Max: maxBytes, Detail: "the line is too long"})
			case s.err != nil && s.err != io.EOF: //nolint:errorlint // readers return io.EOF itself
				l.text, l.err = "", l.locate(s.err)
			case trimmed == "" || trimmed[0] == '#':
				continue
			}
			if !yield(l) {
				return
			}
		}
	}
}

type splitter struct {
	in       *bufio.Reader
	maxBytes int
	afterCR  bool // a line feed now is the rest of the last line's end
	skipping bool // the rest of a line that was too long is still to come
	err      error
}

// next returns the next line without its end, or gives up as soon as it is too long.
func (s *splitter) next() (text string, fits bool) {
	var pieces []string
	for size := 0; ; {
		if _, s.err = s.in.Peek(1); s.err != nil {
			return strings.Join(pieces, ""), true
		}
		chunk, _ := s.in.Peek(s.in.Buffered())
		if s.afterCR && chunk[0] == '\n' {
			s.in.Discard(1) //nolint:errcheck // it is buffered
			s.afterCR = false
			continue
		}
		end := lineEnd(chunk)
		ended := end < len(chunk)
		s.afterCR = ended && chunk[end] == '\r'
		if !s.skipping {
			pieces, size = append(pieces, string(chunk[:end])), size+end
		}
		s.in.Discard(min(end+1, len(chunk))) //nolint:errcheck // it is buffered
		switch {
		case size > s.maxBytes:
			s.skipping = !ended
			return "", false
		case ended && s.skipping:
			s.skipping = false
		case ended:
			return strings.Join(pieces, ""), true
		}
	}
}

// lineEnd returns the index of the first CR or LF, or len(b).
func lineEnd(b []byte) int {
	for _, c := range [...]byte{'\n', '\r'} {
		if i := bytes.IndexByte(b, c); i >= 0 {
			b = b[:i]
		}
	}
	return len(b)
}
