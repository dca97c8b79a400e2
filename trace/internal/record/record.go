// Package record splits a log into records, and picks out the fields that are
// wanted. It reads the log as it arrives, and holds as little of it as its format allows.
package record

import (
	"errors"
	"fmt"
	"io"
	"regexp"
	"slices"

	"github.com/barsat/barsat/internal/text/source"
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
	Lines  // each line is a record with one value, its text
	Words  // likewise each run of characters between white space
	Traces // Words, with an end after the last of each line
)

// Options says what to read.
type Options struct {
	Format   Format
	Encoding string // a label, or "" for UTF-8
	Fields   []Field
	OnlyXES  bool      // the fields are XES's own, so Detect means XES or Lines
	Patterns []Pattern // for Text
	Columns  []string  // for CSV with no header
	MaxBytes int       // of a record
}

// A Field is one that is wanted.
type Field struct {
	Name     string
	Required bool // a row of CSV that ends before it is malformed
	Key      bool // it is in every header of CSV
	Split    bool // the items of a list are wanted
}

// A Pattern reads a line of plain text. Its named groups are the fields.
type Pattern struct {
	*regexp.Regexp
	Action string // if it is not "", the value of ActionField
}

// ActionField is the field that a pattern sets to its action.
const ActionField = "action"

// A Record is an entry of a log. Its texts are in UTF-8 and Unicode form NFC, and
// its slices are valid until the next record.
type Record struct {
	Line   int
	Values []string   // for each wanted field, "" if it is missing
	Items  [][]string // for each, nil unless it is to be split and is a list
	Case   string     // in XES, the name of the trace
	End    bool       // in XES and Traces, this is no event but the end of a trace

	hasItems bool  // most logs have none, and so need not clear them
	repeated []int // the fields that had two values
}

func newRecord(fields int) Record {
	return Record{Values: make([]string, fields), Items: make([][]string, fields)}
}

func (r *Record) clear() {
	clear(r.Values)
	if r.hasItems {
		clear(r.Items)
	}
	r.End, r.hasItems = false, false
	r.repeated = r.repeated[:0]
}

// set gives a field its value, in a format in which a key may come twice.
func (r *Record) set(field int, value string) {
	if earlier := r.Values[field]; earlier != "" && earlier != value && !slices.Contains(r.repeated, field) {
		r.repeated = append(r.repeated, field)
	}
	r.Values[field] = value
}

// addItem adds to a field's list. An empty item only makes it a list.
func (r *Record) addItem(field int, item string) {
	if r.Items[field] == nil {
		r.Items[field] = []string{}
		r.hasItems = true
	}
	if item != "" {
		r.Items[field] = append(r.Items[field], clean(item))
	}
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

	wanted  []Field
	parser  parser
	record  Record
	records int
	doubts  doubts
}

// NewReader reads as much of a log as shows its format.
func NewReader(log io.Reader, o Options) (*Reader, error) {
	in, decoded, err := open(log, o.Encoding)
	if err != nil {
		return nil, err
	}
	r := &Reader{Format: o.Format, wanted: o.Fields, record: newRecord(max(len(o.Fields), 1))}
	lines := newLines(in, o.MaxBytes)
	switch {
	case o.Format == Text:
		r.parser = newTextParser(lines, o, &r.doubts)
	case opensWith(in, htmlStarts...):
		err = errWebPage
	case o.Format == Words || o.Format == Traces:
		r.parser = &wordParser{in: in, maxBytes: o.MaxBytes, line: 1, marksEnds: o.Format == Traces}
	case o.Format == XES || o.Format == Detect && startsXML(in, o):
		r.Format = XES
		r.parser, err = newXESParser(in, decoded, o, &r.doubts)
	case o.Format == Lines:
		r.parser = lineParser{lines}
	case len(o.Columns) > 0:
		r.parser, err = newCSVParser(lines, o.Fields, header{names: o.Columns}, 1, &r.doubts)
		r.survey(o.Columns)
	default:
		err = r.detect(lines, o)
	}
	return r, err
}

// Next returns the next record, or io.EOF. After a [*nf.SyntaxError], which has no
// file, the log goes on. Any other error ends it.
func (r *Reader) Next() (*Record, error) {
	r.record.clear()
	if err := r.parser.next(&r.record); err != nil {
		return nil, err
	}
	for i, value := range r.record.Values {
		if !source.IsASCII(value) {
			r.record.Values[i] = r.doubts.clean(value, r.record.Line)
		}
	}
	for _, field := range r.record.repeated {
		r.doubts.add(nf.Warning{Line: r.record.Line, Cause: "the key " + r.wanted[field].Name + " has two values, and the last counts; rename one, or quote the message that has it"})
	}
	r.records++
	if r.records <= surveyRecords {
		r.survey(r.parser.names())
	}
	return &r.record, nil
}

// Warnings says where the log could be read in two ways. They have no file.
func (r *Reader) Warnings() []nf.Warning { return r.doubts.list }

func (r *Reader) survey(names []string) {
	for _, name := range names {
		if name = clean(name); name != "" && len(r.Fields) < surveyFields && !slices.Contains(r.Fields, name) {
			r.Fields = append(r.Fields, name)
		}
	}
}

// doubts has the first warning with each cause.
type doubts struct{ list []nf.Warning }

func (d *doubts) add(w nf.Warning) {
	if !slices.ContainsFunc(d.list, func(other nf.Warning) bool { return other.Cause == w.Cause }) {
		d.list = append(d.list, w)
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

func malformed(line int, format string, args ...any) error {
	return &nf.SyntaxError{Line: line, Cause: fmt.Sprintf(format, args...)}
}

// indexOf returns the index of a wanted field, or -1.
func indexOf(fields []Field, name string) int {
	return slices.IndexFunc(fields, func(f Field) bool { return f.Name == name })
}
