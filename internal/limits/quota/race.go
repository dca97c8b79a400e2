package quota

import (
	"errors"
	"slices"
)

// turn is the steps in one turn of a worker whose share is 1: a fraction of a millisecond.
const turn = 2 * quantum

// ErrGaveUp says that a worker has no answer, and leaves the race to the others.
var ErrGaveUp = errors.New("the search gave up")

var errRaceOver = errors.New("the race is over")

// A Worker is one way to an answer.
type Worker[T any] struct {
	Run func(*Meter) (T, error)
	// Share is the length of its turns, compared with those of the others; 0 stands for 1.
	Share int
	// HeadStart is the steps that are added to its first turn.
	HeadStart int64
	// Essential makes a limit that it meets end the race.
	Essential bool
	// Independent says that it writes nothing that another worker reads, and reads nothing
	// that another writes. It may then run ahead of its turns, on another core.
	Independent bool
}

// Race runs the workers in turns, and returns the first answer. Their steps count on m.
// When it returns, all of them have ended.
//
// A worker drops out with [ErrGaveUp] or an [*nf.LimitError], and leaves its share to the
// next; any other error ends the race. If all drop out, the error is the last limit met,
// if there was one.
//
// The workers share the memory that m has left. If together they hold too much, the one
// with the smallest share is stopped, and starts anew when another drops out.
func Race[T any](m *Meter, workers ...Worker[T]) (T, error) {
	r := race[T]{meter: m, start: m.spent}
	for _, w := range workers {
		r.runners = append(r.runners, newRunner(w))
	}
	defer r.close()
	return r.run()
}

type race[T any] struct {
	meter   *Meter
	start   int64        // the meter's steps when the race began
	runners []*runner[T] // those that take turns
	evicted []*runner[T] // those that wait for memory
}

func (r *race[T]) run() (answer T, err error) {
	failure := ErrGaveUp
	for i := 0; len(r.runners) > 0; {
		if i >= len(r.runners) {
			i = 0
		}
		current := r.runners[i]
		finished, err := r.takeTurn(current)
		switch {
		case err != nil:
			return answer, err
		case !finished:
			r.fitMemory()
			i++
			continue
		case IsLimit(current.err) && !current.Essential:
			failure = current.err
		case !errors.Is(current.err, ErrGaveUp):
			return current.answer, current.err
		}
		r.dropOut(i)
	}
	return answer, failure
}

// takeTurn follows a worker until its credit is gone, and passes its steps on.
func (r *race[T]) takeTurn(w *runner[T]) (finished bool, err error) {
	if err := r.meter.Err(); err != nil {
		return false, err
	}
	w.credit += int64(w.Share) * turn
	for w.credit > 0 {
		r.useSpareCores()
		last := w.next(r.meter)
		w.credit = last.settle(w.credit)
		w.bytes = last.bytes
		if err := r.meter.Spend(int(last.steps)); err != nil || last.finished {
			return last.finished, err
		}
	}
	return false, nil
}

func (r *race[T]) dropOut(i int) {
	gone := r.runners[i]
	gone.close()
	r.runners[(i+1)%len(r.runners)].Share += gone.Share
	r.runners = append(slices.Delete(r.runners, i, i+1), r.evicted...)
	r.evicted = nil
}

// fitMemory evicts workers until the rest fit. One alone is held to the limit by its own meter.
func (r *race[T]) fitMemory() {
	held := r.meter.bytes
	for _, w := range r.runners {
		held += w.bytes
	}
	for held > r.meter.maxBytes && len(r.runners) > 1 {
		least := 0
		for i, w := range r.runners {
			if w.Share <= r.runners[least].Share {
				least = i
			}
		}
		evicted := r.runners[least]
		evicted.close()
		held -= evicted.bytes
		r.runners = slices.Delete(r.runners, least, least+1)
		r.evicted = append(r.evicted, newRunner(evicted.Worker))
	}
}

func (r *race[T]) close() {
	for _, w := range r.runners {
		w.interrupt() // all at once, so that none works on while another is awaited
	}
	for _, w := range r.runners {
		w.close()
	}
}
