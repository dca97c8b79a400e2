package driver

import (
	"context"
	"errors"
	"io"
	"slices"
	"strings"

	"github.com/barsat/barsat/automata/ra"
	"github.com/barsat/barsat/learn/driver/internal/names"
	"github.com/barsat/barsat/learn/machine"
)

// A Recording is what passed between barsat and a system in one query.
type Recording struct {
	Exchanges []Exchange

	setting setting // its spec is nil unless the subject has a driver
	steps   []played
	chores  chores
}

// An Exchange is one step of a [Recording].
type Exchange struct {
	Step ra.Step // with the system's own output
	// Sent and Received are for a person to read, and show no secret. They are empty
	// unless the subject has a driver.
	Sent, Received string
}

// A played is one step, as a system with a driver took it.
type played struct {
	input     *input
	arguments []*names.Value
	answers   []answer
	results   []*names.Value // the values of the output
}

// Play starts a copy of a system, resets it, sends it the inputs of a trace, and closes
// it. The trace's outputs may be left out. One that is given is not checked: it only
// names the values that the system makes up there, for later inputs.
//
// An error of the system is a [*machine.SystemError].
func Play(ctx context.Context, s machine.Subject, trace ra.Trace) (_ *Recording, err error) {
	running, err := s.Start(ctx, 0)
	if err != nil {
		return nil, err
	}
	if closer, ok := running.(io.Closer); ok {
		defer func() { err = errors.Join(err, closer.Close()) }()
	}
	if err := running.Reset(ctx); err != nil {
		return nil, &machine.SystemError{Err: err}
	}
	r := &Recording{}
	meant := map[string]string{} // each name of the trace so far, as the system has it
	for _, constant := range s.Constants {
		meant[constant] = constant
	}
	for _, step := range trace {
		input := ra.Action{Name: step.Input.Name, Values: slices.Clone(step.Input.Values)}
		for i, name := range input.Values {
			input.Values[i] = nameOnce(meant, name, name)
		}
		output, err := running.Step(ctx, input)
		if err != nil {
			return nil, &machine.SystemError{Trace: append(r.Trace(), ra.Step{Input: input}), Err: err}
		}
		if step.Output != nil {
			for i, name := range step.Output.Values[:min(len(step.Output.Values), len(output.Values))] {
				nameOnce(meant, name, output.Values[i])
			}
		}
		r.add(ra.Step{Input: input, Output: &output}, running)
	}
	return r, nil
}

// nameOnce returns what a name means, which is value if it is new.
func nameOnce(meant map[string]string, name, value string) string {
	if _, known := meant[name]; !known {
		meant[name] = value
	}
	return meant[name]
}

func (r *Recording) add(step ra.Step, running machine.System) {
	e := Exchange{Step: step}
	if s, ok := running.(*system); ok {
		r.setting = s.setting
		r.steps = append(r.steps, s.last)
		r.chores = slices.DeleteFunc(slices.Clone(s.chores), s.isMoot)
		e.Sent, e.Received = s.showStep(s.last)
	}
	r.Exchanges = append(r.Exchanges, e)
}

func (s *system) showStep(p played) (sent, received string) {
	request, values := p.input.request, wires(p.arguments)
	lines := []string{ofClient(p.answers[request.client].client, request.show(values))}
	for _, h := range request.headers {
		if len(h.value.origins) > 0 { // the rest are the same in every trace
			lines = append(lines, h.name+": "+h.value.show(values))
		}
	}
	if request.body != nil {
		lines = append(lines, request.body.show(values))
	}
	sent = s.secrets().conceal(strings.Join(lines, "\n"))

	lines = nil
	for _, a := range p.answers {
		lines = append(lines, ofClient(a.client, s.query.show(a)))
	}
	return sent, strings.Join(lines, "\n")
}

// Trace returns the steps.
func (r *Recording) Trace() ra.Trace {
	trace := make(ra.Trace, len(r.Exchanges))
	for i, e := range r.Exchanges {
		trace[i] = e.Step
	}
	return trace
}
