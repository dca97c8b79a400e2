package trace

import (
	"errors"
	"iter"
	"slices"
	"strings"
	"time"

	"github.com/barsat/barsat/automata/ra"
	"github.com/barsat/barsat/internal/traces/pattern"
	"github.com/barsat/barsat/nf"
)

// An ender says where traces end: after some steps, and after a time with no event.
type ender struct {
	idle       time.Duration
	steps      []*pattern.Matcher
	vocabulary *vocabulary

	open     map[string]*appointment[lastEvent]
	timeouts agenda[lastEvent] // a trace is due no later than its timeout, and is then looked at
}

// A lastEvent is where and when a trace was last seen.
type lastEvent struct {
	trace, file string
	line        int
	time        time.Time
}

// newEnder returns nil if the options end no traces.
func newEnder(o ReaderOptions) (*ender, error) {
	switch {
	case o.Idle < 0:
		return nil, &nf.OptionError{Option: "Idle", Cause: "a time cannot be negative"}
	case o.Idle > 0 && o.Time == "":
		return nil, &nf.OptionError{Option: "Time", Cause: "to tell that a trace is idle, say which field has a record's time"}
	case o.Idle == 0 && len(o.End) == 0:
		return nil, nil
	}
	n := &ender{idle: o.Idle, open: map[string]*appointment[lastEvent]{}}
	var patterns []*ra.Pattern
	for _, text := range o.End {
		p, err := ra.ParsePattern(text)
		if syntax, ok := errors.AsType[*nf.SyntaxError](err); ok {
			return nil, &nf.OptionError{Option: "End", Cause: syntax.Error()}
		}
		if !partsOf(p).IsStep() {
			return nil, &nf.OptionError{Option: "End", Cause: "a trace ends at one step, such as close(_), or logout or timeout"}
		}
		patterns = append(patterns, p)
		n.steps = append(n.steps, partsOf(p).NewMatcher(false))
	}
	n.vocabulary = newVocabulary(patterns)
	return n, nil
}

// insert returns the events with an end after the last of each trace that is over.
func (n *ender) insert(events iter.Seq2[Event, error]) iter.Seq2[Event, error] {
	return func(yield func(Event, error) bool) {
		for e, err := range events {
			if err != nil && !yield(e, err) || err == nil && !n.pass(&e, yield) {
				return
			}
		}
	}
}

// pass yields an event between the ends that come before and after it.
func (n *ender) pass(e *Event, yield func(Event, error) bool) bool {
	for a := n.timeouts.next(e.Time); a != nil; a = n.timeouts.next(e.Time) {
		if over := a.thing.time.Add(n.idle); !over.Before(e.Time) {
			n.timeouts.set(a, over)
		} else if !yield(n.end(a, over), nil) {
			return false
		}
	}
	if e.tick {
		return yield(*e, nil)
	}
	a := n.open[e.Trace]
	if e.End {
		return a == nil || yield(n.end(a, e.Time), nil)
	}
	if a == nil {
		a = n.begin(e)
	}
	a.thing.file, a.thing.line = e.File, e.Line
	if e.Time.After(a.thing.time) {
		a.thing.time = e.Time
	}
	return yield(*e, nil) && (!n.isLast(e) || yield(n.end(a, e.Time), nil))
}

func (n *ender) begin(e *Event) *appointment[lastEvent] {
	a := &appointment[lastEvent]{thing: lastEvent{trace: strings.Clone(e.Trace), time: e.Time}}
	n.open[a.thing.trace] = a
	if n.idle > 0 {
		n.timeouts.set(a, e.Time.Add(n.idle))
	}
	return a
}

func (n *ender) isLast(e *Event) bool {
	n.vocabulary.note(e.Step)
	return slices.ContainsFunc(n.steps, func(m *pattern.Matcher) bool { return m.Matches(patternStep(e, nil)) })
}

// end forgets a trace, and returns the event that says so.
func (n *ender) end(a *appointment[lastEvent], at time.Time) Event {
	delete(n.open, a.thing.trace)
	n.timeouts.cancel(a)
	return Event{File: a.thing.file, Line: a.thing.line, Trace: a.thing.trace, End: true, Time: at}
}

// warnings names the last steps that may be misspelt.
func (n *ender) warnings() []nf.Warning {
	if n == nil {
		return nil
	}
	return n.vocabulary.warnings("the end of a trace")
}
