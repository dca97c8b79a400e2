package trace

import (
	"cmp"
	"context"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/barsat/barsat/internal/limits/quota"
)

// maxExpected is the most alternatives that a fault lists.
const maxExpected = 12

// openTraceBytes is what an open trace takes, besides its key, run and history.
const openTraceBytes = entryBytes + 160

// MonitorOptions says how traces are judged. The zero value is a good choice.
type MonitorOptions struct {
	// IgnoreUnknown skips the events whose action the model lacks. Otherwise a
	// machine says nothing of them, and for an acceptor they are faults.
	IgnoreUnknown bool
	// Complete makes it a fault for a trace to end in a state that is not final.
	Complete bool
	// MaxStates bounds the configurations of all open traces together, and so the
	// traces. It also bounds their memory, to 640 MiB or 128 bytes for each state if
	// that is more. If 0, it is 5 million.
	MaxStates int
}

// A Fault is the first place where a trace departs from the model.
type Fault struct {
	// Event is the step that fails. If its End is set, the trace ends too early,
	// and the line is that of its last step.
	Event
	// Expected has steps that the model allows there, with _ for any value and |new
	// for a new one. A long list ends with "...".
	Expected []string
	// Pattern is the pattern that the step completes, if the model is of patterns.
	Pattern string
	// Before has up to three steps of the trace that come just before.
	Before []Event
}

// A Summary counts what a monitor has seen. An open trace has passed so far.
type Summary struct {
	Passed, Failed int
	Unchecked      int // traces that went where the model says nothing
	Events         int
	Ignored        int // events that IgnoreUnknown skipped, which Events does not count
}

// A Monitor follows many interleaved traces through a model. Of a trace that has
// failed, or can go no further, it keeps only the key. It is not safe for concurrent use.
type Monitor struct {
	checker checker
	options MonitorOptions
	meter   *quota.Meter

	open    map[string]*openTrace
	closed  map[string]verdict // passed stands for a run that is stuck
	states  int
	summary Summary
	fit     fit

	files   []string // of the events so far, for histories to refer to
	scratch []byte
	latest  *openTrace // that of the last event, which spares a look-up
}

type openTrace struct {
	key     string
	run     run
	history history
	size    size
	last    int // the number of its last event
}

// NewMonitor returns a monitor with no traces. Once ctx has ended, its steps fail.
func NewMonitor(ctx context.Context, model Model, o MonitorOptions) (*Monitor, error) {
	switch {
	case ctx == nil:
		return nil, quota.ErrNoContext
	case model.prepare == nil:
		return nil, errNoModel
	}
	m := &Monitor{options: o, meter: quota.New(ctx, o.MaxStates), open: map[string]*openTrace{}, closed: map[string]verdict{}}
	var err error
	m.checker, err = model.prepare(ctx, m.meter, o.MaxStates)
	if err != nil {
		return nil, err
	}
	if _, ok := m.checker.(*neverChecker); ok {
		m.options.Complete = true // or a pattern that ends in "not" could never occur
	}
	return m, nil
}

// Summary returns the counts so far.
func (m *Monitor) Summary() Summary { return m.summary }

// Step reads an event, and returns a fault if it is its trace's first. After an
// error, which is an [*nf.LimitError] or the context's, the monitor is of no more use.
func (m *Monitor) Step(e Event) (*Fault, error) {
	if m == nil {
		return nil, errNoMonitor
	}
	if !m.meter.Work(1) {
		return nil, m.limitError()
	}
	if e.End {
		return m.end(e), nil
	}
	class := m.checker.classify(e.Step)
	m.fit.note(&e.Step, class)
	if class == unknown && m.options.IgnoreUnknown {
		m.summary.Ignored++
		return nil, nil
	}
	m.summary.Events++
	t := m.latest
	if t == nil || t.key != e.Trace {
		t = m.open[e.Trace]
	}
	if t == nil {
		if earlier, ok := m.closed[e.Trace]; ok {
			return m.stepClosed(e, earlier), nil
		}
		t = m.begin(e.Trace)
	}
	m.latest = t
	return m.stepOpen(t, &e)
}

func (m *Monitor) begin(key string) *openTrace {
	t := &openTrace{key: strings.Clone(key), run: m.checker.start()}
	m.open[t.key] = t
	m.summary.Passed++
	return t
}

