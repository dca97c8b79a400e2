package trace

import (
	"context"
	"errors"

	"github.com/barsat/barsat/automata"
	"github.com/barsat/barsat/automata/ra"
	"github.com/barsat/barsat/internal/limits/quota"
	"github.com/barsat/barsat/solver"
)

// A Model is what a [Monitor] holds traces to. [Registers], [Bar] and [Never] make one.
type Model struct {
	prepare func(ctx context.Context, meter *quota.Meter, maxStates int) (checker, error)
}

// The errors for nil arguments.
var (
	errNoModel   = errors.New("there is no model to check the log against")
	errNoMonitor = errors.New("the monitor is nil")
	errNoReader  = errors.New("the reader is nil")
)

// Registers returns a machine or an acceptor as a model.
//
// A step is at fault if a machine answers its input otherwise, or if no run of an
// acceptor can read its input. Where the model says nothing, the trace is unchecked.
func Registers(a *ra.Automaton) Model {
	if a == nil {
		return Model{}
	}
	return Model{func(_ context.Context, meter *quota.Meter, _ int) (checker, error) {
		if a.Kind() == ra.Machine {
			return newMachineChecker(a), nil
		}
		return newAcceptorChecker(a, meter), nil
	}}
}

// Bar returns a bar word automaton as a model. It reads a step as its names in
// order: get(7) / ok is get 7 ok. Data needs the semantics Local or Global.
func Bar(h *automata.Automaton, semantics solver.Semantics) Model {
	if h == nil {
		return Model{}
	}
	return Model{func(ctx context.Context, _ *quota.Meter, maxStates int) (checker, error) {
		return newBarChecker(ctx, h, semantics, maxStates)
	}}
}

// A checker is a model, prepared for one monitor.
type checker interface {
	start() run
	// classify says how a step stands to the model's actions, wherever it occurs.
	classify(s ra.Step) class
	// pastEnd is the verdict on a step that follows a run that is stuck.
	pastEnd() verdict
	warnings(f *fit, o MonitorOptions) []string
}

// A class says whether a model has a step's action.
type class uint8

const (
	known   class = iota
	unknown       // the model has no action of that name
	short         // it has, but only with more values
)

// A run follows one trace through a model.
type run interface {
	step(s ra.Step) (verdict, error)
	// explain completes the fault of the step that failed, or of the trace's end.
	explain(f *Fault)
	// end is the verdict on a trace that must be complete here.
	end() verdict
	// stuck reports whether no step can follow.
	stuck() bool
	size() size
	close()
}

type verdict uint8

const (
	passed verdict = iota // so far
	failed
	unchecked
)

// A size is what a run counts as against the limits.
type size struct{ states, bytes int }

// What things take in memory, besides the text of values.
const (
	stringBytes = 16
	configBytes = 48
	entryBytes  = 48 // in a map with a string as its key
)

func bytesOf(values []string) int {
	n := stringBytes * len(values)
	for _, value := range values {
		n += len(value)
	}
	return n
}

// arities has the fewest values that a model gives to each name.
type arities map[string]int

func (a arities) add(name string, arity int) {
	if least, ok := a[name]; !ok || arity < least {
		a[name] = arity
	}
}

// actions are the inputs and outputs of a model.
type actions struct{ inputs, outputs arities }

func actionsOf(d ra.Definition) actions {
	a := actions{arities{}, arities{}}
	for _, in := range d.Inputs {
		a.inputs.add(in.Name, len(in.Sorts))
	}
	for _, l := range d.Lines {
		a.outputs.add(l.Output.Name, len(l.Output.Terms))
	}
	return a
}

func (a actions) classify(s ra.Step) class {
	least, ok := a.inputs[s.Input.Name]
	switch {
	case !ok:
		return unknown
	case len(s.Input.Values) < least, s.Output != nil && len(s.Output.Values) < a.outputs[s.Output.Name]:
		return short
	}
	return known
}

// linesFrom returns the lines of each location.
func linesFrom(d ra.Definition) [][]int {
	lines := make([][]int, len(d.Locations))
	for i, l := range d.Lines {
		lines[l.From] = append(lines[l.From], i)
	}
	return lines
}
