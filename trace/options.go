package trace

import (
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/barsat/barsat/trace/internal/record"
)

// defaultMaxBytes is the limit on a record that 0 stands for.
const defaultMaxBytes = 16 << 20

// ReaderOptions says how logs are read.
type ReaderOptions struct {
	// Event is the template of the step that a record stands for, with fields in
	// braces: {op}({key}, {value}) / {result}({got}). A dot reaches into JSON. An
	// argument whose field is missing or empty is left out, and a record with no
	// action is skipped. Only XES, Steps and Words need no template.
	Event string
	// Match holds regular expressions for plain text. The named groups of the first
	// that matches a line are its fields.
	Match []string
	// By names the fields whose values tell traces apart, across all the logs. With
	// none, each log is one trace, or in XES each trace element.
	By []string
	// Time names the field that has a record's time. The logs are then merged by it.
	Time string
	// LogFormat is the format of the logs. Each may be gzipped, or in UTF-16.
	LogFormat Format
	// MaxBytes bounds a record. If 0, it is 16 MiB.
	MaxBytes int
}

// A Format is a kind of log.
type Format uint8

// The formats.
const (
	Detect = Format(record.Detect) // told by content; with no template, XES or Steps
	JSON   = Format(record.JSON)   // objects, one a line as a rule
	CSV    = Format(record.CSV)    // a header and rows, with commas, semicolons, tabs or bars
	Logfmt = Format(record.Logfmt) // lines of key=value
	Text   = Format(record.Text)   // lines that ReaderOptions.Match reads
	XES    = Format(record.XES)    // the XML of process mining
	Steps  = Format(record.Lines)  // lines such as get(7) / ok, or get 7 / ok
	Words  = Format(record.Words)  // each run of characters between white space is an action
)

var formatNames = []string{"auto", "json", "csv", "logfmt", "text", "xes", "steps", "words"}

// String returns the format's name in lower case; for Detect, "auto".
func (f Format) String() string {
	if int(f) >= len(formatNames) {
		return fmt.Sprintf("Format(%d)", uint8(f))
	}
	return formatNames[f]
}

// UnmarshalText reads a format's String, or one of jsonl, ndjson and tsv.
func (f *Format) UnmarshalText(text []byte) error {
	name := strings.ToLower(string(text))
	switch name {
	case "jsonl", "ndjson":
		name = JSON.String()
	case "tsv":
		name = CSV.String()
	}
	i := slices.Index(formatNames, name)
	if i < 0 {
		return fmt.Errorf("choose one of %s", strings.Join(formatNames, ", "))
	}
	*f = Format(i)
	return nil
}

// A Log is a stream that is opened when its turn comes.
type Log struct {
	Name string // for events and errors
	Open func() (io.ReadCloser, error)
}

// Stream returns a log that is already open, and that is left so.
func Stream(name string, r io.Reader) Log {
	if r == nil {
		return Log{Name: name}
	}
	return Log{name, func() (io.ReadCloser, error) { return io.NopCloser(r), nil }}
}
