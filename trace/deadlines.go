package trace

import (
	"slices"
	"time"

	"github.com/barsat/barsat/automata/ra"
)

// A timedRun can be rejected just because time passes.
type timedRun interface {
	// deadline returns the first that is due, if any is.
	deadline() (time.Time, bool)
	// expire rejects the trace for each deadline that is before now.
	expire(now time.Time) outcome
}

// schedule notes a trace's first deadline. If it has none and has ended, it is dropped.
func (m *Monitor) schedule(t *openTrace) {
	if run, ok := t.run.(timedRun); ok {
		if at, due := run.deadline(); due {
			if t.deadline == nil {
				t.deadline = &appointment[*openTrace]{thing: t}
			}
			m.deadlines.set(t.deadline, at)
			return
		}
	}
	m.deadlines.cancel(t.deadline)
	if t.ended {
		m.drop(t)
	}
}

// passTime hands out the faults of all deadlines that are before now, in their order.
func (m *Monitor) passTime(now time.Time) {
	if m.lastTime.IsZero() || now.After(m.lastTime) {
		m.lastTime = now
	}
	earlier := len(m.faults)
	for a := m.deadlines.next(now); a != nil; a = m.deadlines.next(now) {
		t := a.thing
		if run, ok := t.run.(timedRun); ok && m.judge(t, nil, run.expire(now)) {
			m.schedule(t)
		}
	}
	if len(m.faults) > earlier {
		slices.SortStableFunc(m.faults[earlier:], func(a, b Fault) int { return a.Deadline.Compare(b.Deadline) })
	}
}

// suspend counts as pending each trace in which something is still due.
func (m *Monitor) suspend() {
	note := func(t *openTrace) {
		if r, ok := t.run.(*neverRun); ok {
			r.noteDue()
		}
		if t.run.owes() {
			m.demote(&t.judged, &m.summary.Pending)
		}
	}
	for _, t := range m.owing() {
		note(t)
	}
	for _, a := range m.deadlines.items {
		note(a.thing)
	}
}

// Pending returns the rules for which something was still due when the logs stopped.
func (m *Monitor) Pending() []ra.Rule {
	c, ok := m.checker.(*neverChecker)
	if !ok {
		return nil
	}
	var rules []ra.Rule
	for i, due := range c.due {
		if due {
			rules = append(rules, c.rules[i])
		}
	}
	return rules
}
