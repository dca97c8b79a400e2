package main

import (
	"context"
	"errors"
	"fmt"
	"os"
	"syscall"
	"time"

	"github.com/barsat/barsat/cmd/barsat/internal/atomicfile"
	"github.com/barsat/barsat/cmd/barsat/internal/watchdog"
	"github.com/barsat/barsat/internal/sat"
	"github.com/barsat/barsat/learn/machine"
	"github.com/barsat/barsat/nf"
)

// An exit is an exit status. As an error, it ends a command with no message.
type exit int

const (
	exitDone        exit = 0
	exitNo          exit = 1
	exitBad         exit = 2
	exitUnknown     exit = 3
	exitInterrupted exit = 130
	exitClosedPipe  exit = 141 // as if killed by SIGPIPE
)

func (e exit) Error() string { return fmt.Sprintf("exit status %d", int(e)) }

// note keeps the graver of two statuses: bad input, then unknown, then no.
func (e *exit) note(other exit) {
	if *e != exitBad && (other == exitBad || other > *e) {
		*e = other
	}
}

// exitOf returns the status that an error calls for.
func exitOf(err error) exit {
	if status, ok := errors.AsType[exit](err); ok {
		return status
	}
	_, overLimit := errors.AsType[*nf.LimitError](err)
	_, unsettled := errors.AsType[*machine.UnsettledError](err)
	switch {
	case err == nil:
		return exitDone
	case errors.Is(err, watchdog.ErrInterrupted):
		return exitInterrupted
	case overLimit, unsettled, errors.Is(err, context.DeadlineExceeded), errors.Is(err, sat.ErrGaveUp):
		return exitUnknown
	}
	return exitBad
}

// hasMessage reports whether an error is more than an exit status.
func hasMessage(err error) bool {
	_, silent := errors.AsType[exit](err)
	return err != nil && !silent
}

// finish flushes the output, reports how the command ended, and returns the exit status.
func (t *terminal) finish(err error) exit {
	t.clearProgress()
	flushErr := t.stdout.Flush()
	switch {
	case t.running.Err() != nil && exitOf(err) != exitDone:
		err = context.Cause(t.running)
	case errors.Is(flushErr, syscall.EPIPE):
		err = exitClosedPipe
	case flushErr != nil:
		err = flushErr
	}
	if hasMessage(err) {
		t.report(err)
	}
	return exitOf(err)
}

// watch starts the watchdog, and returns the context for a command's work.
func (t *terminal) watch(c command, timeout time.Duration) context.Context {
	contexts := watchdog.Watch(watchdog.Policy{
		Timeout: timeout, PerProblem: c.perProblem, SavesWork: c.savesWork, Output: t.sink, Abandon: t.abandon,
	})
	t.running = contexts.Running
	t.ctx = contexts.Reading
	t.stdin = watchdog.Reader(contexts.Work, t.stdin)
	return contexts.Work
}

// abandon exits while the command is still running. Its child processes end with
// it, as package child sees to.
func (t *terminal) abandon(cause error) {
	const lastWords = 50 * time.Millisecond // stderr may block too
	atomicfile.Abandon()
	status := exitOf(cause)
	time.AfterFunc(lastWords, func() { os.Exit(int(status)) })
	if t.showsProgress {
		fmt.Fprint(t.stderr, clearLine)
	}
	fmt.Fprintln(t.stderr, "barsat:", explain(cause))
	os.Exit(int(status))
}
