package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"os/signal"
	"sync/atomic"
	"syscall"
	"time"

	"github.com/barsat/barsat/cmd/barsat/internal/atomicfile"
)

// A signal or --timeout ends the command's context, and the command then returns.
// But a write can block, and some phases take no context. So if the command has
// not returned in time, the watchdog removes its temporary files and exits.
const (
	grace       = 500 * time.Millisecond // how long a stopped command may take to return
	savingGrace = 30 * time.Second       // the same for one that saves its work
	checkEvery  = 50 * time.Millisecond
)

var (
	errInterrupted = errors.New("interrupted")
	errBlocked     = fmt.Errorf("%w: nothing reads the output", context.DeadlineExceeded)
)

// watch starts the watchdog, and returns the context for a command's work.
// A timeout of 0 is none.
func (t *terminal) watch(c command, timeout time.Duration) context.Context {
	ctx, stop := context.WithCancelCause(context.Background())
	t.running = ctx
	t.ctx = ctx
	switch {
	case timeout == 0:
	case c.perProblem:
		// Waiting for the next problem is no work, and is not timed. Reading the
		// automaton and each blocked write get as long as a problem, and at least grace.
		timeout = max(timeout, grace)
		t.ctx = withTimeout(ctx, timeout)
		go func() {
			for t.sink.blockedFor() < timeout {
				time.Sleep(checkEvery)
			}
			stop(errBlocked)
		}()
	default:
		ctx = withTimeout(ctx, timeout)
		t.ctx = ctx
	}
	t.stdin = &interruptible{ctx: ctx, r: t.stdin}

	signals := stopSignals()
	go func() {
		select {
		case <-signals:
			stop(errInterrupted)
		case <-ctx.Done():
		}
		t.awaitReturn(c, signals, stop)
		t.abandon(context.Cause(ctx))
	}()
	return ctx
}

// withTimeout is for a context that lasts as long as the process.
func withTimeout(ctx context.Context, timeout time.Duration) context.Context {
	ctx, cancel := context.WithTimeout(ctx, timeout)
	context.AfterFunc(ctx, cancel)
	return ctx
}

func stopSignals() <-chan os.Signal {
	signals := make(chan os.Signal, 1)
	signal.Notify(signals, os.Interrupt, syscall.SIGTERM)
	if !signal.Ignored(syscall.SIGHUP) { // as it is under nohup
		signal.Notify(signals, syscall.SIGHUP)
	}
	return signals
}

// awaitReturn waits for as long as a stopped command may take to return.
func (t *terminal) awaitReturn(c command, signals <-chan os.Signal, stop context.CancelCauseFunc) {
	for stopped := time.Now(); ; {
		signalled := false
		select {
		case <-signals:
			stop(errInterrupted)
			signalled = true
		case <-time.After(checkEvery):
		}
		// One signal often comes twice, to the process and to its group. So only
		// one that comes after grace counts as a second.
		waited := time.Since(stopped)
		if waited > grace && (!c.savesWork || signalled || waited > savingGrace || t.sink.blockedFor() > grace) {
			return
		}
	}
}

// abandon exits while the command is still running. Its child processes end with
// it, as package child sees to.
func (t *terminal) abandon(cause error) {
	atomicfile.Abandon()
	status := exitOf(cause)
	time.AfterFunc(checkEvery, func() { os.Exit(int(status)) }) // stderr may block too
	if t.showsProgress {
		fmt.Fprint(t.stderr, clearLine)
	}
	fmt.Fprintln(t.stderr, "barsat:", explain(cause))
	os.Exit(int(status))
}

// A timedWriter tells other goroutines how long its current write has taken.
type timedWriter struct {
	w     io.Writer
	since atomic.Pointer[time.Time] // nil between writes
}

func (w *timedWriter) Write(p []byte) (int, error) {
	w.since.Store(new(time.Now()))
	defer w.since.Store(nil)
	return w.w.Write(p)
}

func (w *timedWriter) blockedFor() time.Duration {
	if since := w.since.Load(); since != nil {
		return time.Since(*since)
	}
	return 0
}
