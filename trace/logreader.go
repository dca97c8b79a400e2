package trace

import (
	"context"
	"errors"
	"io"
	"slices"
	"strconv"
	"strings"

	"github.com/barsat/barsat/automata/ra"
	"github.com/barsat/barsat/internal/text/lex"
	"github.com/barsat/barsat/internal/text/message"
	"github.com/barsat/barsat/nf"
	"github.com/barsat/barsat/trace/internal/record"
)

// A logReader reads one log.
type logReader struct {
	*Reader
	log     Log
	yield   func(Event, error) bool
	stopped bool // the caller wants no more

	records       *record.Reader // nil once the log is closed
	format        record.Format
	ambiguities   []nf.Warning // of records, kept when it is let go
	found, others int          // how many records were events, and how many were not
	lastLine      int
	keys          []string // a buffer
	clock         logClock
}

func (r *Reader) start(log Log) *logReader {
	l := &logReader{Reader: r, log: log}
	r.started = append(r.started, l)
	return l
}

func (l *logReader) emit(e Event, err error) {
	if !l.stopped {
		l.stopped = !l.yield(e, err)
	}
}

func (l *logReader) read(ctx context.Context, yield func(Event, error) bool) {
	l.yield = yield
	if err := l.readRecords(ctx); err != nil {
		l.incomplete = true
		l.emit(Event{}, err)
	}
	l.ambiguities = l.recordWarnings()
	l.records = nil
}

func (l *logReader) readRecords(ctx context.Context) error {
	stream, err := l.log.Open()
	if err != nil {
		return err
	}
	defer stream.Close()
	l.records, err = record.NewReader(cancellable{ctx, stream}, l.options)
	if err != nil {
		return l.locate(err)
	}
	l.format = l.records.Format
	l.skip(l.records.Skipped)
	if err := l.checkTemplateGiven(); err != nil {
		return err
	}
	for !l.stopped {
		next, err := l.records.Next()
		if err == nil {
			err = l.convert(next)
		}
		switch {
		case err == nil:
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
	if err := l.checkSomeTime(); err != nil {
		return l.locate(err)
	}
	if l.found == 0 && l.others > 0 && l.clock.unread == 0 {
		return l.nothingMatched()
	}
	if l.isOneTrace() && !l.merges() {
		l.emit(Event{File: l.log.Name, Line: l.lastLine, Trace: l.log.Name, End: true, Time: l.clock.last}, nil)
	}
	return nil
}

// isOneTrace reports whether neither a key nor the format tells the log's traces apart.
func (l *logReader) isOneTrace() bool {
	return len(l.template.by) == 0 && l.format != record.XES && l.format != record.Traces
}

// hasOwnTraces reports whether the log has its traces one after the other, each with an end.
func (l *logReader) hasOwnTraces() bool { return len(l.template.by) == 0 && !l.isOneTrace() }

// reportMalformed reports an error if it is about one record.
func (l *logReader) reportMalformed(err error) bool {
	syntax, ok := errors.AsType[*nf.SyntaxError](err)
	if ok {
		syntax.File = l.log.Name
		l.malformed = true
		l.emit(Event{}, syntax)
	}
	return ok
}

func (l *logReader) locate(err error) error {
	if at, ok := errors.AsType[*record.LineError](err); ok {
		return message.Errorf("%s:%d: %w", l.log.Name, at.Line, at.Err)
	}
	return message.Errorf("%s: %w", l.log.Name, err)
}

func (l *logReader) skip(records int) {
	l.others += records
	l.skipped += records
}

// convert emits the events that a record stands for.
func (l *logReader) convert(next *record.Record) error {
	var e Event // filled in place, as this is done for every word of a log
	e.File, e.Line, e.Trace = l.log.Name, next.Line, l.traceOf(next)
	switch {
	case next.End:
		if l.hasOwnTraces() {
			e.End, e.Time = true, l.clock.endTrace()
			l.emit(e, nil)
		}
	case l.format == record.Words || l.format == record.Traces:
		e.Step.Input.Name = next.Values[0]
		l.emitStep(&e)
	case l.format == record.Lines:
		return l.convertSteps(&e, next.Values[0])
	default:
		return l.convertFields(&e, next)
	}
	return nil
}

// traceOf returns the key of a record's trace, where no field gives one.
func (l *logReader) traceOf(next *record.Record) string {
	switch {
	case next.Case != "":
		return next.Case
	case l.format == record.Traces && len(l.logs) == 1:
		return strconv.Itoa(next.Line)
	case l.format == record.Traces:
		return l.log.Name + ":" + strconv.Itoa(next.Line)
	case l.merges() && l.isOneTrace():
		return mergedKey
	}
	return l.log.Name
}

func (l *logReader) convertFields(e *Event, next *record.Record) error {
	for i, value := range next.Values {
		l.seen[i] = l.seen[i] || value != ""
	}
	var hasStep bool
	e.Step, hasStep = l.template.step(next.Values)
	l.keys = append(l.keys[:0], e.Trace)
	if hasStep && len(l.template.by) > 0 {
		var err error
		if l.keys, err = l.template.appendKeys(l.keys[:0], next); err != nil {
			return err
		}
	}
	if !hasStep || len(l.keys) == 0 {
		l.skip(1)
		l.gaps.noteSkipped(l.template, e, next)
		l.emitTick(next)
		return nil
	}
	if l.timed() {
		if ok, err := l.setTime(e, next); !ok {
			return err
		}
	}
	l.gaps.noteStep(l.template, e, next.Values)
	for _, e.Trace = range l.keys {
		l.emitStep(e)
	}
	return nil
}

func (l *logReader) convertSteps(e *Event, text string) error {
	steps, err := parseSteps(text)
	if syntax, ok := errors.AsType[*nf.SyntaxError](err); ok {
		syntax.Line = e.Line
	}
	for _, e.Step = range steps {
		unblank(e.Step.Input.Values)
		e.showsEmpty = e.Step.Output != nil && unblank(e.Step.Output.Values)
		l.emitStep(e)
	}
	return err
}

func (l *logReader) emitStep(e *Event) {
	l.found++
	l.events++
	l.lastLine = e.Line
	l.stopped = l.stopped || !l.yield(*e, nil)
}

// parseSteps reads a line as barsat writes steps or, if it has no brackets, as words.
func parseSteps(text string) (ra.Trace, error) {
	steps, err := ra.ParseTrace(text)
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

// unblank makes _ a value like any other, and reports whether there was one.
func unblank(values []string) (found bool) {
	for i, value := range values {
		if value == ra.Empty {
			values[i] = lex.Blank
			found = true
		}
	}
	return found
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
