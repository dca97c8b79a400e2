package trace

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"iter"
	"regexp"
	"slices"
	"strings"

	"github.com/barsat/barsat/internal/limits/quota"
	"github.com/barsat/barsat/internal/text/lex"
	"github.com/barsat/barsat/internal/text/source"
	"github.com/barsat/barsat/nf"
	"github.com/barsat/barsat/trace/internal/record"
	"github.com/barsat/barsat/trace/internal/stamp"
)

// A Reader turns the records of logs into events. It is not safe for concurrent use.
type Reader struct {
	logs     []Log
	options  record.Options
	template *template
	hasEvent bool          // whether the caller gave the template, or actions that stand for one
	times    *stamp.Parser // nil without ReaderOptions.Time
	ender    *ender        // nil without ReaderOptions.Idle and End

	events, skipped int
	incomplete      bool     // whether an error has ended some log
	malformed       bool     // whether some record was
	seen            []bool   // for each field of the template, whether some record has it
	fields          []string // some that the logs have
	gaps            gaps
	started         []*logReader // for their warnings
}

// NewReader returns a reader of some logs, in order. A fault in the options is an
// [*nf.OptionError] or an [*nf.SyntaxError].
func NewReader(o ReaderOptions, logs ...Log) (*Reader, error) {
	o = o.withDefaults()
	if err := o.check(); err != nil {
		return nil, err
	}
	if slices.ContainsFunc(logs, func(l Log) bool { return l.Open == nil }) {
		return nil, errors.New("a log has nothing to read from")
	}
	if o.Time != "" && len(logs) > maxMerged {
		return nil, &nf.LimitError{Resource: "logs to merge", Max: maxMerged, Detail: "join those that follow one another in time"}
	}
	r := &Reader{logs: logs, hasEvent: o.Event != ""}
	var err error
	if r.template, err = parseTemplate(cmp.Or(o.Event, "{"+record.Activity+"}"), o.By, o.Time); err != nil {
		return nil, err
	}
	if o.Time != "" {
		if r.times, err = stamp.NewParser(o.TimeFormats); err != nil {
			return nil, &nf.OptionError{Option: "TimeFormats", Cause: err.Error()}
		}
	}
	if r.ender, err = newEnder(o); err != nil {
		return nil, err
	}
	r.seen = make([]bool, len(r.template.fields))
	r.options = record.Options{
		Format: record.Format(o.LogFormat), Encoding: o.Encoding, MaxBytes: o.MaxBytes,
		Fields: r.template.fields, OnlyXES: !r.hasEvent,
	}
	return r, cmp.Or(r.compile(o.Messages), r.nameColumns(o.Columns))
}

// compile prepares the expressions for plain text, whose groups are known at once.
func (r *Reader) compile(messages []Message) error {
	for _, m := range messages {
		pattern, err := regexp.Compile(canonical(m.Match))
		if err != nil && m.Action != "" {
			return &nf.OptionError{Option: "Messages", Cause: fmt.Sprintf("for %s: %v", printable(m.Action), err)}
		}
		if err != nil {
			return &nf.OptionError{Option: "Match", Cause: err.Error()}
		}
		r.options.Patterns = append(r.options.Patterns, record.Pattern{Regexp: pattern, Action: canonical(m.Action)})
		r.noteFields(pattern.SubexpNames())
		if m.Action != "" {
			r.noteFields([]string{record.ActionField})
		}
	}
	for _, f := range r.template.fields {
		if len(messages) > 0 && !slices.Contains(r.fields, f.Name) {
			return &nf.OptionError{Option: "Match", Cause: fmt.Sprintf("no expression has a group (?P<%s>...)%s", f.Name, hintFor(f.Name, r.fields))}
		}
	}
	return nil
}

func (r *Reader) nameColumns(names []string) error {
	for _, name := range names {
		r.options.Columns = append(r.options.Columns, canonical(strings.TrimSpace(name)))
	}
	for _, f := range r.template.fields {
		isField := func(column string) bool { return strings.EqualFold(column, f.Name) }
		if len(names) > 0 && !slices.ContainsFunc(r.options.Columns, isField) {
			return &nf.OptionError{Option: "Columns", Cause: "no column is named " + f.Name + hintFor(f.Name, r.options.Columns)}
		}
	}
	return nil
}

// canonical spells a text of the caller's as the same text in a log is read.
func canonical(text string) string { return lex.Canonical(source.Escape(text)) }

// timed reports whether the events have times.
func (r *Reader) timed() bool { return r.times != nil }

// Skipped returns how many records so far were no events: those with no action or
// no key, and lines that no expression matches.
func (r *Reader) Skipped() int { return r.skipped }

// Events reads the logs as they arrive, one after the other or merged by time.
//
// An error loses as little as it can. After an [*nf.SyntaxError], which names a
// malformed record, the log goes on; after any other, the other logs do. A log in
// which no record is an event gives an [*nf.OptionError] that shows its fields.
// The end of ctx is the last error, but it cannot end a read that blocks.
func (r *Reader) Events(ctx context.Context) iter.Seq2[Event, error] {
	if r == nil || !r.timed() {
		return r.eventsAndTicks(ctx) // there are no ticks
	}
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
	if r != nil && r.ender != nil {
		return r.ender.insert(r.readAll(ctx))
	}
	return r.readAll(ctx)
}

func (r *Reader) readAll(ctx context.Context) iter.Seq2[Event, error] {
	return func(yield func(Event, error) bool) {
		switch {
		case r == nil:
			yield(Event{}, errNoReader)
			return
		case ctx == nil:
			yield(Event{}, quota.ErrNoContext)
			return
		}
		read := r.readInTurn
		if r.merges() {
			read = r.readMerged
		}
		if !read(ctx, yield) {
			r.incomplete = true
		} else if err := r.checkWhole(); err != nil {
			r.incomplete = true
			yield(Event{}, err)
		}
	}
}

// readInTurn returns false if the caller or ctx has stopped it.
func (r *Reader) readInTurn(ctx context.Context, yield func(Event, error) bool) bool {
	for _, log := range r.logs {
		l := r.start(log)
		l.read(ctx, yield)
		if l.stopped || ctx.Err() != nil {
			return false
		}
	}
	return true
}
