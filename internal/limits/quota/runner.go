package quota

import (
	"context"
	"iter"
	"math"
	"time"
)

// A report says what a worker did between two pauses. A race knows its workers by their
// reports alone, and a worker learns nothing of the race but its end. So it makes no
// difference to the answer whether a report was made on demand, or ahead of time.
type report struct {
	steps           int64
	reward, reserve int64 // see Meter.Reward
	favoured        bool  // see Meter.Expect
	bytes           int   // that it holds
	finished        bool
}

// A racer is the part of a meter that belongs to a worker in a race.
type racer struct {
	yield    func(struct{}) bool
	waited   time.Duration
	pending  report
	expected int64 // the count of steps up to which it is favoured
}

// wait lets the others have their turns, and reports whether the race goes on.
func (r *racer) wait() bool {
	if r.yield == nil {
		return true
	}
	start := time.Now()
	resumed := r.yield(struct{}{})
	r.waited += time.Since(start)
	return resumed
}

// Reward lets a search that makes progress keep its turn for so many more steps, up to a reserve.
func (m *Meter) Reward(steps, reserve int64) {
	m.racer.pending.reward += steps
	m.racer.pending.reserve = max(m.racer.pending.reserve, reserve)
}

// favour is how many times longer the turns of a search are while it keeps to its expectation.
const favour = 32

// Expect says that the search expects to end, or to make progress, within so many more steps.
// Until it has taken them, its turns are longer. Unlike a reward, that leaves the others a part.
func (m *Meter) Expect(steps int64) { m.racer.expected = max(m.racer.expected, m.spent+steps) }

// settle returns a worker's credit after this report. While it is favoured, credit goes further.
func (r report) settle(credit int64) int64 {
	worth := int64(1)
	if r.favoured {
		worth = favour
	}
	return max(credit, min(credit+r.reward/worth, r.reserve/worth)) - r.steps/worth
}

// A runner is a worker in a race.
type runner[T any] struct {
	Worker[T]
	credit int64 // steps to take before the turn passes on
	bytes  int   // that it held at its last report

	coroutine *coroutine // nil before it has started
	lead      *lead      // nil unless it runs ahead
	answer    T
	err       error
}

func newRunner[T any](w Worker[T]) *runner[T] {
	w.Share = max(w.Share, 1)
	return &runner[T]{Worker: w, credit: w.HeadStart}
}

func (r *runner[T]) start(parent *Meter) {
	if r.coroutine == nil {
		r.coroutine = newCoroutine(parent, func(m *Meter) { r.answer, r.err = r.Run(m) })
	}
}

// next returns the worker's next report.
func (r *runner[T]) next(parent *Meter) report {
	if r.lead != nil {
		return r.lead.next()
	}
	r.start(parent)
	return r.coroutine.advance()
}

// interrupt asks the worker to end, and does not wait for that.
func (r *runner[T]) interrupt() {
	if r.coroutine != nil {
		r.coroutine.cancel()
	}
}

// close ends the worker.
func (r *runner[T]) close() {
	r.interrupt()
	if r.lead != nil {
		r.lead.drain()
	}
	if r.coroutine != nil {
		r.coroutine.stop()
	}
}

// A coroutine runs a search on a meter of its own, from one pause to the next.
type coroutine struct {
	meter     *Meter
	inherited int // the bytes on its meter that others hold
	resume    func() (struct{}, bool)
	stop      func()
	cancel    context.CancelFunc
}

func newCoroutine(parent *Meter, search func(*Meter)) *coroutine {
	m := &Meter{
		ctx: parent.ctx, cores: parent.cores, maxStates: parent.maxStates, maxBytes: parent.maxBytes,
		bytes: parent.bytes, allowed: math.MaxInt64, poll: quantum,
	}
	c := &coroutine{meter: m, inherited: parent.bytes, cancel: func() {}}
	if m.cores != nil { // on another core, it may be far from a pause when the race ends
		m.ctx, c.cancel = context.WithCancel(m.ctx)
	}
	c.resume, c.stop = iter.Pull(func(yield func(struct{}) bool) {
		m.racer.yield = yield
		search(m)
	})
	return c
}

func (c *coroutine) advance() report {
	m := c.meter
	before := m.spent
	_, running := c.resume()
	r := m.racer.pending
	m.racer.pending = report{}
	r.steps = m.spent - before
	r.bytes = m.bytes - c.inherited
	r.favoured = m.spent <= m.racer.expected
	r.finished = !running
	return r
}
