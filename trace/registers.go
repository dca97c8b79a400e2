package trace

import (
	"context"

	"github.com/barsat/barsat/automata/ra"
	"github.com/barsat/barsat/nf"
)

// A registerChecker holds traces to a machine or an acceptor.
type registerChecker struct {
	actions
	kind    ra.Kind
	options MonitorOptions
	first   *ra.Runner
	forgot  bool // some trace has more values than are remembered
}

func newRegisterChecker(ctx context.Context, a *ra.Automaton, o MonitorOptions) (checker, error) {
	first, err := ra.NewRunner(ctx, a, o.MaxStates)
	if err != nil {
		return nil, err
	}
	return &registerChecker{actions: actionsOf(a.Definition()), kind: a.Kind(), options: o, first: first}, nil
}

func (c *registerChecker) start() run { return &registerRun{c, c.first.Another()} }

func (c *registerChecker) pastEnd() ra.Verdict {
	if c.kind == ra.Machine {
		return ra.Unchecked
	}
	return ra.Rejected
}

func (c *registerChecker) warnings(f *fit) []nf.Warning {
	warnings := f.unknownActions(c.options)
	if c.kind == ra.Acceptor && f.outputs {
		warnings = append(warnings, nf.Warning{Cause: "an acceptor has no outputs, so those of the log are not checked"})
	}
	if c.forgot {
		warnings = append(warnings, nf.Warning{Cause: "a trace has too many values to remember, so its fresh values were compared only with the latest"})
	}
	return warnings
}

type registerRun struct {
	checker *registerChecker
	runner  *ra.Runner
}

func (r *registerRun) step(e *Event, _ []byte) (outcome, error) {
	verdict, err := r.runner.Step(e.Step)
	if verdict != ra.Rejected {
		return outcome{verdict: verdict}, err
	}
	o := r.reject(e.Step.Input)
	if o.goesOn {
		r.runner.Recover(e.Step)
	}
	return o, nil
}

func (r *registerRun) reject(input ra.Action) outcome {
	f := Fault{Locations: r.runner.Locations()}
	for text := range r.runner.Expected(input) {
		if f.Expected = append(f.Expected, text); len(f.Expected) > maxExpected {
			break
		}
	}
	return outcome{ra.Rejected, []Fault{f}, r.checker.options.All}
}

func (r *registerRun) end() outcome {
	switch {
	case !r.owes():
		return outcome{verdict: ra.Accepted}
	case r.runner.End() == ra.Unchecked:
		return outcome{verdict: ra.Unchecked}
	}
	return r.reject(ra.Action{})
}

func (r *registerRun) owes() bool { return r.checker.options.Complete && r.runner.End() != ra.Accepted }

func (r *registerRun) status() status {
	s := r.runner.Status()
	r.checker.forgot = r.checker.forgot || s.Forgot
	return status{states: s.Configs, bytes: s.Bytes, stuck: s.Stuck, atStart: s.AtStart}
}

func (r *registerRun) locations() []string { return r.runner.Locations() }

func (r *registerRun) close() {}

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
