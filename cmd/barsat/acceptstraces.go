package main

import (
	"context"
	"errors"

	"github.com/barsat/barsat/automata/ra"
	"github.com/barsat/barsat/solver"
)

// acceptTraces answers for each trace of a register automaton.
func (a *accepting) acceptTraces(ctx context.Context, t *terminal, model *ra.Automaton, args []string) error {
	switch {
	case len(a.logs) > 0:
		return errors.New("--log is for bar automata; barsat monitor checks logs against a register automaton")
	case a.limits.Semantics != solver.Bar:
		return errNoSemantics
	}
	t.stdin = flushing{t.stdin, t}
	status := exitDone
	for trace, err := range parseEach(a.reading, t, args, "trace", ra.ParseTrace) {
		if err == nil {
			err = a.acceptTrace(ctx, t, model, trace)
		}
		if err := t.noteAnswer(ctx, &status, err); err != nil {
			return err
		}
	}
	return status
}

func (a *accepting) acceptTrace(ctx context.Context, t *terminal, model *ra.Automaton, trace ra.Trace) error {
	ctx, cancel := a.limits.bound(ctx)
	defer cancel()
	run, err := model.Run(ctx, trace, a.limits.MaxStates)
	switch {
	case exitOf(err) == exitUnknown:
		return printUnknown(t, err, *a.asJSON)
	case err != nil:
		return err
	case run.Verdict == ra.Unchecked:
		return printUnknown(t, errors.New(run.Reason), *a.asJSON)
	}
	return a.printAnswer(t, run.Verdict == ra.Accepted, run.Reason)
}
