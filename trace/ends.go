package trace

import (
	"context"
	"errors"
	"iter"
	"slices"
	"strings"
	"time"

	"github.com/barsat/barsat/automata/ra"
	"github.com/barsat/barsat/internal/limits/quota"
	"github.com/barsat/barsat/internal/traces/pattern"
	"github.com/barsat/barsat/nf"
)

// maxWatched is the most traces whose ends are waited for. With what a monitor keeps of them, so many take about 700 MiB.
const maxWatched = 2_000_000

// An ender says where traces end: after some steps, and after a time with no event.
type ender struct {
	idle       time.Duration
	steps      []*pattern.Matcher
	vocabulary *vocabulary

	open     map[string]*appointment[lastEvent] // nil if only steps end traces, which needs no memory
	timeouts agenda[lastEvent]                  // a trace is due no later than its timeout, and is then looked at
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
	n := &ender{idle: o.Idle}
	if o.Idle > 0 || len(o.By) == 0 {
		n.open = map[string]*appointment[lastEvent]{}
	}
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
		n.steps = append(n.steps, partsOf(p).NewMatcher(quota.New(context.Background(), 0), false))
	}
	n.vocabulary = newVocabulary(patterns)
	return n, nil
}

// insert returns the events with an end after the last of each trace that is over.
func (n *ender) insert(events iter.Seq2[Event, error]) iter.Seq2[Event, error] {
	return func(yield func(Event, error) bool) {
		for e, err := range events {
			if err != nil {
				if !yield(e, err) {
					return
				}
			} else if !n.expire(e.Time, yield) || !n.pass(&e, yield) {
				return
			}
		}
	}
}

// expire yields the end of each trace that is idle by now.
func (n *ender) expire(now time.Time, yield func(Event, error) bool) bool {
	for a := n.timeouts.next(now); a != nil; a = n.timeouts.next(now) {
		last := a.thing
		over := last.time.Add(n.idle)
		if !over.Before(now) {
			n.timeouts.set(a, over)
		} else if !yield(n.end(Event{File: last.file, Line: last.line, Trace: last.trace, Time: over}), nil) {
			return false
		}
	}
	return true
}

// pass yields an event, and then the end of its trace if it is the last.
func (n *ender) pass(e *Event, yield func(Event, error) bool) bool {
	switch {
	case e.tick:
		return yield(*e, nil)
	case e.End:
		return n.open[e.Trace] == nil || yield(n.end(*e), nil) // it may have ended already
	}
	if n.watch(e); len(n.open) > maxWatched {
		yield(Event{}, &nf.LimitError{Resource: "traces that have not ended", Max: maxWatched, Detail: "let them end sooner"})
		return false
	}
	return yield(*e, nil) && (!n.isLast(e) || yield(n.end(*e), nil))
}

// watch notes an event as the last of its trace so far.
func (n *ender) watch(e *Event) {
	if n.open == nil {
		return
	}
	a := n.open[e.Trace]
	if a == nil {
		a = n.begin(e)
	}
	a.thing.file, a.thing.line = e.File, e.Line
	if e.Time.After(a.thing.time) {
		a.thing.time = e.Time
	}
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

// end forgets the trace of an event, and returns an end at the same line and time.
func (n *ender) end(e Event) Event {
	n.timeouts.cancel(n.open[e.Trace])
	delete(n.open, e.Trace)
	return Event{File: e.File, Line: e.Line, Trace: e.Trace, Time: e.Time, End: true}
}

// warnings names the last steps that may be misspelt.
func (n *ender) warnings() []nf.Warning {
	if n == nil {
		return nil
	}
	return n.vocabulary.warnings("the end of a trace")
}
