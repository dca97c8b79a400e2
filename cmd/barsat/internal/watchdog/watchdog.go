// Package watchdog ends a command at a signal or at its time limit.
//
// Either ends the command's context, and the command then returns. But a write can
// block, and some phases take no context. So if the command has not returned in
// time, the watchdog gives up on it.
package watchdog

import (
	"context"
	"errors"
	"io"
	"os"
	"os/signal"
	"sync/atomic"
	"syscall"
	"time"

	"github.com/barsat/barsat/internal/text/message"
)

const (
	// Grace is how long a stopped command may take to return. People still read that as at once.
	Grace = 500 * time.Millisecond
	// savingGrace is the same for one that saves its work, which may be a large model.
	savingGrace = 30 * time.Second
	checkEvery  = Grace / 10
)

// ErrInterrupted is the cause of a stop by a signal.
var ErrInterrupted = errors.New("interrupted")

var errBlocked = message.Errorf("%w: nothing reads the output", context.DeadlineExceeded)

// A Policy says how a command is stopped.
type Policy struct {
	Timeout time.Duration // 0 for none
	// PerProblem leaves it to the command to apply Timeout to each problem of a stream.
	PerProblem bool
	// SavesWork gives the command time to write its best result.
	SavesWork bool
	Output    *Output
	// Abandon is called if the command does not return in time. It exits.
	Abandon func(cause error)
}

// Contexts are those of one command. Each ends no later than Running.
type Contexts struct {
	Running context.Context // ends at a signal, or at a write that blocks for too long
	Work    context.Context // ends at the time limit too, unless that is for each problem
	Reading context.Context // for reading models: it always ends at the time limit
}

// Watch starts the watchdog, which lasts as long as the process.
func Watch(p Policy) Contexts {
	running, stop := context.WithCancelCause(context.Background())
	c := Contexts{Running: running, Work: running, Reading: running}
	switch {
	case p.Timeout == 0:
	case p.PerProblem:
		// Waiting for the next problem is no work, and is not timed. Reading the
		// automaton and each blocked write get as long as a problem, and at least Grace.
		timeout := max(p.Timeout, Grace)
		c.Reading = withTimeout(running, timeout)
		go func() {
			for p.Output.blockedFor() < timeout {
				time.Sleep(checkEvery)
			}
			stop(errBlocked)
		}()
	default:
		c.Work = withTimeout(running, p.Timeout)
		c.Reading = c.Work
	}

	signals := stopSignals()
	go func() {
		select {
		case <-signals:
			stop(ErrInterrupted)
		case <-c.Work.Done():
		}
		p.awaitReturn(signals, stop)
		p.Abandon(context.Cause(c.Work))
	}()
	return c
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
func (p Policy) awaitReturn(signals <-chan os.Signal, stop context.CancelCauseFunc) {
	for stopped := time.Now(); ; {
		signalled := false
		select {
		case <-signals:
			stop(ErrInterrupted)
			signalled = true
		case <-time.After(checkEvery):
		}
		// One signal often comes twice, to the process and to its group. So only
		// one that comes after Grace counts as a second.
		waited := time.Since(stopped)
		if waited > Grace && (!p.SavesWork || signalled || waited > savingGrace || p.Output.blockedFor() > Grace) {
			return
		}
	}
}

// An Output is a writer whose writes the watchdog times.
type Output struct {
	To    io.Writer
	since atomic.Pointer[time.Time] // nil between writes
}

func (o *Output) Write(p []byte) (int, error) {
	o.since.Store(new(time.Now()))
	defer o.since.Store(nil)
	return o.To.Write(p)
}

func (o *Output) blockedFor() time.Duration {
	if since := o.since.Load(); since != nil {
		return time.Since(*since)
	}
	return 0
}
