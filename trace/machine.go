package trace

import (
	"slices"

	"github.com/barsat/barsat/automata/ra"
	"github.com/barsat/barsat/internal/text/lex"
	"github.com/barsat/barsat/trace/internal/recent"
)

type machineChecker struct {
	actions
	machine   *ra.Automaton
	def       ra.Definition
	initial   ra.Config
	linesFrom [][]int
	makesUp   bool // whether any output has a value that must be new
}

func newMachineChecker(a *ra.Automaton) *machineChecker {
	d := a.Definition()
	return &machineChecker{
		actions: actionsOf(d), machine: a, def: d, initial: a.Initial()[0], linesFrom: linesFrom(d),
		makesUp: slices.ContainsFunc(d.Lines, func(l ra.Line) bool { return slices.ContainsFunc(l.Output.Terms, isMadeUp) }),
	}
}

func isMadeUp(t ra.Term) bool { return t.Origin == ra.MadeUp }

func (c *machineChecker) start() run {
	r := &machineRun{machineChecker: c, at: c.initial}
	if c.makesUp {
		r.seen = &recent.Set{}
	}
	return r
}

func (*machineChecker) pastEnd() verdict { return unchecked }

func (*machineChecker) warnings(f *fit, o MonitorOptions) []string { return f.unknownActions(o) }

type machineRun struct {
	*machineChecker
	at   ra.Config
	seen *recent.Set // the values of the trace, if the machine makes any up
}

func (r *machineRun) step(s ra.Step) (verdict, error) {
	madeUpOld := false
	move, ok := r.machine.Step(r.at, s.Input, func(position int) string {
		if s.Output == nil || position >= len(s.Output.Values) {
			return ra.Empty
		}
		value := s.Output.Values[position]
		madeUpOld = madeUpOld || r.isOld(value, s.Input) || slices.Contains(s.Output.Values[:position], value)
		return value
	})
	switch {
	case !ok:
		return unchecked, nil
	case s.Output == nil && slices.ContainsFunc(r.def.Lines[move.Line].Output.Terms, isMadeUp):
		return unchecked, nil // the log does not say which value was made up
	case s.Output != nil && (madeUpOld || !move.Output.Equal(*s.Output)):
		return failed, nil
	}
	r.at = move.Next
	if r.seen != nil {
		r.seen.Add(s.Input.Values...)
		r.seen.Add(move.Output.Values...)
	}
	return passed, nil
}

func (r *machineRun) isOld(value string, input ra.Action) bool {
	return r.seen.Has(value) || slices.Contains(input.Values, value) ||
		slices.Contains(r.at.Registers, value) || slices.Contains(r.def.Constants, value)
}

// explain spells a made-up value as |new.
func (r *machineRun) explain(f *Fault) {
	move, _ := r.machine.Step(r.at, f.Step.Input, nil)
	var values []string
	for i, t := range r.def.Lines[move.Line].Output.Terms {
		if isMadeUp(t) {
			values = append(values, "|new")
		} else {
			values = append(values, spellValue(move.Output.Values[i]))
		}
	}
	f.Expected = []string{f.Step.Input.String() + " / " + spellCall(move.Output.Name, values)}
}

func (*machineRun) end() verdict { return passed }

func (r *machineRun) stuck() bool {
	return r.at.Location == ra.Nowhere || len(r.linesFrom[r.at.Location]) == 0
}

func (r *machineRun) size() size {
	return size{1, configBytes + bytesOf(r.at.Registers) + r.seen.Bytes()}
}

func (*machineRun) close() {}

func spellValue(value string) string {
	switch value {
	case ra.Empty:
		return lex.Blank
	case lex.Blank:
		return lex.Quote(value)
	}
	return lex.Spell(value, false)
}

// spellCall spells an action whose values are already spelled.
func spellCall(name string, values []string) string { return lex.Call(lex.Spell(name, false), values) }
