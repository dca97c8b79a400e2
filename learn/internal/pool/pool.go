// Package pool shares batches of queries among workers that run side by side.
// A worker, a query and an answer may each be of any type.
package pool

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"sync"
	"sync/atomic"

	"github.com/barsat/barsat/nf"
)

// MaxJobs is the most workers in a pool.
const MaxJobs = 1024

// A Pool is some workers. It answers one batch at a time, and is not safe for
// concurrent use. No worker is ever used by two goroutines at once.
type Pool[W any] struct {
	workers []W
	stop    func(W) error
}

// Start makes as many workers as there are jobs, or one if jobs is 0. Each is
// told its job number, from 0. [Pool.Close] calls stop on each, unless stop is nil.
func Start[W any](jobs int, start func(job int) (W, error), stop func(W) error) (*Pool[W], error) {
	if jobs < 0 || jobs > MaxJobs {
		return nil, &nf.OptionError{Option: "Jobs", Cause: fmt.Sprintf("the number of jobs must be from 1 to %d, not %d", MaxJobs, jobs)}
	}
	p := &Pool[W]{stop: stop}
	for job := range max(jobs, 1) {
		w, err := start(job)
		if err != nil {
			_ = p.Close() // err says more
			return nil, err
		}
		p.workers = append(p.workers, w)
	}
	return p, nil
}

// Jobs returns the number of workers.
func (p *Pool[W]) Jobs() int { return len(p.workers) }

// Close stops all workers at once, and returns the error of the first that had
// one. A second call does nothing.
func (p *Pool[W]) Close() error {
	workers := p.workers
	p.workers = nil
	if p.stop == nil {
		return nil
	}
	errs := make([]error, len(workers))
	var wg sync.WaitGroup
	for i, w := range workers {
		wg.Go(func() { errs[i] = p.stop(w) })
	}
	wg.Wait()
	return cmp.Or(errs...)
}

// ErrClosed is the error for a query to a pool that has been closed.
var ErrClosed = errors.New("the pool is closed")

// Stream has the workers answer the queries, one at a time each. It calls answer
// with the index of each query as its answer arrives, one call at a time.
//
// The first error, of a worker or of answer, ends the context that the workers
// see. Stream returns it, or that of ctx, once they have all returned. Answers
// that arrive until then are still handed over.
func Stream[W, Q, A any](
	ctx context.Context, p *Pool[W], queries []Q,
	ask func(ctx context.Context, w W, query Q) (A, error),
	answer func(i int, a A) error,
) error {
	askOne := func(ctx context.Context, w W, share []Q, answer func(int, A) error) error {
		a, err := ask(ctx, w, share[0])
		if err != nil {
			return err
		}
		return answer(0, a)
	}
	return StreamShares(ctx, p, queries, 1, askOne, answer)
}

// StreamShares is like [Stream], for workers that are faster when they get up to
// maxShare queries together. A worker gives each answer with its index in the
// share. Shares shrink towards the end, so that the workers finish together even
// if some are slow.
func StreamShares[W, Q, A any](
	parent context.Context, p *Pool[W], queries []Q, maxShare int,
	ask func(ctx context.Context, w W, share []Q, answer func(i int, a A) error) error,
	answer func(i int, a A) error,
) error {
	if len(p.workers) == 0 {
		return ErrClosed
	}
	ctx, cancel := context.WithCancelCause(parent)
	defer cancel(nil)
	var taken atomic.Int64
	var answering sync.Mutex
	work := func(w W) {
		for ctx.Err() == nil {
			left := len(queries) - int(taken.Load())
			size := min(max(left/(2*len(p.workers)-1), 1), maxShare)
			from := int(taken.Add(int64(size))) - size
			if from >= len(queries) {
				return
			}
			share := queries[from:min(from+size, len(queries))]
			err := ask(ctx, w, share, func(i int, a A) error {
				answering.Lock()
				defer answering.Unlock()
				return answer(from+i, a)
			})
			if err != nil {
				cancel(err)
			}
		}
	}

	// The first worker needs no goroutine, which keeps a batch of one query cheap.
	var wg sync.WaitGroup
	for job := 1; job < min(len(p.workers), len(queries)); job++ {
		wg.Go(func() { work(p.workers[job]) })
	}
	work(p.workers[0])
	wg.Wait()
	return cmp.Or(parent.Err(), context.Cause(ctx))
}
