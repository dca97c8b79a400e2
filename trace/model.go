package trace

import (
	"errors"
	"slices"

	"github.com/barsat/barsat/automata"
	"github.com/barsat/barsat/automata/ra"
	"github.com/barsat/barsat/internal/limits/quota"
	"github.com/barsat/barsat/nf"
	"github.com/barsat/barsat/solver"
)

// A Model is what a [Monitor] holds traces to. [Registers], [Bar], [Never] and [Rules] make one.
type Model struct {
	prepare func(*quota.Meter, MonitorOptions) (checker, error)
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
	return Model{func(meter *quota.Meter, o MonitorOptions) (checker, error) {
		return newRegisterChecker(meter.Context(), a, o)
	}}
}

// Bar returns a bar word automaton as a model. It reads a step as its names in
// order: get(7) / ok is get 7 ok. Data needs the semantics Local or Global.
func Bar(h *automata.Automaton, semantics solver.Semantics) Model {
	if h == nil {
		return Model{}
	}
	return Model{func(meter *quota.Meter, o MonitorOptions) (checker, error) {
		return newBarChecker(meter.Context(), h, semantics, o)
	}}
}

// Never returns patterns as a model: a step that completes one is at fault. A
// pattern that ends in "not" is judged at the end of each trace or, if it has
// "within", as soon as an event of any trace shows that its time has passed.
func Never(patterns ...*ra.Pattern) Model {
	var rules []ra.Rule
	for _, p := range patterns {
		rules = append(rules, ra.Rule{Pattern: p})
	}
	return patternModel(rules, false)
}

// Rules is [Never] for patterns with names. Each is judged on its own: a trace that
// has broken one rule is still held to the others.
func Rules(rules ...ra.Rule) Model { return patternModel(slices.Clone(rules), true) }

// A checker is a model, prepared for one monitor.
type checker interface {
	start() run
	// classify says how a step stands to the model's actions, wherever it occurs.
	classify(s ra.Step) class
	// pastEnd is the verdict on a step that follows a run that is stuck.
	pastEnd() ra.Verdict
	warnings(f *fit) []nf.Warning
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
	// step reads an event. The note is the event as a [packer] has packed it.
	step(e *Event, note []byte) (outcome, error)
	// end judges a trace that is over.
	end() outcome
	// owes reports whether the trace has not passed if it ends here.
	owes() bool
	status() status
	// locations returns the names of those that the run is in, if the model has any.
	locations() []string
	close()
}

// An outcome is what a run makes of a step, or of the end of its trace.
type outcome struct {
	verdict ra.Verdict
	faults  []Fault // if it is rejected, with what the model knows of each
	goesOn  bool    // although it is rejected, the run can read on
}

// A status is what a run counts as against the limits, and whether it need be kept.
type status struct {
	states, bytes int
	stuck         bool // no step can follow
	atStart       bool // a new run would do the same
}
