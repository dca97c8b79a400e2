package batch

import (
	"context"
	"iter"
)

const (
	mostJobs    = 4096 // more than any machine has cores
	itemsPerJob = 8    // so that one slow item seldom leaves the other jobs idle
)

// InOrder works on up to jobs items at once, and emits the results in the order
// of the items, each as soon as it can. It holds a few items for each job, however
// many there are. It stops at emit's first error, or when ctx ends.
func InOrder[I, R any](ctx context.Context, jobs int, items iter.Seq[I], work func(context.Context, I) R, emit func(R) error) error {
	deliver := func(r R) error {
		if err := ctx.Err(); err != nil {
			return err
		}
		return emit(r)
	}
	if jobs == 1 {
		for item := range items {
			if err := deliver(work(ctx, item)); err != nil {
				return err
			}
		}
		return ctx.Err()
	}
	jobs = min(jobs, mostJobs)
	working, stop := context.WithCancel(ctx)
	slots := make(chan struct{}, jobs)
	results := make(chan chan R, itemsPerJob*jobs)
	defer func() {
		// Taking every slot waits for the workers, and so for their child processes.
		stop()
		for range jobs {
			slots <- struct{}{}
		}
	}()
	go func() {
		defer close(results)
		for item := range items {
			result := make(chan R, 1)
			if !send(working, results, result) || !send(working, slots, struct{}{}) {
				close(result)
				return
			}
			go func() {
				result <- work(working, item)
				<-slots
			}()
		}
	}()
	for result := range results {
		if err := deliver(<-result); err != nil {
			return err
		}
	}
	return ctx.Err()
}

func send[T any](ctx context.Context, c chan<- T, v T) bool {
	select {
	case c <- v:
		return true
	case <-ctx.Done():
		return false
	}
}
