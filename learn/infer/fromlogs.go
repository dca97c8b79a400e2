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
	"github.com/barsat/barsat/learn/infer/internal/induce/corpus"
	"github.com/barsat/barsat/learn/infer/internal/induce/score"
	"github.com/barsat/barsat/nf"
	"github.com/barsat/barsat/trace"
)

const (
	defaultLogNames = 8
	// A machine that needs more locations is one with a counter as a rule, and each location
	// slows its search. An acceptor starts with one for each action.
	defaultMachineLocations  = 40
	defaultAcceptorLocations = 400
	maxCaution               = 1000
	maxEffort                = 1_000_000
)

// LogOptions says how a model is inferred from logs. The zero value is a good choice.
type LogOptions struct {
	// Caution is how much two states must have in common to be merged: 1 is the
	// boldest, and gives the smallest model. If 0, it is 2.
	Caution int
	// Noise is the share of the traces, from 0 to 1, that the model may refuse if they
	// are too unlike the rest.
	Noise float64
	// MaxNames bounds the registers that hold values in a location. If 0, it is 8.
	MaxNames int
	// MaxModelStates is the number of locations at which no more are added. If 0, it is
	// 40 for a machine, and 400 for an acceptor.
	MaxModelStates int
	// Effort multiplies the work that a search may do, which is some seconds' if it is 0 or 1.
	Effort int
	// MaxStates bounds the memory for the events, to 640 MiB or 128 bytes for each
	// state if that is more.
	MaxStates int
}

// A LogResult is a model of some logs, and what it is worth.
type LogResult struct {
	// Automaton is a machine if any step has an output, and otherwise an acceptor. No trace
	// of the logs is at fault in it, but for those set aside. Its transitions say how often the
	// others take them.
	Automaton      *ra.Automaton
	Events, Traces int
	// Covered counts the events that take a transition, and Unchecked those of which the model says
	// nothing. The rest are in the traces that were set aside.
	Covered, Unchecked int
	// Forgotten counts the values that come from earlier steps by rule, and that an acceptor
	// does not check, as the registers for them would cost too much.
	Forgotten int
	// SetAside has an event of each trace that was left out as noise: one at which it departs from the rest.
	SetAside []trace.Event
	// Strays likewise has the odd traces that an acceptor allows just as they are, each on a path of its own.
	Strays []trace.Event
	// Unordered says that the acceptor checks only how often each action occurs in a trace.
	// One that checked their order would have refused more traces than Noise allows, only for their order.
	Unordered bool
	// HeldOut is how a model of four traces in five does on the fifth. It is zero if there are under five.
	HeldOut Trial
	// Caps has the options whose bounds were met: MaxNames, MaxModelStates or Effort.
	Caps []nf.Option
	// KeyArgument is an argument, counted from 1, whose values would be a better key for the
	// traces of a poor model. It is 0 if there is none.
	KeyArgument int
	// Diagnostics names the caps, the steps whose outputs contradict others, and a model that
	// says little. Warnings has the same as text.
	Diagnostics []nf.Warning
	Warnings    []string
}

// A Trial counts a model's verdicts on traces that it was not inferred from.
type Trial struct {
	Traces      int
	FalseAlarms int // the traces that it refuses
	Unchecked   int // those that go where it says nothing
}

// FromLogs infers a register automaton from events, such as those of
// [trace.Reader.Events]. It stops at the first error among them.
//
// If ctx ends after all are read, it returns the error with a model, which may be unfinished.
func FromLogs(ctx context.Context, events iter.Seq2[trace.Event, error], o LogOptions) (LogResult, error) {
	if ctx == nil {
		return LogResult{}, quota.ErrNoContext
	}
	if err := o.check(); err != nil {
		return LogResult{}, err
	}
	c, err := readCorpus(events, quota.New(ctx, o.MaxStates))
	if err != nil {
		return LogResult{}, err
	}
	bounds := o.bounds(c.Kind())
	inferred := induce.Infer(ctx, c, o.Noise, bounds)
	r := LogResult{
		Events: c.Steps(), Traces: len(c.Traces), Forgotten: inferred.Forgotten,
		SetAside: inferred.SetAside, Strays: inferred.Strays, Unordered: inferred.Method == induce.Counting,
	}
	if err := r.adopt(context.WithoutCancel(ctx), inferred, o.MaxStates); err != nil {
		return LogResult{}, err
	}
	r.HeldOut, err = holdOut(ctx, c, o.Noise, bounds, o.MaxStates)
	r.diagnose(inferred, bounds)
	if r.isPoor() {
		r.KeyArgument = induce.BestKey(c) + 1
	}
	return r, err
}

