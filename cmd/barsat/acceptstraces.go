package main

import (
	"context"
	"errors"
	"fmt"
	"strings"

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
		return printUnknown(t, errors.New(explainRun(model, trace, run)), *a.asJSON)
	}
	return a.printAnswer(t, run.Verdict == ra.Accepted, explainRun(model, trace, run))
}

// explainRun says why a trace is not accepted, or nothing if it is.
func explainRun(model *ra.Automaton, trace ra.Trace, run ra.Run) string {
	switch {
	case run.Verdict == ra.Accepted:
		return ""
	case len(run.Lines) == len(trace) && run.Verdict == ra.Rejected:
		return "the trace ends, and no run is in a final location"
	case model.Kind() == ra.Acceptor && run.Verdict == ra.Unchecked:
		return "no run accepts, but one goes where the model says nothing"
	}
	step := trace[len(run.Lines)]
	reason := []string{fmt.Sprintf("step %d is %v", len(run.Lines)+1, step)}
	lacks := model.CheckInput(step.Input)
	switch {
	case lacks != nil:
		reason = append(reason, lacks.Error())
	case run.Expected != nil:
		reason = append(reason, "the model answers "+run.Expected.String())
	case model.Kind() == ra.Machine:
		reason = append(reason, "the model says nothing there")
	case step.Output != nil:
		reason = append(reason, "an acceptor has no outputs")
	default:
		reason = append(reason, "no run can take it")
	}
	return strings.Join(reason, ", but ")
}
