package problem

import "slices"

// A Window is the places from one up to another; in a tree, in preorder.
type Window struct{ From, To int }

// Len returns the number of places.
func (w Window) Len() int { return w.To - w.From }

// Has reports whether a place is in the window.
func (w Window) Has(place int) bool { return w.From <= place && place < w.To }

// A Part is some windows of a problem, in order and with gaps between them. A
// witness of the problem is one of each part, so a part with none refutes it.
type Part []Window

// Whole returns the part with all places that a run must read.
func (p *Problem) Whole() Part { return Part{{0, p.Stop}} }

// With returns the part that has the places of w too.
func (part Part) With(w Window) Part {
	var with Part
	for _, other := range part {
		if other.To < w.From || w.To < other.From {
			with = append(with, other)
		} else {
			w = Window{min(w.From, other.From), max(w.To, other.To)}
		}
	}
	i, _ := slices.BinarySearchFunc(with, w, func(a, b Window) int { return a.From - b.From })
	return slices.Insert(with, i, w)
}

// A Ledger holds values that a walk hands from place to place. When the walk
// leaves a subtree, the ledger goes back to its earlier values.
type Ledger[T any] struct {
	Values []T

	undo    []entry[T]
	forks   []fork
	logging bool // another root is to come
}

type entry[T any] struct {
	index int32
	value T
}

// Set changes a value.
func (l *Ledger[T]) Set(i int32, v T) {
	if l.logging || len(l.forks) > 0 {
		l.undo = append(l.undo, entry[T]{i, l.Values[i]})
	}
	l.Values[i] = v
}

// A Visitor is told of the live ranges of the entities that compete for names. Use may be nil.
type Visitor struct {
	// Bind is called at a binder and, at the start of a window, for each entity that
	// is live there. It returns false to stop the walk.
	Bind    func(place int, e int32, used bool) bool
	Use     func(place int, e int32)
	Release func(place int, e int32)
}

// Walk visits a part along every path of the input.
//
// One turn of a loop is enough: what is live at its end is live at its start,
// under the same name.
func (l *Ledger[T]) Walk(p *Problem, part Part, v Visitor) {
	for i, w := range part {
		for root := w.From; root < w.To; root = p.X.End(root) {
			end := min(p.X.End(root), w.To)
			l.restore(0)
			l.forks = l.forks[:0]
			l.logging = end < w.To || i < len(part)-1
			if !l.walk(p, Window{root, end}, v) {
				return
			}
		}
	}
}

// walk visits the places of one subtree, or of its start.
func (l *Ledger[T]) walk(p *Problem, w Window, v Visitor) bool {
	for _, e := range p.LiveAt(w.From) {
		if !v.Bind(w.From, e, true) {
			return false
		}
	}
	for place := w.From; place < w.To; place++ {
		at := &p.Places[place]
		l.enter(p, place)
		isUse := !at.Binds && p.Entities[at.Entity].Slot != None
		if isUse && v.Use != nil {
			v.Use(place, at.Entity)
		}
		if !at.Binds && at.Arity == 0 {
			continue // below a plain leaf, nothing is bound
		}
		if place > w.From {
			for _, e := range p.Left(place) {
				v.Release(place, e)
			}
		}
		if at.Binds && !v.Bind(place, at.Entity, !at.Last) {
			return false
		}
		if isUse && at.Last {
			v.Release(place, at.Entity)
		}
		if at.Arity > 1 {
			l.forks = append(l.forks, fork{next: place + 1, end: p.X.End(place), saved: len(l.undo)})
		}
	}
	return true
}

// enter restores the values of the parent, if that is a fork.
func (l *Ledger[T]) enter(p *Problem, place int) {
	if len(l.forks) == 0 || l.forks[len(l.forks)-1].next != place {
		return
	}
	f := &l.forks[len(l.forks)-1]
	l.restore(f.saved)
	f.next = p.X.End(place)
	if f.next == f.end {
		l.forks = l.forks[:len(l.forks)-1]
	}
}

func (l *Ledger[T]) restore(length int) {
	for _, e := range slices.Backward(l.undo[length:]) {
		l.Values[e.index] = e.value
	}
	l.undo = l.undo[:length]
}
