package infer

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"iter"

	"github.com/barsat/barsat/automata/ra"
	"github.com/barsat/barsat/internal/limits/quota"
	"github.com/barsat/barsat/learn/infer/internal/induce"
	"github.com/barsat/barsat/nf"
	"github.com/barsat/barsat/trace"
)

const (
	defaultLogNames = 8
	maxCaution      = 1000
	maxConflicts    = 5 // that get a warning
)

// LogOptions says how a model is inferred from logs. The zero value is a good choice.
type LogOptions struct {
	// Caution is how much two states must have in common to be merged: 1 is the
	// boldest, and gives the smallest model. For an acceptor it is how many next steps
	// must be alike. If 0, it is 2.
	Caution int
	// MaxNames bounds the registers of a location. If 0, it is 8.
	MaxNames int
	// MaxStates bounds the memory for the events, to 640 MiB or 128 bytes for each
	// state if that is more.
	MaxStates int
}

// A LogResult is a model of some logs.
type LogResult struct {
	// Automaton is a machine if any step has an output, and otherwise an acceptor. No trace
	// of the logs is at fault in it. It has not been tested on anything else.
	Automaton      *ra.Automaton
	Events, Traces int
	// Unchecked counts the events of which the model says nothing, with the rest of their traces.
	Unchecked int
	// Warnings names the steps whose outputs contradict others.
	Warnings []string
}

// FromLogs infers a register automaton from events, such as those of
// [trace.Reader.Events]. It stops at the first error among them.
//
// If ctx ends after all are read, it returns an unfinished model with the error.
func FromLogs(ctx context.Context, events iter.Seq2[trace.Event, error], o LogOptions) (LogResult, error) {
	switch {
	case ctx == nil:
		return LogResult{}, quota.ErrNoContext
	case events == nil:
		return LogResult{}, errors.New("the events are nil")
	case o.Caution < 0 || o.Caution > maxCaution:
		return LogResult{}, &nf.OptionError{Option: "Caution", Cause: fmt.Sprintf("the caution is from 1 to %d", maxCaution)}
	case o.MaxNames < 0:
		return LogResult{}, &nf.OptionError{Option: "MaxNames", Cause: "the bound on names is negative"}
	}
	corpus, err := readCorpus(events, quota.New(ctx, o.MaxStates))
	if err != nil {
		return LogResult{}, err
	}
	inferred := induce.Infer(ctx, corpus, induce.Options{Caution: cmp.Or(o.Caution, induce.DefaultCaution), MaxNames: cmp.Or(o.MaxNames, defaultLogNames)})
	r := LogResult{Events: corpus.Steps(), Traces: corpus.Traces(), Warnings: conflictWarnings(inferred.Conflicts)}
	inferred.Definition.Comment = fmt.Sprintf("Inferred from logs, and not tested. Events: %d. Traces: %d.", r.Events, r.Traces)
	model, err := ra.New(inferred.Definition)
	if err != nil {
		return LogResult{}, err
	}
	r.Automaton = model.Simplify()
	r.Unchecked, err = replay(context.WithoutCancel(ctx), corpus, r.Automaton, o.MaxStates)
	if err != nil {
		return LogResult{}, err
	}
	if inferred.Definition.Unfinished {
		return r, ctx.Err()
	}
	return r, nil
}

func readCorpus(events iter.Seq2[trace.Event, error], meter *quota.Meter) (*induce.Corpus, error) {
	corpus := induce.NewCorpus(meter)
	for e, err := range events {
		switch {
		case err != nil:
			return nil, err
		case e.End:
			corpus.End(e.Trace)
		default:
			corpus.Add(e.Trace, e.Step, induce.Place{File: e.File, Line: e.Line})
		}
		if !meter.Work(1) {
			return nil, quota.Explain(meter.Err(), fmt.Sprintf("%d events had been read, and a part of the logs may do", corpus.Steps()))
		}
	}
	if corpus.Steps() == 0 {
		return nil, trace.ErrEmpty
	}
	return corpus, nil
}

// replay holds the traces to the model with the monitor that users will run, and
// returns how many events go unchecked.
func replay(ctx context.Context, corpus *induce.Corpus, model *ra.Automaton, maxStates int) (int, error) {
	monitor, err := trace.NewMonitor(ctx, trace.Registers(model), trace.MonitorOptions{Complete: true, MaxStates: maxStates})
	if err != nil {
		return 0, err
	}
	unchecked := 0
	uncheckedTraces := 0 // before the one at hand
	for e := range corpus.Events() {
		fault, err := monitor.Step(e)
		if err != nil {
			return 0, err
		}
		if fault != nil {
			return 0, fmt.Errorf("%s:%d: the inferred model rejects this step, which is a bug in barsat", fault.File, fault.Line)
		}
		if e.End {
			uncheckedTraces = monitor.Summary().Unchecked
		} else if monitor.Summary().Unchecked > uncheckedTraces {
			unchecked++
		}
	}
	return unchecked, nil
}

func conflictWarnings(conflicts [][2]induce.Place) []string {
	var warnings []string
	for _, c := range conflicts[:min(len(conflicts), maxConflicts)] {
		usual, rare := c[0], c[1]
		if usual == (induce.Place{}) {
			warnings = append(warnings, fmt.Sprintf("%s:%d: other traces have another output here, so the model says nothing of this input; "+
				"if this trace is faulty, leave it out", rare.File, rare.Line))
			continue
		}
		conflict := nf.OptionError{Option: "Event", Cause: fmt.Sprintf("%s:%d and %s:%d have different outputs after the same steps, "+
			"so the model says nothing there; for such a system, infer an acceptor by making the output a part of the action, as in {op}_{result}({key})",
			usual.File, usual.Line, rare.File, rare.Line)}
		warnings = append(warnings, conflict.Error())
	}
	if len(conflicts) > maxConflicts {
		warnings = append(warnings, fmt.Sprintf("in all, %d steps are like these", len(conflicts)))
	}
	return warnings
}
