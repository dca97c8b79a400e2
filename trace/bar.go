package trace

import (
	"context"
	"fmt"

	"github.com/barsat/barsat/automata"
	"github.com/barsat/barsat/automata/ra"
	"github.com/barsat/barsat/internal/text/lex"
	"github.com/barsat/barsat/internal/traces/data"
	"github.com/barsat/barsat/nf"
	"github.com/barsat/barsat/solver"
)

// cloneBytes is what a clone of a reader takes. Its values count on its own meter.
const cloneBytes = 160

type barChecker struct {
	initial *data.Reader
	plain   map[string]bool // the names that have a plain letter
	global  bool
	options MonitorOptions
}

// freshnessOf says where each semantics puts bars on data.
var freshnessOf = map[solver.Semantics]data.Freshness{
	solver.Bar: data.Never, solver.Literal: data.Never, solver.Local: data.Local, solver.Global: data.Global,
}

func newBarChecker(ctx context.Context, h *automata.Automaton, semantics solver.Semantics, o MonitorOptions) (checker, error) {
	freshness, ok := freshnessOf[semantics]
	if !ok {
		return nil, fmt.Errorf("%v is no semantics", semantics)
	}
	if err := data.CheckWords(h); err != nil {
		return nil, err
	}
	model, err := data.NewModel(ctx, h, freshness, o.MaxStates)
	if err != nil {
		return nil, err
	}
	c := &barChecker{initial: model.NewReader(ctx), plain: map[string]bool{}, global: semantics == solver.Global, options: o}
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

func (*barChecker) pastEnd() ra.Verdict { return ra.Rejected }

func (*barChecker) warnings(*fit) []nf.Warning { return nil }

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

// step skips a step that is rejected, if the run is to go on.
func (r *barRun) step(e *Event, _ []byte) (o outcome, err error) {
	if !r.options.All {
		return r.readStep(e.Step)
	}
	r.reader.Try(func() { o, err = r.readStep(e.Step) })
	return o, err
}

func (r *barRun) readStep(s ra.Step) (outcome, error) {
	r.read = 0
	alive, err := r.readAction(&s.Input)
	if alive && s.Output != nil {
		alive, err = r.readAction(s.Output)
	}
	if alive || err != nil {
		return outcome{verdict: ra.Accepted}, err
	}
	return r.reject(namesOf(s)[:r.read], 1+len(s.Input.Values)), nil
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

// reject expects the names that were read, and then each that could stand next. So many
// names of a step are its input's.
func (r *barRun) reject(read []string, inputs int) outcome {
	names, binds := r.reader.Expected()
	var choices []string
	switch {
	case binds && r.global:
		choices = append(choices, "|new")
	case binds:
		choices = append(choices, lex.Blank)
	}
	choices = append(choices, spellValues(names[:min(len(names), maxExpected+1)])...)
	var f Fault
	for _, choice := range choices {
		spelled := append(spellValues(read), choice)
		text := lex.Call(spelled[0], spelled[1:min(inputs, len(spelled))])
		if len(spelled) > inputs {
			text += " / " + lex.Call(spelled[inputs], spelled[inputs+1:])
		}
		f.Expected = append(f.Expected, text)
	}
	return outcome{ra.Rejected, []Fault{f}, r.options.All}
}

// spellValues quotes _ as well, which would be any value.
func spellValues(values []string) []string {
	var spelled []string
	for _, value := range values {
		if value == lex.Blank {
			spelled = append(spelled, lex.Quote(value))
		} else {
			spelled = append(spelled, lex.Spell(value, false))
		}
	}
	return spelled
}

func (r *barRun) end() outcome {
	if r.owes() {
		return r.reject(nil, 1)
	}
	return outcome{verdict: ra.Accepted}
}

func (r *barRun) owes() bool { return r.options.Complete && !r.reader.Accepting() }
func (r *barRun) status() status {
	return status{states: 1, bytes: cloneBytes, stuck: r.reader.Stuck()}
}
func (*barRun) locations() []string { return nil }
func (r *barRun) close()            { r.reader.Close() }
