package trace

import (
	"context"
	"errors"
	"fmt"
	"io"
	"iter"
	"regexp"
	"slices"
	"strings"

	"github.com/barsat/barsat/automata/ra"
	"github.com/barsat/barsat/internal/limits/quota"
	"github.com/barsat/barsat/internal/text/lex"
	"github.com/barsat/barsat/nf"
	"github.com/barsat/barsat/trace/internal/record"
)

// A Reader turns the records of logs into events. It is not safe for concurrent use.
type Reader struct {
	logs     []Log
	options  record.Options
	template *template
	hasEvent bool // whether the caller gave the template

	events, skipped int
	incomplete      bool     // whether an error has ended some log
	seen            []bool   // for each field of the template, whether some record has it
	fields          []string // some that the logs have
}

// NewReader returns a reader of some logs, in order. A fault in the options is an
// [*nf.OptionError] or an [*nf.SyntaxError].
func NewReader(o ReaderOptions, logs ...Log) (*Reader, error) {
	if err := o.check(); err != nil {
		return nil, err
	}
	if slices.ContainsFunc(logs, func(l Log) bool { return l.Open == nil }) {
		return nil, errors.New("a log has nothing to read from")
	}
	r := &Reader{logs: logs, hasEvent: o.Event != ""}
	r.options = record.Options{Format: record.Format(o.LogFormat), MaxBytes: o.MaxBytes}
	if o.MaxBytes <= 0 {
		r.options.MaxBytes = defaultMaxBytes
	}
	if o.Event == "" {
		o.Event = "{" + record.Activity + "}"
	}
	var err error
	r.template, err = parseTemplate(o.Event, o.By)
	if err != nil {
		return nil, err
	}
	r.seen = make([]bool, len(r.template.fields))
	r.options.Fields = r.template.fields
	r.options.OnlyXES = !r.hasEvent
	return r, r.compile(o.Match)
}

func (o ReaderOptions) check() error {
	hasFields := o.LogFormat != Steps && o.LogFormat != Words
	switch {
	case o.LogFormat > Words:
		return &nf.OptionError{Option: "LogFormat", Cause: o.LogFormat.String() + " is no format"}
	case !hasFields && (o.Event != "" || len(o.By) > 0):
		return &nf.OptionError{Option: "LogFormat", Cause: fmt.Sprintf("a log of %v has no fields for a template or a key", o.LogFormat)}
	case len(o.Match) > 0 && o.LogFormat != Detect && o.LogFormat != Text:
		return &nf.OptionError{Option: "Match", Cause: fmt.Sprintf("regular expressions are for plain text, not for %v", o.LogFormat)}
	case len(o.Match) == 0 && o.LogFormat == Text:
		return &nf.OptionError{Option: "Match", Cause: "plain text needs a regular expression, whose named groups are its fields"}
	case len(o.Match) > 0 && o.Event == "":
		return &nf.OptionError{Option: "Event", Cause: "say which step a line stands for, as in {op}({key})"}
	}
	return nil
}

// compile prepares the expressions for plain text, whose groups are known at once.
func (r *Reader) compile(expressions []string) error {
	if len(expressions) == 0 {
		return nil
	}
	r.options.Format = record.Text
	for _, expression := range expressions {
		pattern, err := regexp.Compile(record.Clean(expression))
		if err != nil {
			return &nf.OptionError{Option: "Match", Cause: err.Error()}
		}
		r.options.Patterns = append(r.options.Patterns, pattern)
		r.noteFields(pattern.SubexpNames())
	}
	for _, f := range r.template.fields {
		if !slices.Contains(r.fields, f.Name) {
			return &nf.OptionError{Option: "Match", Cause: fmt.Sprintf("no expression has a group (?P<%s>...)%s", f.Name, hintFor(f.Name, r.fields))}
		}
	}
	return nil
}

// Skipped returns how many records so far were no events: those with no action or
// no key, and lines that no expression matches.
func (r *Reader) Skipped() int { return r.skipped }

// Events reads the logs, as they arrive.
//
// An error loses as little as it can. After an [*nf.SyntaxError], which names a
// malformed record, the log goes on; after any other, the next log does. A log in
// which no record is an event gives an [*nf.OptionError] that shows its fields.
// The end of ctx is the last error, but it cannot end a read that blocks.
func (r *Reader) Events(ctx context.Context) iter.Seq2[Event, error] {
	return func(yield func(Event, error) bool) {
		for e, err := range r.eventsAndTicks(ctx) {
			if !e.tick && !yield(e, err) {
				return
			}
		}
	}
}

// eventsAndTicks is Events, with a tick for each skipped record that has a time.
func (r *Reader) eventsAndTicks(ctx context.Context) iter.Seq2[Event, error] {
	return func(yield func(Event, error) bool) {
		switch {
		case r == nil:
			yield(Event{}, errNoReader)
			return
		case ctx == nil:
			yield(Event{}, quota.ErrNoContext)
			return
		}
		for _, log := range r.logs {
			l := logReader{Reader: r, name: log.Name, yield: yield}
			if err := l.read(ctx, log); err != nil {
				r.incomplete = true
				l.emit(Event{}, err)
			}
			if l.stopped || ctx.Err() != nil {
				r.incomplete = true
				return
			}
		}
		if err := r.checkWhole(); err != nil {
			r.incomplete = true
			yield(Event{}, err)
		}
	}
}

