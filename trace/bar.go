package trace

import (
	"context"
	"slices"

	"github.com/barsat/barsat/automata"
	"github.com/barsat/barsat/automata/ra"
	"github.com/barsat/barsat/internal/lex"
	"github.com/barsat/barsat/nf"
	"github.com/barsat/barsat/solver"
)

// cloneBytes is what a clone of a solver's monitor takes. Its values count on its own meter.
const cloneBytes = 160

type barChecker struct {
	initial  *solver.Monitor
	alphabet nf.Alphabet
	global   bool
	names    []string // a buffer
}

func newBarChecker(ctx context.Context, h *automata.Automaton, o solver.Options) (checker, error) {
	initial, err := solver.New(h, o).Monitor(ctx)
	return &barChecker{initial: initial, alphabet: h.Alphabet(), global: o.Semantics == solver.Global}, err
}

func (c *barChecker) start() run { return &barRun{barChecker: c, monitor: c.initial.Clone()} }

func (c *barChecker) classify(s ra.Step) class {
	if c.alphabet.Has(nf.Letter{Name: s.Input.Name}) {
		return known
	}
	return unknown
}

func (*barChecker) pastEnd() verdict { return failed }

func (*barChecker) warnings(*fit, MonitorOptions) []error { return nil }

type barRun struct {
	*barChecker
	monitor *solver.Monitor
	read    int // the names of the last step that some run read
}

// appendNames appends the names of a step in order.
func appendNames(names []string, s ra.Step) []string {
	names = append(names, s.Input.Name)
	names = append(names, s.Input.Values...)
	if s.Output != nil {
		names = append(names, s.Output.Name)
		names = append(names, s.Output.Values...)
	}
	return names
}

func (r *barRun) step(s ra.Step) (verdict, error) {
	r.names = appendNames(r.names[:0], s)
	for i, name := range r.names {
		r.read = i
		if alive, err := r.monitor.Step(name); !alive {
			return failed, err
		}
	}
	return passed, nil
}

// explain gives the step up to the name that failed, with each name that could stand there.
func (r *barRun) explain(f *Fault) {
	names, binds := r.monitor.Expected()
	var choices []string
	switch {
	case binds && r.global:
		choices = append(choices, "|new")
	case binds:
		choices = append(choices, lex.Blank)
	}
	for _, name := range names[:min(len(names), maxExpected+1)] {
		choices = append(choices, spellValue(name))
	}
	var before []string
	if !f.End {
		for _, name := range appendNames(nil, f.Step)[:r.read] {
			before = append(before, spellValue(name))
		}
	}
	inputs := 1 + len(f.Step.Input.Values)
	for _, choice := range choices {
		spelled := append(slices.Clip(before), choice)
		text := joinCall(spelled[:min(inputs, len(spelled))])
		if len(spelled) > inputs {
			text += " / " + joinCall(spelled[inputs:])
		}
		f.Expected = append(f.Expected, text)
	}
}

func (r *barRun) end() verdict {
	if r.monitor.Accepting() {
		return passed
	}
	return failed
}

func (r *barRun) stuck() bool { return r.monitor.Stuck() }
func (*barRun) size() size    { return size{1, cloneBytes} }
func (r *barRun) close()      { r.monitor.Close() }
