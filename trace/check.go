package trace

import (
	"context"
	"errors"
	"fmt"
	"iter"
	"slices"

	"github.com/barsat/barsat/automata/ra"
	"github.com/barsat/barsat/internal/text/message"
	"github.com/barsat/barsat/nf"
)

const (
	// maxHeld is the most faults that wait while the template is in doubt.
	maxHeld = 1000
	// maxUnknown is the most unknown actions that a message names.
	maxUnknown = 8
	// manyEvents is more than a user sees at a glance, so that it is worth a warning if they went unchecked.
	manyEvents = 1000
)

// Check reads all of r's logs and finishes. It yields each fault as it is found,
// and each error of [Reader.Events] and [Monitor.Observe]. If some log is not read to its
// end, no trace is ended, and those in which something is due count as pending.
//
// Logs that do not fit the model get an [*nf.OptionError] in place of their faults:
// if the model knows none of their actions, or if their steps lack values and no
// record has some field of the template.
func (m *Monitor) Check(ctx context.Context, r *Reader) iter.Seq2[Fault, error] {
	return func(yield func(Fault, error) bool) {
		if m == nil {
			yield(Fault{}, errNoMonitor)
			return
		}
		if r == nil {
			yield(Fault{}, errNoReader)
			return
		}
		c := checking{Monitor: m, reader: r, yield: yield}
		if err := c.checkTimes(); err != nil {
			yield(Fault{}, err)
			return
		}
		defer m.suspend()
		for e, err := range r.eventsAndTicks(ctx) {
			if err == nil {
				c.step(e)
			} else {
				c.emit(Fault{}, err)
			}
			if c.stopped {
				return
			}
		}
		c.finish()
	}
}

type checking struct {
	*Monitor
	reader  *Reader
	yield   func(Fault, error) bool
	stopped bool
	held    []Fault
}

// checkTimes refuses a pattern with "within" for logs that are read without times.
func (c *checking) checkTimes() error {
	never, ok := c.checker.(*neverChecker)
	if !ok {
		return nil
	}
	wait := never.longestWait()
	if wait > 0 && !c.reader.timed() {
		return &nf.OptionError{Option: "Time", Cause: "a pattern has within, so say which field has a record's time"}
	}
	c.fit.idleTooSoon = c.reader.ender != nil && 0 < c.reader.ender.idle && c.reader.ender.idle < wait
	return nil
}

func (c *checking) emit(f Fault, err error) {
	if !c.stopped {
		c.stopped = !c.yield(f, err)
	}
}

func (c *checking) step(e Event) {
	faults, err := c.Observe(e)
	c.held = append(c.held, faults...)
	if err != nil {
		c.release()
		c.emit(Fault{}, message.Errorf("%s:%d: %w", e.File, e.Line, err))
		c.stopped = true
	}
	if len(c.held) > maxHeld || len(c.held) > 0 && !c.knowsNothing() && !c.lacksValues() {
		c.release()
	}
}

func (c *checking) release() {
	for _, fault := range c.held {
		c.emit(fault, nil)
	}
	c.held = nil
}

func (c *checking) finish() {
	if c.reader.incomplete {
		c.release()
		return
	}
	if err := c.misfit(); err != nil {
		c.reader.incomplete = true // so that no warning repeats it
		c.emit(Fault{}, err)
		return
	}
	c.held = append(c.held, c.Finish()...)
	c.release()
}

func (c *checking) knowsNothing() bool {
	return !c.fit.known && !c.fit.read && len(c.fit.unknown) > 0
}

func (c *checking) lacksValues() bool {
	return c.fit.short && c.reader.hasEvent && slices.Contains(c.reader.seen, false)
}

func (c *checking) misfit() error {
	registers, ok := c.checker.(*registerChecker)
	isMachine := ok && registers.kind == ra.Machine
	switch {
	case c.knowsNothing():
		cause := "the model has none of the log's actions, such as " + listOf(c.fit.unknown) + fieldList(c.reader.fields)
		return &nf.OptionError{Option: "Event", Cause: cause}
	case c.lacksValues():
		return errors.Join(c.reader.missingFields()...)
	case isMachine && !c.fit.outputs:
		return &nf.OptionError{Option: "Event", Cause: "a machine checks outputs, and no step has one; write it after a slash, as in {op}({key}) / {result}"}
	}
	return nil
}

// A fit is what a monitor knows of how well the events suit the model.
type fit struct {
	known, short   bool // whether some event was of that class
	read           bool // whether the model has read some event
	outputs        bool // whether some event has an output
	idleTooSoon    bool // whether a trace may be over before a pattern's time is
	afterFault     int  // how many events came after the fault that closed their trace
	unknown        []string
	firstUnchecked Event
}

func (f *fit) note(s *ra.Step, c class) {
	f.known = f.known || c != unknown
	f.short = f.short || c == short
	f.outputs = f.outputs || s.Output != nil
	if c == unknown && len(f.unknown) < maxUnknown && !slices.Contains(f.unknown, s.Input.Name) {
		f.unknown = append(f.unknown, s.Input.Name)
	}
}

// Diagnostics says what a user should know of the events so far: where the first
// trace went unchecked, which of their parts the model does not look at, and which
// actions of a pattern may be misspelt.
func (m *Monitor) Diagnostics() []nf.Warning {
	var warnings []nf.Warning
	if e := m.fit.firstUnchecked; m.summary.UncheckedEvents > 0 {
		cause := fmt.Sprintf("the model says nothing of %s, so the rest of this trace is unchecked", e.Step.Input)
		warnings = append(warnings, nf.Warning{File: e.File, Line: e.Line, Cause: cause})
	}
	if n := m.fit.afterFault; n >= manyEvents && 2*n > m.summary.Events {
		cause := fmt.Sprintf("%d of the %d events came after the first fault of their trace, and were not checked", n, m.summary.Events)
		warnings = append(warnings, nf.Warning{Option: "All", Cause: cause})
	}
	if m.fit.idleTooSoon {
		cause := "a trace can be idle before the time after within is over, and then a step that is in time starts another trace"
		warnings = append(warnings, nf.Warning{Option: "Idle", Cause: cause})
	}
	return append(warnings, m.checker.warnings(&m.fit)...)
}

// Warnings is [Monitor.Diagnostics], as text.
func (m *Monitor) Warnings() []string {
	var warnings []string
	for _, w := range m.Diagnostics() {
		warnings = append(warnings, w.String())
	}
	return warnings
}

// unknownActions warns of the actions that a register automaton lacks.
func (f *fit) unknownActions(o MonitorOptions) []nf.Warning {
	if len(f.unknown) == 0 || o.IgnoreUnknown {
		return nil
	}
	return []nf.Warning{{Option: "IgnoreUnknown", Cause: "the model lacks some actions, which can be skipped: " + listOf(f.unknown)}}
}
