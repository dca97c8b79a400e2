package trace

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/barsat/barsat/internal/limits/quota"
)

// This file has what a monitor keeps of its traces, and counts that against its limits.

// What a trace takes in memory besides its key: if only that is kept, and if it is
// open, besides its run and its history.
const (
	closedTraceBytes = 48
	openTraceBytes   = closedTraceBytes + 200
)

// manyTraces is how many may be open before those that are as at their start are closed.
// They lose only their last steps, which a fault would show; so many take under 100 MiB.
const manyTraces = 1 << 18

type openTrace struct {
	key           string
	run           run
	history       history
	states, bytes int
	last          int  // the number of its last event
	judged        bool // it no longer counts as passed
	atStart       bool // its run was as a new one, after its last step
	ended         bool // it only waits for its deadlines
	deadline      *appointment[*openTrace]
}

// A closedTrace is all that is kept of a trace that needs no run.
type closedTrace struct {
	reason    closure
	judged    bool
	locations int32 // the number of those where it is stuck
}

type closure uint8

const (
	resting   closure = iota // it is as at its start
	stuck                    // no step can follow
	failed                   // its later steps are of no interest
	unchecked                // the model says nothing of its later steps
)

// locationLists numbers lists of locations, so that a closed trace takes little room.
type locationLists struct {
	lists  [][]string
	number map[string]int32
}

func (l *locationLists) numberOf(locations []string) int32 {
	key := strings.Join(locations, "\x00")
	if _, ok := l.number[key]; !ok {
		l.number[key] = int32(len(l.lists))
		l.lists = append(l.lists, locations)
	}
	return l.number[key]
}

// begin opens a trace that is new, or resting.
func (m *Monitor) begin(key string) *openTrace {
	if len(m.open) >= m.sweepAt {
		m.sweep()
	}
	t := &openTrace{key: strings.Clone(key), run: m.checker.start()}
	m.open[t.key] = t
	if c, ok := m.closed[key]; ok {
		t.judged = c.judged
		m.forget(key)
	} else {
		m.summary.Passed++
	}
	return t
}

// sweep closes the traces that a new run would do as well for.
func (m *Monitor) sweep() {
	for _, t := range m.open {
		if t.atStart && !t.run.owes() {
			m.close(t, resting)
		}
	}
	m.sweepAt = max(manyTraces, 2*len(m.open))
}

// close keeps only the key of a trace, and why, unless it has ended.
func (m *Monitor) close(t *openTrace, reason closure) {
	c := closedTrace{reason: reason, judged: t.judged}
	if reason == stuck {
		c.locations = m.stuckAt.numberOf(t.run.locations())
	}
	if !t.ended {
		m.closed[t.key] = c
		m.meter.Alloc(closedTraceBytes + len(t.key))
		m.detach(t)
	}
	m.drop(t)
}

// detach frees the key of an open trace.
func (m *Monitor) detach(t *openTrace) {
	delete(m.open, t.key)
	m.latest = nil
}

// drop gives back what a trace holds.
func (m *Monitor) drop(t *openTrace) {
	t.run.close()
	m.deadlines.cancel(t.deadline)
	m.resize(t, 0, 0)
}

func (m *Monitor) forget(key string) {
	delete(m.closed, key)
	m.meter.Alloc(-closedTraceBytes - len(key))
}

func (m *Monitor) resize(t *openTrace, states, bytes int) {
	m.states += states - t.states
	m.meter.States(m.states)
	m.meter.Alloc(bytes - t.bytes)
	t.states, t.bytes = states, bytes
}

func (m *Monitor) limitError() error {
	if m.meter.OK() {
		return nil
	}
	return quota.Explain(m.meter.Err(), fmt.Sprintf("traces open: %d, and over: %d", len(m.open), len(m.closed)))
}

// owing returns the open traces whose end would not be accepted, in any order.
func (m *Monitor) owing() []*openTrace {
	if _, hasPatterns := m.checker.(*neverChecker); !hasPatterns && !m.options.Complete {
		return nil // which spares a pass over what may be millions
	}
	return slices.DeleteFunc(slices.Collect(maps.Values(m.open)), func(t *openTrace) bool { return !t.run.owes() })
}
