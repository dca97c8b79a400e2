package trace

import (
	"cmp"
	"context"
	"slices"
	"strings"
	"time"

	"github.com/barsat/barsat/automata/ra"
	"github.com/barsat/barsat/internal/limits/quota"
)

// MonitorOptions says how traces are judged. The zero value is a good choice.
type MonitorOptions struct {
	// IgnoreUnknown skips the events whose action the model lacks. Otherwise a
	// machine says nothing of them, and for an acceptor they are faults.
	IgnoreUnknown bool
	// Complete makes it a fault for a trace to end in a state that is not final.
	Complete bool
	// All goes on after a trace's first fault, as [ra.Runner.Recover] does. A pattern gives
	// a fault for each set of values that completes it, and for the same values again
	// only if all of it occurs anew.
	All bool
	// MaxStates bounds the configurations of all open traces together, and so the
	// traces. It also bounds their memory, to 640 MiB or 128 bytes for each state if
	// that is more. If 0, it is 5 million.
	MaxStates int
}

// A Summary counts what a monitor has seen. An open trace has passed so far.
type Summary struct {
	Passed, Failed int
	Unchecked      int // traces that went where the model says nothing
	Pending        int // traces in which something was still due when the logs stopped

	Events          int
	UncheckedEvents int // those of which the model said nothing
	Ignored         int // events that IgnoreUnknown skipped, which Events does not count
}

// Partial reports whether some trace has neither passed nor failed, or went unchecked
// after a fault.
func (s Summary) Partial() bool { return s.Unchecked+s.Pending+s.UncheckedEvents > 0 }

// A Monitor follows many interleaved traces through a model. Of a trace that has
// failed, or can go no further, it keeps only the key, and of one that has ended, nothing.
// It is not safe for concurrent use.
type Monitor struct {
	checker checker
	options MonitorOptions
	meter   *quota.Meter

	open      map[string]*openTrace
	closed    map[string]closedTrace
	latest    *openTrace // that of the last event, which spares a look-up
	sweepAt   int        // the number of open traces at which to look for some to close
	deadlines agenda[*openTrace]
	lastTime  time.Time // the greatest so far
	states    int

	event   Event   // the one at hand, which would otherwise be allocated anew each time
	faults  []Fault // not yet handed out
	summary Summary
	fit     fit
	packer  packer
	stuckAt locationLists
}

// NewMonitor returns a monitor with no traces. Once ctx has ended, its steps fail.
func NewMonitor(ctx context.Context, model Model, o MonitorOptions) (*Monitor, error) {
	switch {
	case ctx == nil:
		return nil, quota.ErrNoContext
	case model.prepare == nil:
		return nil, errNoModel
	}
	meter := quota.New(ctx, o.MaxStates)
	checker, err := model.prepare(meter, o)
	if err != nil {
		return nil, err
	}
	return &Monitor{
		checker: checker, options: o, meter: meter, sweepAt: manyTraces,
		open: map[string]*openTrace{}, closed: map[string]closedTrace{},
		packer: packer{number: map[string]int{}}, stuckAt: locationLists{number: map[string]int32{}},
	}, nil
}

// Summary returns the counts so far.
func (m *Monitor) Summary() Summary { return m.summary }

// Observe reads an event, and returns the faults that it shows: the deadlines of any
// trace that are before its time, and then its own. After an error, which is an
// [*nf.LimitError] or the context's, the monitor is of no more use.
func (m *Monitor) Observe(e Event) ([]Fault, error) {
	if m == nil {
		return nil, errNoMonitor
	}
	m.event = e
	err := m.observe(&m.event)
	return m.takeFaults(), err
}

// Step is [Monitor.Observe] for where an event shows one fault at most. If there are
// more, later calls and [Monitor.Finish] return them in turn.
func (m *Monitor) Step(e Event) (*Fault, error) {
	faults, err := m.Observe(e)
	if len(faults) == 0 {
		return nil, err
	}
	m.faults = faults[1:]
	return &faults[0], err
}

func (m *Monitor) takeFaults() []Fault {
	faults := m.faults
	m.faults = nil
	return faults
}

func (m *Monitor) observe(e *Event) error {
	if !m.meter.Work(1) {
		return m.limitError()
	}
	m.passTime(e.Time)
	switch {
	case e.tick:
		return nil
	case e.End:
		m.end(e)
		return nil
	}
	class := m.checker.classify(e.Step)
	m.fit.note(&e.Step, class)
	if class == unknown && m.options.IgnoreUnknown {
		m.summary.Ignored++
		return nil
	}
	m.summary.Events++
	t := m.latest
	if t == nil || t.key != e.Trace {
		t = m.open[e.Trace]
	}
	if t == nil {
		c, known := m.closed[e.Trace]
		if known && c.reason != resting {
			m.stepClosed(e, c)
			return nil
		}
		t = m.begin(e.Trace)
	}
	m.latest = t
	return m.stepOpen(t, e)
}

