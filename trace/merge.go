package trace

import (
	"container/heap"
	"context"
	"iter"
	"time"
)

// maxMerged is the most logs that are merged by time. All are open at once, and
// a gzipped one takes about 300 KB.
const maxMerged = 2000

// mergedKey is that of the one trace that merged logs are, if no field gives a key.
const mergedKey = "merged"

func (r *Reader) merges() bool { return r.timed() && len(r.logs) > 1 }

// readMerged yields the earliest of the logs' next events, again and again. It
// returns false if the caller or ctx has stopped it.
func (r *Reader) readMerged(ctx context.Context, yield func(Event, error) bool) bool {
	m := merger{ctx: ctx, yield: yield}
	for i, log := range r.logs {
		h := &head{reader: r.start(log), order: i}
		var stop func()
		h.next, stop = iter.Pull2(func(yield func(Event, error) bool) { h.reader.read(ctx, yield) })
		defer stop()
		if m.advance(h) {
			heap.Push(&m.heads, h)
		}
		if m.stopped {
			return false
		}
	}
	var end Event // of the one trace that the logs may be
	for len(m.heads) > 0 && !m.stopped {
		h := m.heads[0]
		if e := h.event; h.reader.isOneTrace() && !e.tick {
			end = Event{File: e.File, Line: e.Line, Trace: mergedKey, End: true, Time: e.Time}
		}
		m.stopped = !yield(h.event, nil)
		if m.advance(h) {
			heap.Fix(&m.heads, 0)
		} else {
			heap.Pop(&m.heads)
		}
	}
	return !m.stopped && (!end.End || r.incomplete || yield(end, nil))
}

type merger struct {
	ctx     context.Context
	yield   func(Event, error) bool
	heads   heads
	stopped bool
}

// A head is the next event of a log.
type head struct {
	event  Event
	time   time.Time // by which it is merged
	order  int       // of the log, which breaks ties
	reader *logReader
	next   func() (Event, error, bool)
}

// advance reads a log's next event, and passes on the errors before it.
func (m *merger) advance(h *head) bool {
	for !m.stopped {
		e, err, ok := h.next()
		if !ok {
			break
		}
		if err != nil {
			m.stopped = !m.yield(Event{}, err) || m.ctx.Err() != nil
			continue
		}
		h.event = e
		// Whole traces are not interleaved with others, which may have the same names.
		if !h.reader.hasOwnTraces() {
			h.time = e.Time
		}
		return true
	}
	return false
}

// heads is a heap, with the earliest first.
type heads []*head

func (h heads) Len() int      { return len(h) }
func (h heads) Swap(i, j int) { h[i], h[j] = h[j], h[i] }
func (h *heads) Push(x any)   { *h = append(*h, x.(*head)) }

func (h heads) Less(i, j int) bool {
	if c := h[i].time.Compare(h[j].time); c != 0 {
		return c < 0
	}
	return h[i].order < h[j].order
}

func (h *heads) Pop() any {
	last := (*h)[len(*h)-1]
	*h = (*h)[:len(*h)-1]
	return last
}
