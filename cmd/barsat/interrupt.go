package main

import (
	"context"
	"io"
)

// await returns what work does or, as soon as ctx ends, abandons it. It is for
// work that takes no context, and leaves nothing to clean up.
func await[T any](ctx context.Context, work func() (T, error)) (T, error) {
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

// interruptible lets a context end a read that blocks.
type interruptible struct {
	ctx    context.Context
	r      io.Reader
	buffer []byte // an abandoned read may still write to it
}

func (i *interruptible) Read(p []byte) (int, error) {
	if i.buffer == nil {
		i.buffer = make([]byte, bufferSize)
	}
	n, err := await(i.ctx, func() (int, error) { return i.r.Read(i.buffer[:min(len(p), len(i.buffer))]) })
	return copy(p, i.buffer[:n]), err
}
