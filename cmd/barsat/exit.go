package main

import (
	"context"
	"errors"
	"fmt"
	"syscall"

	"github.com/barsat/barsat/internal/sat"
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
	var status exit
	var limit *nf.LimitError
	switch {
	case err == nil:
		return exitDone
	case errors.As(err, &status):
		return status
	case errors.As(err, &limit), errors.Is(err, context.DeadlineExceeded), errors.Is(err, sat.ErrGaveUp):
		return exitUnknown
	}
	return exitBad
}

// finish flushes the output, reports how the command ended, and returns the exit status.
func (t *terminal) finish(ctx context.Context, err error) int {
	t.clearProgress()
	var silent exit
	switch flushed := t.stdout.Flush(); {
	case ctx.Err() != nil && err != nil && !errors.Is(err, exitDone):
		fmt.Fprintln(t.stderr, "barsat: interrupted")
		return int(exitInterrupted)
	case errors.Is(flushed, syscall.EPIPE):
		return int(exitClosedPipe)
	case flushed != nil:
		err = flushed
	}
	if err != nil && !errors.As(err, &silent) {
		t.report(err)
	}
	return int(exitOf(err))
}