func (m *Monitor) stepOpen(t *openTrace, e *Event) error {
	packed := m.packer.pack(e)
	o, err := t.run.step(e, packed)
	if quota.IsLimit(err) {
		m.demote(&t.judged, &m.summary.Unchecked)
		return quota.Explain(err, "the trace has too many runs or partial matches")
	} else if err != nil {
		return err
	}
	m.fit.read = m.fit.read || o.verdict == ra.Accepted
	if !m.judge(t, e, o) {
		return nil
	}
	s := t.run.status()
	if s.stuck && !t.run.owes() {
		m.close(t, stuck)
		return nil
	}
	t.history.add(packed)
	t.last = m.summary.Events
	t.atStart = s.atStart
	m.resize(t, s.states, s.bytes+openTraceBytes+len(t.key)+cap(t.history.packed))
	m.schedule(t)
	return m.limitError()
}

func (m *Monitor) stepClosed(e *Event, c closedTrace) {
	switch c.reason {
	case failed:
		m.fit.afterFault++
	case unchecked:
		m.summary.UncheckedEvents++
	case stuck:
		verdict := m.checker.pastEnd()
		m.count(&c.judged, verdict, e)
		if verdict == ra.Rejected {
			m.faults = append(m.faults, Fault{Event: *e, Locations: m.stuckAt.lists[c.locations]})
		}
		if verdict != ra.Rejected || !m.options.All {
			c.reason = closureAfter(verdict)
		}
		m.closed[strings.Clone(e.Trace)] = c
	}
}

func closureAfter(v ra.Verdict) closure {
	if v == ra.Rejected {
		return failed
	}
	return unchecked
}

// judge counts an outcome and hands out its faults. It reports whether the trace is
// still open. There is no event if a deadline has passed.
func (m *Monitor) judge(t *openTrace, e *Event, o outcome) bool {
	if o.verdict == ra.Accepted {
		return true
	}
	m.count(&t.judged, o.verdict, e)
	for _, f := range o.faults {
		m.faults = append(m.faults, m.locate(f, t, e))
	}
	if !o.goesOn {
		m.close(t, closureAfter(o.verdict))
	}
	return o.goesOn
}

// locate adds to a fault where it is in the logs.
func (m *Monitor) locate(f Fault, t *openTrace, e *Event) Fault {
	for _, note := range f.notes {
		f.Matched = append(f.Matched, m.packer.unpack([]byte(note), t.key))
	}
	f.notes = nil
	if len(f.Expected) > maxExpected {
		f.Expected = append(f.Expected[:maxExpected], "...")
	}
	if e == nil {
		f.Event = f.Matched[len(f.Matched)-1]
		return f
	}
	f.Event = *e
	f.Before = t.history.events(&m.packer, t.key)
	if e.End && len(f.Before) > 0 {
		last := f.Before[len(f.Before)-1]
		f.File = last.File
		f.Line = last.Line
	}
	return f
}

// count notes a verdict that is not Accepted.
func (m *Monitor) count(judged *bool, v ra.Verdict, e *Event) {
	if v == ra.Rejected {
		m.demote(judged, &m.summary.Failed)
		return
	}
	m.demote(judged, &m.summary.Unchecked)
	if !e.End {
		m.summary.UncheckedEvents++
		if m.summary.UncheckedEvents == 1 {
			m.fit.firstUnchecked = *e
		}
	}
}

// demote moves a trace from those that have passed to another count, unless it is judged already.
func (m *Monitor) demote(judged *bool, count *int) {
	if !*judged {
		*judged = true
		m.summary.Passed--
		*count++
	}
}

// end judges a trace and forgets it, so that its key may start another. If a deadline
// is still due, that is a fault only once the time has passed.
func (m *Monitor) end(e *Event) {
	if _, ok := m.closed[e.Trace]; ok {
		m.forget(e.Trace)
		return
	}
	t := m.open[e.Trace]
	if t == nil {
		t = m.begin(e.Trace)
	}
	t.ended = true
	m.detach(t)
	if m.judge(t, e, t.run.end()) {
		m.schedule(t)
	}
}

// Finish ends the open traces, and returns the faults of those that end too early,
// in the order of their last steps. There are none unless Complete is set, or a
// pattern ends in "not". A trace whose deadline is after the last event is pending.
func (m *Monitor) Finish() []Fault {
	m.passTime(m.lastTime)
	owing := m.owing()
	slices.SortFunc(owing, func(a, b *openTrace) int { return cmp.Compare(a.last, b.last) })
	for _, t := range owing {
		m.end(&Event{Trace: t.key, End: true, Time: m.lastTime})
	}
	m.suspend()
	return m.takeFaults()
}
