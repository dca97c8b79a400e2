package watchdog

import (
	"context"
	"io"
	"time"
)

// Await returns what work does or, as soon as ctx ends, abandons it. It is for
// work that takes no context, and leaves nothing to clean up.
func Await[T any](ctx context.Context, work func() (T, error)) (T, error) {
	var result, none T
	if err := ctx.Err(); err != nil {
		return none, err
	}
	done := make(chan error, 1)
	go func() {
		var err error
		result, err = work()
		done <- err
	}()
	select {
	case err := <-done:
		return result, err
	case <-ctx.Done():
		return none, ctx.Err()
	}
}

// lateness is how long after its time limit the work on a problem is waited for.
// It covers the time that gini takes to notice a stop.
const lateness = 100 * time.Millisecond

// Within does the work on one problem; a timeout of 0 is none. Work that is in a
// phase that takes no context when its time is up, such as parsing, is abandoned.
func Within[T any](ctx context.Context, timeout time.Duration, work func(context.Context) (T, error)) (T, error) {
	if timeout == 0 {
		return work(ctx)
	}
	working, stop := context.WithTimeout(ctx, timeout)
	defer stop()
	// After a signal the work is waited for too, so that it can clean up.
	waiting, stopWaiting := context.WithTimeout(context.WithoutCancel(ctx), timeout+lateness)
	defer stopWaiting()
	return Await(waiting, func() (T, error) { return work(working) })
}

// Reader returns r with reads that end with ctx, even if they block.
func Reader(ctx context.Context, r io.Reader) io.Reader { return &interruptible{ctx: ctx, r: r} }

// readSize is what a pipe holds on Linux.
const readSize = 64 << 10

type interruptible struct {
	ctx    context.Context
	r      io.Reader
	buffer []byte // an abandoned read may still write to it
}

func (i *interruptible) Read(p []byte) (int, error) {
	if i.buffer == nil {
		i.buffer = make([]byte, readSize)
	}
	n, err := Await(i.ctx, func() (int, error) { return i.r.Read(i.buffer[:min(len(p), len(i.buffer))]) })
	return copy(p, i.buffer[:n]), err
}
