package trace

import (
	"fmt"
	"io"
	"slices"
	"strings"
	"time"

	"github.com/barsat/barsat/internal/text/source"
	"github.com/barsat/barsat/nf"
	"github.com/barsat/barsat/trace/internal/record"
)

// defaultMaxBytes is the limit on a record that 0 stands for.
const defaultMaxBytes = 16 << 20

// ReaderOptions says how logs are read.
type ReaderOptions struct {
	// Event is the template of the step that a record stands for, with fields in
	// braces: {op}({key}, {value}) / {result}({got}). A dot reaches into JSON. An
	// argument whose field is missing or empty is left out, and a record with no
	// action is skipped. Only XES, Steps, Words and Traces need no template.
	Event string
	// Match holds regular expressions for plain text. The named groups of the first
	// that matches a line are its fields.
	Match []string
	// Messages are like Match, and are tried before it. If one has an action, Event
	// is {action} by default.
	Messages []Message
	// Columns names the columns of CSV that has no header.
	Columns []string
	// By names the fields whose values tell traces apart, across all the logs. A
	// record whose field is a list belongs to the trace of each item. With no field,
	// each log is one trace, or in XES each trace element.
	By []string
	// Time names the field that has a record's time, or joins several, as in
	// "{date} {time}". The logs are then merged by time, into one trace unless By
	// tells traces apart. Each log must be in order.
	Time string
	// TimeFormats are tried before RFC 3339 and its usual relatives. Each is a layout
	// of strftime or of package time, or the unit of a number that counts from 1970:
	// s, ms, us or ns. With none, a number is in seconds. A time with no zone is in UTC.
	TimeFormats []string
	// Idle ends a trace once the logs' time is so long after its last event. It needs Time.
	Idle time.Duration
	// End ends a trace after any of these steps, which are patterns of one step, such as
	// close(_). After an end, the same key starts another trace.
	End []string
	// LogFormat is the format of the logs. Each may be gzipped.
	LogFormat Format
	// Encoding is that of the logs with no byte-order mark, such as windows-1252. By
	// default it is UTF-8, and any other byte is read as an escape, such as \xe9.
	Encoding string
	// MaxBytes bounds a record. If 0, it is 16 MiB.
	MaxBytes int
}

// A Message is a kind of line in plain text.
type Message struct {
	Action string // if it is not "", the value of the field "action" in such a line
	Match  string // a regular expression, whose named groups are the other fields
}

// withDefaults also moves Match into Messages.
func (o ReaderOptions) withDefaults() ReaderOptions {
	for _, expression := range o.Match {
		o.Messages = append(slices.Clip(o.Messages), Message{Match: expression})
	}
	if o.Event == "" && slices.ContainsFunc(o.Messages, func(m Message) bool { return m.Action != "" }) {
		o.Event = "{" + record.ActionField + "}"
	}
	switch {
	case o.LogFormat != Detect:
	case len(o.Messages) > 0:
		o.LogFormat = Text
	case len(o.Columns) > 0:
		o.LogFormat = CSV
	}
	if o.MaxBytes <= 0 {
		o.MaxBytes = defaultMaxBytes
	}
	return o
}

func (o ReaderOptions) check() error {
	hasFields := o.LogFormat != Steps && o.LogFormat != Words && o.LogFormat != Traces
	switch {
	case int(o.LogFormat) >= len(formatNames):
		return &nf.OptionError{Option: "LogFormat", Cause: o.LogFormat.String() + " is no format"}
	case len(o.Messages) > 0 && o.LogFormat != Text:
		return &nf.OptionError{Option: "Match", Cause: fmt.Sprintf("regular expressions are for plain text, not for %v", o.LogFormat)}
	case !hasFields && (o.Event != "" || len(o.By) > 0 || o.Time != ""):
		return &nf.OptionError{Option: "LogFormat", Cause: fmt.Sprintf("a log of %v has no fields for a template, a key or a time", o.LogFormat)}
	case len(o.Messages) == 0 && o.LogFormat == Text:
		return &nf.OptionError{Option: "Match", Cause: "plain text needs a regular expression, whose named groups are its fields"}
	case len(o.Columns) > 0 && o.LogFormat != CSV:
		return &nf.OptionError{Option: "Columns", Cause: fmt.Sprintf("columns are for CSV, not for %v", o.LogFormat)}
	case len(o.Messages)+len(o.Columns) > 0 && o.Event == "":
		return &nf.OptionError{Option: "Event", Cause: "say which step a line stands for, as in {op}({key})"}
	case len(o.TimeFormats) > 0 && o.Time == "":
		return &nf.OptionError{Option: "Time", Cause: "say which field has the time that the format is for"}
	}
	if _, err := source.Charset(o.Encoding); o.Encoding != "" && err != nil {
		return &nf.OptionError{Option: "Encoding", Cause: err.Error()}
	}
	return nil
}

// A Format is a kind of log.
type Format uint8

// The formats.
const (
	Detect = Format(record.Detect) // told by content; with no template, XES or Steps
	JSON   = Format(record.JSON)   // objects, one a line as a rule
	CSV    = Format(record.CSV)    // a header and rows, with commas, semicolons, tabs or bars; also Zeek's and W3C's logs
	Logfmt = Format(record.Logfmt) // lines of key=value
	Text   = Format(record.Text)   // lines that ReaderOptions.Match reads
	XES    = Format(record.XES)    // the XML of process mining
	Steps  = Format(record.Lines)  // lines such as get(7) / ok, or get 7 / ok
	Words  = Format(record.Words)  // each run of characters between white space is an action
	Traces = Format(record.Traces) // each line is a trace of such actions
)

var formatNames = []string{"auto", "json", "csv", "logfmt", "text", "xes", "steps", "words", "traces"}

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
