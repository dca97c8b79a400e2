package steps

import (
	"errors"
	"iter"
	"slices"

	"github.com/barsat/barsat/nf"
)

// ErrGaveUp says that a worker has no answer, and leaves the race to the others.
var ErrGaveUp = errors.New("the search gave up")

var errRaceOver = errors.New("the race is over")

// A Worker is one way to an answer.
type Worker[T any] struct {
	Run func(*Meter) (T, error)
	// Share is the length of its turns, in quanta; 0 stands for 1.
	Share int
	// HeadStart is the steps that it takes before its first turn ends.
	HeadStart int64
	// Essential makes a limit that it meets end the race.
	Essential bool
}

// Race runs the workers in turns, one at a time, and returns the first answer.
// Their steps count on m.
//
// A worker drops out with [ErrGaveUp] or an [*nf.LimitError], and leaves its share
// to the next; any other error ends the race. If all drop out, the error is the last limit met, if there was one.
func Race[T any](m *Meter, workers ...Worker[T]) (T, error) {
	var none T
	runners := make([]*runner[T], len(workers))
	for i, w := range workers {
		r := &runner[T]{Worker: w, meter: New(m.ctx)}
		r.Share = max(r.Share, 1)
		r.meter.credit = w.HeadStart
		runners[i] = r
		defer r.close()
	}
	failure := ErrGaveUp
	for i := 0; len(runners) > 0; {
		i %= len(runners)
		r := runners[i]
		finished, err := r.takeTurn(m)
		switch {
		case err != nil:
			return none, err
		case !finished:
			i++
			continue
		case IsLimit(r.err) && !r.Essential:
			failure = r.err
		case !errors.Is(r.err, ErrGaveUp):
			return r.answer, r.err
		}
		runners[(i+1)%len(runners)].Share += r.Share
		runners = slices.Delete(runners, i, i+1)
	}
	return none, failure
}

// IsLimit reports whether err is an [*nf.LimitError].
func IsLimit(err error) bool {
	_, is := errors.AsType[*nf.LimitError](err)
	return is
}

// A runner is a worker as a coroutine.
type runner[T any] struct {
	Worker[T]
	meter  *Meter
	resume func() (struct{}, bool) // nil before its first turn
	stop   func()
	answer T
	err    error
}

// takeTurn runs the worker until its credit is gone, and passes its steps on.
func (r *runner[T]) takeTurn(parent *Meter) (finished bool, err error) {
	if r.resume == nil {
		r.resume, r.stop = iter.Pull(func(yield func(struct{}) bool) {
			r.meter.yield = yield
			r.answer, r.err = r.Run(r.meter)
		})
	}
	r.meter.credit += int64(r.Share) * quantum
	for r.meter.credit > 0 {
		before := r.meter.spent
		_, running := r.resume()
		r.meter.credit -= r.meter.spent - before
		if err := parent.Spend(int(r.meter.spent - before)); err != nil || !running {
			return !running, err
		}
	}
	return false, nil
}

func (r *runner[T]) close() {
	if r.stop != nil {
		r.stop()
	}
}