// A logReader reads one log.
type logReader struct {
	*Reader
	name    string
	yield   func(Event, error) bool
	stopped bool // the caller wants no more

	records       *record.Reader
	found, others int // how many records were events, and how many were not
	lastLine      int
}

func (l *logReader) emit(e Event, err error) {
	if !l.stopped {
		l.stopped = !l.yield(e, err)
	}
}

func (l *logReader) read(ctx context.Context, log Log) error {
	stream, err := log.Open()
	if err != nil {
		return err
	}
	defer stream.Close()
	l.records, err = record.NewReader(cancellable{ctx, stream}, l.options)
	if err != nil {
		return l.locate(err)
	}
	l.skip(l.records.Skipped)
	if err := l.checkTemplateGiven(); err != nil {
		return err
	}
	for !l.stopped {
		next, err := l.records.Next()
		switch {
		case err == nil:
			l.convert(next)
		case errors.Is(err, io.EOF):
			return l.finish()
		case !l.reportMalformed(err):
			return l.locate(err)
		}
	}
	return nil
}

func (l *logReader) finish() error {
	l.noteFields(l.records.Fields)
	if l.found == 0 && l.others > 0 {
		return l.nothingMatched()
	}
	if len(l.template.by) == 0 && l.records.Format != record.XES {
		l.emit(Event{File: l.name, Line: l.lastLine, Trace: l.name, End: true}, nil)
	}
	return nil
}

// reportMalformed reports an error if it is about one record.
func (l *logReader) reportMalformed(err error) bool {
	syntax, ok := errors.AsType[*nf.SyntaxError](err)
	if ok {
		syntax.File = l.name
		l.emit(Event{}, syntax)
	}
	return ok
}

func (l *logReader) locate(err error) error {
	if at, ok := errors.AsType[*record.LineError](err); ok {
		return fmt.Errorf("%s:%d: %w", l.name, at.Line, at.Err)
	}
	return fmt.Errorf("%s: %w", l.name, err)
}

func (l *logReader) skip(records int) {
	l.others += records
	l.skipped += records
}

func (l *logReader) convert(next *record.Record) {
	e := Event{File: l.name, Line: next.Line, Trace: l.name}
	switch l.records.Format {
	case record.Words:
		e.Step.Input.Name = next.Values[0]
		l.emitStep(&e)
	case record.Lines:
		l.convertSteps(e, next.Values[0])
	default:
		l.convertFields(e, next)
	}
}

func (l *logReader) convertFields(e Event, next *record.Record) {
	if next.Case != "" {
		e.Trace = record.Clean(next.Case)
	}
	if next.End {
		e.End = true
		if len(l.template.by) == 0 {
			l.emit(e, nil)
		}
		return
	}
	for i, value := range next.Values {
		l.seen[i] = l.seen[i] || value != ""
	}
	var ok bool
	e.Step, ok = l.template.step(next.Values)
	if ok && len(l.template.by) > 0 {
		e.Trace, ok = l.template.key(next.Values)
	}
	if ok {
		l.emitStep(&e)
	} else {
		l.skip(1)
	}
}

func (l *logReader) convertSteps(e Event, text string) {
	steps, err := parseSteps(record.Clean(text))
	if syntax, ok := errors.AsType[*nf.SyntaxError](err); ok {
		syntax.Line = e.Line
		l.reportMalformed(syntax)
	}
	for _, step := range steps {
		e.Step = step
		l.emitStep(&e)
	}
}

func (l *logReader) emitStep(e *Event) {
	l.found++
	l.events++
	l.lastLine = e.Line
	l.emit(*e, nil)
}

// parseSteps reads a line as barsat writes steps or, if it has no brackets, as words.
func parseSteps(text string) (ra.Trace, error) {
	steps, err := ra.ParseTrace(text)
	for _, step := range steps {
		unblank(step.Input.Values)
		if step.Output != nil {
			unblank(step.Output.Values)
		}
	}
	if err == nil || strings.Contains(text, "(") {
		return steps, err
	}
	words := strings.Fields(text)
	slash := slices.Index(words, "/")
	if slash <= 0 {
		return ra.Trace{stepOf(words, len(words))}, nil
	}
	return ra.Trace{stepOf(slices.Delete(words, slash, slash+1), slash)}, nil
}

// unblank makes _ a value like any other: a log has no empty registers.
func unblank(values []string) {
	for i, value := range values {
		if value == ra.Empty {
			values[i] = lex.Blank
		}
	}
}

// cancellable looks at its context before each read.
type cancellable struct {
	ctx context.Context
	r   io.Reader
}

func (c cancellable) Read(p []byte) (int, error) {
	if err := c.ctx.Err(); err != nil {
		return 0, err
	}
	return c.r.Read(p)
}
