package names

import (
	"math/rand/v2"
	"sync"
)

// A Supply hands out values that no query has had, for isolated queries. It starts at a
// random number, which keeps it from the values of other runs. The zero value is ready,
// and is safe for concurrent use.
type Supply struct {
	mu   sync.Mutex
	used map[Spelling]*interval
}

// An interval is the numbers from low to just below high.
type interval struct{ low, high int64 }

// take returns a number above all that it has given, or one below them. So the values of
// a query need not rise, and a system that orders them is still found out.
func (s *Supply) take(spelling Spelling, lower bool) (number int64, ok bool) {
	s.mu.Lock()
	defer s.mu.Unlock()
	first, end := spelling.UniqueRange()
	spelling.Offset = 0
	used := s.used[spelling]
	if used == nil {
		start := first + rand.Int64N(end-first)
		used = &interval{start, start}
		if s.used == nil {
			s.used = map[Spelling]*interval{}
		}
		s.used[spelling] = used
	}
	switch {
	case used.low > first && (lower || used.high == end):
		used.low--
		return used.low, true
	case used.high < end:
		used.high++
		return used.high - 1, true
	}
	return 0, false
}

// Owners knows which value each id stands for now, on a system that several jobs share.
// Such a system may give one job the id that another has just deleted. The zero value is
// ready, and is safe for concurrent use.
type Owners struct {
	mu     sync.Mutex
	latest map[sorted]*Value
	reused bool // the system has given an id twice

	steps sync.RWMutex
}

func (o *Owners) bind(v *Value) {
	o.mu.Lock()
	defer o.mu.Unlock()
	if o.latest == nil {
		o.latest = map[sorted]*Value{}
	}
	at := sorted{v.Sort, v.Wire}
	o.reused = o.reused || o.latest[at] != nil
	o.latest[at] = v
}

// isTaken reports whether the id of a value has since been given to another.
func (o *Owners) isTaken(v *Value) bool {
	o.mu.Lock()
	defer o.mu.Unlock()
	latest := o.latest[sorted{v.Sort, v.Wire}]
	return v.Origin == Bound && latest != v
}

// Step waits until a step may be taken, and returns the function that ends it. Once the
// system has reused an id, a step that can bind one is taken alone, so that no other job
// sends an id between its reuse and the reply that tells of it.
func (o *Owners) Step(binds bool) (end func()) {
	o.mu.Lock()
	alone := binds && o.reused
	o.mu.Unlock()
	if alone {
		o.steps.Lock()
		return o.steps.Unlock
	}
	o.steps.RLock()
	return o.steps.RUnlock
}
