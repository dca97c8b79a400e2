package trace

import (
	"context"
	"slices"

	"github.com/barsat/barsat/automata"
	"github.com/barsat/barsat/automata/ra"
	"github.com/barsat/barsat/internal/lex"
	"github.com/barsat/barsat/solver"
)

// cloneBytes is what a clone of a solver's monitor takes. Its values count on its own meter.
const cloneBytes = 160

type barChecker struct {
	initial *solver.Monitor
	plain   map[string]bool // the names that have a plain letter
	global  bool
}

func newBarChecker(ctx context.Context, h *automata.Automaton, o solver.Options) (checker, error) {
	initial, err := solver.New(h, o).Monitor(ctx)
	c := &barChecker{initial: initial, plain: map[string]bool{}, global: o.Semantics == solver.Global}
	for _, l := range h.Alphabet().Letters() {
		if !l.Bar {
			c.plain[l.Name] = true
		}
	}
	return c, err
}

func (c *barChecker) start() run { return &barRun{barChecker: c, monitor: c.initial.Clone()} }

func (c *barChecker) classify(s ra.Step) class {
	if c.plain[s.Input.Name] {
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

// namesOf returns the names of a step in order.
func namesOf(s ra.Step) []string {
	names := append([]string{s.Input.Name}, s.Input.Values...)
	if s.Output != nil {
		names = append(names, s.Output.Name)
		names = append(names, s.Output.Values...)
	}
	return names
}

func (r *barRun) step(s ra.Step) (verdict, error) {
	r.read = 0
	alive, err := r.readAction(&s.Input)
	if alive && s.Output != nil {
		alive, err = r.readAction(s.Output)
	}
	if !alive {
		return failed, err
	}
	return passed, nil
}

func (r *barRun) readAction(a *ra.Action) (alive bool, err error) {
	alive, err = r.monitor.Step(a.Name)
	for i := 0; alive; i++ {
		r.read++
		if i == len(a.Values) {
			break
		}
		alive, err = r.monitor.Step(a.Values[i])
	}
	return alive, err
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
		for _, name := range namesOf(f.Step)[:r.read] {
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
