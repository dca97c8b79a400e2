package main

import (
	"context"
	"errors"
	"fmt"
	"syscall"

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
	case errors.Is(err, errInterrupted):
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
