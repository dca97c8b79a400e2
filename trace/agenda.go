package trace

import (
	"cmp"
	"container/heap"
	"time"
)

// An agenda holds things that are due at some time of a log, the earliest first.
// The zero agenda is empty.
type agenda[T any] struct {
	items appointments[T]
	added int
}

// An appointment is a thing with its time.
type appointment[T any] struct {
	thing T
	at    time.Time
	order int // among those of one time
	slot  int // its index plus 1, or 0 if it is not in the agenda
}

// set adds an appointment, or moves it.
func (g *agenda[T]) set(a *appointment[T], at time.Time) {
	if a.slot > 0 && a.at.Equal(at) {
		return
	}
	g.cancel(a)
	g.added++
	a.at = at
	a.order = g.added
	heap.Push(&g.items, a)
}

func (g *agenda[T]) cancel(a *appointment[T]) {
	if a != nil && a.slot > 0 {
		heap.Remove(&g.items, a.slot-1)
	}
}

// next removes and returns the first appointment if its time is before now, or else nil.
func (g *agenda[T]) next(now time.Time) *appointment[T] {
	if len(g.items) == 0 || !g.items[0].at.Before(now) {
		return nil
	}
	first := g.items[0]
	g.cancel(first)
	return first
}

// appointments is a [heap.Interface].
type appointments[T any] []*appointment[T]

func (h *appointments[T]) Len() int { return len(*h) }

func (h *appointments[T]) Less(i, j int) bool {
	a, b := (*h)[i], (*h)[j]
	return cmp.Or(a.at.Compare(b.at), a.order-b.order) < 0
}

func (h *appointments[T]) Swap(i, j int) {
	items := *h
	items[i], items[j] = items[j], items[i]
	items[i].slot, items[j].slot = i+1, j+1
}

func (h *appointments[T]) Push(x any) {
	a, _ := x.(*appointment[T])
	*h = append(*h, a)
	a.slot = len(*h)
}

func (h *appointments[T]) Pop() any {
	last := len(*h) - 1
	a := (*h)[last]
	(*h)[last] = nil
	*h = (*h)[:last]
	a.slot = 0
	return a
}
