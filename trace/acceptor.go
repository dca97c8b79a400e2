package trace

import (
	"cmp"
	"slices"
	"strconv"
	"strings"

	"github.com/barsat/barsat/automata/ra"
	"github.com/barsat/barsat/internal/limits/quota"
	"github.com/barsat/barsat/internal/text/lex"
)

type acceptorChecker struct {
	actions
	acceptor  *ra.Automaton
	def       ra.Definition
	initial   []ra.Config
	linesFrom [][]int
	meter     *quota.Meter
	next      []ra.Config // a buffer
}

func newAcceptorChecker(a *ra.Automaton, meter *quota.Meter) *acceptorChecker {
	d := a.Definition()
	return &acceptorChecker{actions: actionsOf(d), acceptor: a, def: d, initial: a.Initial(), linesFrom: linesFrom(d), meter: meter}
}

func (c *acceptorChecker) start() run {
	return &acceptorRun{acceptorChecker: c, configs: slices.Clone(c.initial)}
}

func (*acceptorChecker) pastEnd() verdict { return failed }

func (*acceptorChecker) warnings(f *fit, o MonitorOptions) []string {
	warnings := f.unknownActions(o)
	if f.outputs {
		warnings = append(warnings, "an acceptor has no outputs, so those of the log are not checked")
	}
	return warnings
}

// An acceptorRun follows all the runs of the acceptor.
type acceptorRun struct {
	*acceptorChecker
	configs []ra.Config
	escaped bool // some run has gone where the model says nothing, so nothing is a fault
}

func (r *acceptorRun) step(s ra.Step) (verdict, error) {
	r.next = r.next[:0]
	escapes := false
	for _, c := range r.configs {
		for move := range r.acceptor.Moves(c, s.Input) {
			if move.Next.Location == ra.Nowhere {
				escapes = true
			} else {
				r.next = append(r.next, move.Next)
			}
		}
		r.meter.States(len(r.next))
		if !r.meter.Work(1+len(c.Registers)) || !r.meter.Fits(len(r.next)*(configBytes+stringBytes*len(c.Registers))) {
			return unchecked, r.meter.Err()
		}
	}
	if len(r.next) == 0 && !escapes {
		return r.noRun(), nil
	}
	r.escaped = r.escaped || escapes
	slices.SortFunc(r.next, compareConfigs)
	distinct := slices.CompactFunc(r.next, func(a, b ra.Config) bool { return compareConfigs(a, b) == 0 })
	r.configs = append(r.configs[:0], distinct...)
	return passed, nil
}

func compareConfigs(a, b ra.Config) int {
	return cmp.Or(a.Location-b.Location, slices.Compare(a.Registers, b.Registers))
}

func (r *acceptorRun) noRun() verdict {
	if r.escaped {
		return unchecked
	}
	return failed
}

func (r *acceptorRun) end() verdict {
	if slices.ContainsFunc(r.configs, func(c ra.Config) bool { return r.def.Locations[c.Location].Final }) {
		return passed
	}
	return r.noRun()
}

func (r *acceptorRun) stuck() bool {
	return !r.escaped && !slices.ContainsFunc(r.configs, func(c ra.Config) bool { return len(r.linesFrom[c.Location]) > 0 })
}

func (r *acceptorRun) size() size {
	s := size{states: len(r.configs)}
	for _, c := range r.configs {
		s.bytes += configBytes + bytesOf(c.Registers)
	}
	return s
}

func (*acceptorRun) close() {}

func (r *acceptorRun) explain(f *Fault) {
	for _, c := range r.configs {
		for _, line := range r.linesFrom[c.Location] {
			text, possible := r.spellInput(r.def.Lines[line], c)
			if possible && !slices.Contains(f.Expected, text) {
				f.Expected = append(f.Expected, text)
			}
			if len(f.Expected) > maxExpected {
				return
			}
		}
	}
}

// spellInput returns the inputs that a line takes in a configuration: _ stands for
// any value, and |new for one that is not held.
func (r *acceptorRun) spellInput(l ra.Line, c ra.Config) (text string, possible bool) {
	input := r.def.Inputs[l.Input]
	values := slices.Repeat([]string{lex.Blank}, len(input.Sorts))
	var conditions []ra.Condition
	for _, condition := range l.Guard {
		if condition.Left.Origin != ra.Argument {
			condition.Left, condition.Right = condition.Right, condition.Left
		}
		held, isHeld := r.valueOf(condition.Right, c)
		other, compares := r.valueOf(condition.Left, c)
		switch {
		case condition.Relation == ra.Fresh:
			values[condition.Left.Index] = "|new"
		case compares:
			equal := held == other && held != ra.Empty
			if equal != (condition.Relation == ra.Equal) {
				return "", false
			}
		case condition.Relation == ra.Equal && held == ra.Empty:
			return "", false
		case condition.Relation == ra.Equal && isHeld:
			values[condition.Left.Index] = spellValue(held)
		default:
			conditions = append(conditions, condition)
		}
	}
	return r.spellWithConditions(input.Name, values, conditions, c), true
}

// spellWithConditions names the arguments that conditions speak of: put(x1) if x1 != 7.
func (r *acceptorRun) spellWithConditions(name string, values []string, conditions []ra.Condition, c ra.Config) string {
	spell := func(t ra.Term) string {
		if value, ok := r.valueOf(t, c); ok {
			return spellValue(value)
		}
		if values[t.Index] == lex.Blank {
			values[t.Index] = "x" + strconv.Itoa(t.Index+1)
		}
		return values[t.Index]
	}
	var texts []string
	for _, condition := range conditions {
		relation := " = "
		if condition.Relation == ra.Differs {
			relation = " != "
		}
		texts = append(texts, spell(condition.Left)+relation+spell(condition.Right))
	}
	if len(texts) == 0 {
		return spellCall(name, values)
	}
	return spellCall(name, values) + " if " + strings.Join(texts, ", ")
}

// valueOf returns the value of a term that is no argument.
func (r *acceptorRun) valueOf(t ra.Term, c ra.Config) (string, bool) {
	switch t.Origin {
	case ra.Register:
		return c.Registers[t.Index], true
	case ra.Constant:
		return r.def.Constants[t.Index], true
	}
	return "", false
}