func (m *Monitor) stepOpen(t *openTrace, e *Event) (*Fault, error) {
	v, err := t.run.step(e.Step)
	if err != nil {
		m.count(unchecked, *e)
		return nil, quota.Explain(err, "the trace has too many runs")
	}
	if v != passed {
		fault := m.judge(t, *e, v)
		m.close(t, v)
		return fault, nil
	}
	m.fit.read = true
	if t.run.stuck() && (!m.options.Complete || t.run.end() == passed) {
		m.close(t, passed)
		return nil, nil
	}
	if len(m.files) == 0 || m.files[len(m.files)-1] != e.File {
		m.files = append(m.files, e.File)
	}
	m.scratch = t.history.add(len(m.files)-1, e, m.scratch)
	t.last = m.summary.Events
	s := t.run.size()
	s.bytes += openTraceBytes + len(t.key) + cap(t.history.packed)
	m.resize(t, s)
	return nil, m.limitError()
}

func (m *Monitor) stepClosed(e Event, earlier verdict) *Fault {
	if earlier != passed {
		return nil
	}
	v := m.checker.pastEnd()
	m.closed[strings.Clone(e.Trace)] = v
	m.count(v, e)
	if v != failed {
		return nil
	}
	return &Fault{Event: e}
}

// judge counts the verdict on a trace, and returns its fault if it has failed.
func (m *Monitor) judge(t *openTrace, e Event, v verdict) *Fault {
	m.count(v, e)
	if v != failed {
		return nil
	}
	f := &Fault{Event: e, Before: t.history.events(m.files, t.key)}
	if e.End && len(f.Before) > 0 {
		last := f.Before[len(f.Before)-1]
		f.File = last.File
		f.Line = last.Line
	}
	t.run.explain(f)
	if len(f.Expected) > maxExpected {
		f.Expected = append(f.Expected[:maxExpected], "...")
	}
	return f
}

func (m *Monitor) count(v verdict, e Event) {
	switch v {
	case failed:
		m.summary.Passed--
		m.summary.Failed++
	case unchecked:
		m.summary.Passed--
		m.summary.Unchecked++
		if m.summary.Unchecked == 1 {
			m.fit.firstUnchecked = e
		}
	}
}

// close keeps only the key of a trace, and its verdict.
func (m *Monitor) close(t *openTrace, v verdict) {
	m.drop(t)
	m.closed[t.key] = v
	m.meter.Alloc(entryBytes + len(t.key))
}

func (m *Monitor) drop(t *openTrace) {
	t.run.close()
	m.resize(t, size{})
	delete(m.open, t.key)
	m.latest = nil
}

func (m *Monitor) resize(t *openTrace, s size) {
	m.states += s.states - t.size.states
	m.meter.States(m.states)
	m.meter.Alloc(s.bytes - t.size.bytes)
	t.size = s
}

func (m *Monitor) limitError() error {
	if m.meter.OK() {
		return nil
	}
	return quota.Explain(m.meter.Err(), fmt.Sprintf("traces open: %d, and over: %d", len(m.open), len(m.closed)))
}

// end forgets a trace, so that its key may start another.
func (m *Monitor) end(e Event) *Fault {
	if _, ok := m.closed[e.Trace]; ok {
		delete(m.closed, e.Trace)
		m.meter.Alloc(-entryBytes - len(e.Trace))
		return nil
	}
	t := m.open[e.Trace]
	if t == nil {
		t = m.begin(e.Trace)
	}
	defer m.drop(t)
	if !m.options.Complete {
		return nil
	}
	return m.judge(t, e, t.run.end())
}

// Finish ends the open traces, and returns the faults of those that end too early,
// in the order of their last steps. There are none unless Complete is set, or a
// pattern ends in "not".
func (m *Monitor) Finish() []Fault {
	if !m.options.Complete {
		return nil
	}
	var faults []Fault
	byLastStep := func(a, b *openTrace) int { return cmp.Compare(a.last, b.last) }
	for _, t := range slices.SortedFunc(maps.Values(m.open), byLastStep) {
		if fault := m.end(Event{Trace: t.key, End: true}); fault != nil {
			faults = append(faults, *fault)
		}
	}
	return faults
}
