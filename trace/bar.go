package trace

import (
	"context"
	"fmt"
	"slices"

	"github.com/barsat/barsat/automata"
	"github.com/barsat/barsat/automata/ra"
	"github.com/barsat/barsat/internal/text/lex"
	"github.com/barsat/barsat/internal/traces/data"
	"github.com/barsat/barsat/solver"
)

// cloneBytes is what a clone of a reader takes. Its values count on its own meter.
const cloneBytes = 160

type barChecker struct {
	initial *data.Reader
	plain   map[string]bool // the names that have a plain letter
	global  bool
}

// freshnessOf says where each semantics puts bars on data.
var freshnessOf = map[solver.Semantics]data.Freshness{
	solver.Bar: data.Never, solver.Literal: data.Never, solver.Local: data.Local, solver.Global: data.Global,
}

func newBarChecker(ctx context.Context, h *automata.Automaton, semantics solver.Semantics, maxStates int) (checker, error) {
	freshness, ok := freshnessOf[semantics]
	if !ok {
		return nil, fmt.Errorf("%v is no semantics", semantics)
	}
	if err := data.CheckWords(h); err != nil {
		return nil, err
	}
	model, err := data.NewModel(ctx, h, freshness, maxStates)
	if err != nil {
		return nil, err
	}
	c := &barChecker{initial: model.NewReader(ctx), plain: map[string]bool{}, global: semantics == solver.Global}
	for _, l := range h.Alphabet().Letters() {
		if !l.Bar {
			c.plain[l.Name] = true
		}
	}
	return c, nil
}

func (c *barChecker) start() run { return &barRun{barChecker: c, reader: c.initial.Clone()} }

func (c *barChecker) classify(s ra.Step) class {
	if c.plain[s.Input.Name] {
		return known
	}
	return unknown
}

func (*barChecker) pastEnd() verdict { return failed }

func (*barChecker) warnings(*fit, MonitorOptions) []string { return nil }

type barRun struct {
	*barChecker
	reader *data.Reader
	read   int // the names of the last step that some run read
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
	alive, err = r.reader.Step(lex.Canonical(a.Name))
	for i := 0; alive; i++ {
		r.read++
		if i == len(a.Values) {
			break
		}
		alive, err = r.reader.Step(lex.Canonical(a.Values[i]))
	}
	return alive, err
}

// explain gives the step up to the name that failed, with each name that could stand there.
func (r *barRun) explain(f *Fault) {
	names, binds := r.reader.Expected()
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
		text := lex.Call(spelled[0], spelled[1:min(inputs, len(spelled))])
		if len(spelled) > inputs {
			text += " / " + lex.Call(spelled[inputs], spelled[inputs+1:])
		}
		f.Expected = append(f.Expected, text)
	}
}

func (r *barRun) end() verdict {
	if r.reader.Accepting() {
		return passed
	}
	return failed
}

func (r *barRun) stuck() bool { return r.reader.Stuck() }
func (*barRun) size() size    { return size{1, cloneBytes} }
func (r *barRun) close()      { r.reader.Close() }
