// Package record splits a log into records, and picks out the fields that are
// wanted. It reads the log as it arrives, and holds one record at a time.
package record

import (
	"errors"
	"fmt"
	"io"
	"regexp"
	"slices"

	"github.com/barsat/barsat/nf"
)

// A Format is a kind of log.
type Format uint8

// The formats.
const (
	Detect Format = iota
	JSON
	CSV
	Logfmt
	Text
	XES
	Lines // each line is a record with one value, its text
	Words // likewise each run of characters between white space
)

// Options says what to read.
type Options struct {
	Format   Format
	Fields   []Field
	OnlyXES  bool             // the fields are XES's own, so Detect means XES or Lines
	Patterns []*regexp.Regexp // for Text
	MaxBytes int              // of a record
}

// A Field is one that is wanted.
type Field struct {
	Name     string
	Required bool // a row of CSV that ends before it is malformed
	Key      bool // it is in every header of CSV
}

// A Record is an entry of a log.
type Record struct {
	Line   int
	Values []string // for each wanted field, "" if it is missing; valid until the next record
	Case   string   // in XES, the name of the trace
	End    bool     // in XES, this is no event but the end of that trace
}

// A parser reads the records of one format.
type parser interface {
	// next fills in a record, whose values are empty.
	next(r *Record) error
	// names returns all the fields of the last record.
	names() []string
}

// Only so many records are asked for their fields, and so many fields are kept.
const (
	surveyRecords = 100
	surveyFields  = 40
)

// A Reader reads the records of one log.
type Reader struct {
	Format  Format   // never Detect
	Skipped int      // the lines before the first that showed the format
	Fields  []string // some that the log has, to show in errors

	parser  parser
	record  Record
	records int
}

// NewReader reads as much of a log as shows its format.
func NewReader(log io.Reader, o Options) (*Reader, error) {
	in, err := open(log)
	if err != nil {
		return nil, err
	}
	r := &Reader{Format: o.Format}
	r.record.Values = make([]string, max(len(o.Fields), 1))
	lines := newLines(in, o.MaxBytes)
	switch {
	case o.Format == Words:
		r.parser = &wordParser{in: in, maxBytes: o.MaxBytes, line: 1}
	case o.Format == Text:
		r.parser = newTextParser(lines, o)
	case o.Format == XES || o.Format == Detect && startsXML(in):
		r.Format = XES
		r.parser = newXESParser(in, o)
	case o.Format == Lines:
		r.parser = lineParser{lines}
	default:
		err = r.detect(lines, o)
	}
	return r, err
}

// Next returns the next record, or io.EOF. After a [*nf.SyntaxError], which has no
// file, the log goes on. Any other error ends it.
func (r *Reader) Next() (*Record, error) {
	clear(r.record.Values)
	r.record.End = false
	if err := r.parser.next(&r.record); err != nil {
		return nil, err
	}
	r.records++
	if r.records <= surveyRecords {
		r.survey(r.parser.names())
	}
	return &r.record, nil
}

func (r *Reader) survey(names []string) {
	for _, name := range names {
		if name != "" && len(r.Fields) < surveyFields && !slices.Contains(r.Fields, name) {
			r.Fields = append(r.Fields, name)
		}
	}
}

// A LineError ends a log at a line.
type LineError struct {
	Line int
	Err  error
}

func (e *LineError) Error() string { return fmt.Sprintf("%d: %v", e.Line, e.Err) }
func (e *LineError) Unwrap() error { return e.Err }

func stopAt(line int, err error) error {
	if errors.Is(err, io.EOF) {
		return io.EOF
	}
	return &LineError{line, err}
}

func tooLong(what string, maxBytes int) error {
	return &nf.LimitError{Resource: nf.Bytes, Max: maxBytes, Detail: "the " + what + " is too long"}
}

func malformed(line, column int, format string, args ...any) error {
	return &nf.SyntaxError{Line: line, Column: column, Cause: fmt.Sprintf(format, args...)}
}

// indexOf returns the index of a wanted field, or -1.
func indexOf(fields []Field, name string) int {
	return slices.IndexFunc(fields, func(f Field) bool { return f.Name == name })
}