func (o LogOptions) check() error {
	switch {
	case o.Caution < 0 || o.Caution > maxCaution:
		return &nf.OptionError{Option: "Caution", Cause: fmt.Sprintf("the caution is from 1 to %d", maxCaution)}
	case !(o.Noise >= 0 && o.Noise <= 1):
		return &nf.OptionError{Option: "Noise", Cause: "the noise is a share from 0 to 1"}
	case o.MaxNames < 0:
		return &nf.OptionError{Option: "MaxNames", Cause: "the bound on names is negative"}
	case o.MaxModelStates < 0:
		return &nf.OptionError{Option: "MaxModelStates", Cause: "the bound on locations is negative"}
	case o.Effort < 0 || o.Effort > maxEffort:
		return &nf.OptionError{Option: "Effort", Cause: fmt.Sprintf("the effort is from 1 to %d", maxEffort)}
	}
	return nil
}

func (o LogOptions) bounds(kind ra.Kind) score.Options {
	locations := defaultAcceptorLocations
	if kind == ra.Machine {
		locations = defaultMachineLocations
	}
	return score.Options{
		Caution: cmp.Or(o.Caution, score.DefaultCaution), Effort: max(o.Effort, 1),
		MaxNames: cmp.Or(o.MaxNames, defaultLogNames), MaxLocations: cmp.Or(o.MaxModelStates, locations),
	}
}

func readCorpus(events iter.Seq2[trace.Event, error], meter *quota.Meter) (*corpus.Corpus, error) {
	if events == nil {
		return nil, errors.New("the events are nil")
	}
	b := corpus.NewBuilder(meter)
	for e, err := range events {
		if err != nil {
			return nil, err
		}
		b.Add(e)
		if !meter.Work(1) {
			return nil, quota.Explain(meter.Err(), fmt.Sprintf("%d events had been read, and a part of the logs may do", b.Corpus.Steps()))
		}
	}
	if b.Corpus.Steps() == 0 {
		return nil, trace.ErrEmpty
	}
	return b.Corpus, nil
}

// adopt runs the traces that were kept on the inferred model, as a user would, and counts what they take.
func (r *LogResult) adopt(ctx context.Context, inferred induce.Result, maxStates int) error {
	model, err := ra.New(inferred.Definition)
	if err != nil {
		return err
	}
	model = model.Simplify()
	d := model.Definition().Clone()
	for t := range inferred.Kept.Traces {
		steps := inferred.Kept.Spell(t)
		run, err := model.Run(ctx, steps, maxStates)
		if err != nil {
			return err
		}
		if run.Verdict == ra.Rejected {
			at := inferred.Kept.Event(corpus.Position{Trace: t, Step: len(run.Lines)})
			return fmt.Errorf("%s:%d: the inferred model rejects this step, which is a bug in barsat", at.File, at.Line)
		}
		for _, line := range run.Lines {
			d.Lines[line].Taken++
		}
		r.Covered += len(run.Lines)
		r.Unchecked += len(steps) - len(run.Lines)
	}
	d.Comment = fmt.Sprintf("Inferred from logs, and not tested. Events: %d. Traces: %d.", r.Events, r.Traces)
	if len(r.SetAside) > 0 {
		d.Comment += fmt.Sprintf(" Set aside: %d.", len(r.SetAside))
	}
	r.Automaton, err = ra.New(d)
	return err
}
