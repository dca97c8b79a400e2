package ra

import (
	"iter"
	"slices"
	"strconv"
	"strings"

	"github.com/barsat/barsat/internal/text/lex"
)

// newValue spells a value that must not have occurred.
const newValue = "|new"

// Expected yields the steps that could come next, each once, with _ for any value and
// |new for a new one. For a machine they are those with the given input.
func (r *Runner) Expected(input Action) iter.Seq[string] {
	return func(yield func(string) bool) {
		given := map[string]bool{}
		for _, t := range r.threads {
			for _, text := range r.shared.expectedAt(t.Config, input) {
				if !given[text] && !yield(text) {
					return
				}
				given[text] = true
			}
		}
	}
}

func (a *Automaton) expectedAt(c Config, input Action) (steps []string) {
	if a.def.Kind == Machine {
		if output, ok := a.spellAnswer(c, input); ok {
			return []string{input.String() + " / " + output}
		}
		return nil
	}
	for _, line := range a.linesFrom(c.Location) {
		if text, possible := a.spellInputs(&a.def.Lines[line], c); possible {
			steps = append(steps, text)
		}
	}
	return steps
}

// spellAnswer returns a machine's output, or false if it says nothing.
func (a *Automaton) spellAnswer(c Config, input Action) (string, bool) {
	move, ok := a.Step(c, input.written(), func(int) string { return hiddenPrefix })
	return lex.Call(spell(move.Output.Name), each(move.Output.Values, func(value string) string {
		if isHidden(value) {
			return newValue
		}
		return spellValue(value)
	})), ok
}

// spellInputs returns the inputs that a transition takes in a configuration, or false if it takes none.
func (a *Automaton) spellInputs(l *Line, c Config) (text string, possible bool) {
	input := a.def.Inputs[l.Input]
	v := valuation{registers: c.Registers, constants: a.def.Constants}
	arguments := slices.Repeat([]string{lex.Blank}, len(input.Sorts))
	var conditions []Condition
	for _, condition := range l.Guard {
		if condition.Left.Origin != Argument {
			condition.Left, condition.Right = condition.Right, condition.Left
		}
		switch {
		case condition.Relation == Fresh:
			arguments[condition.Left.Index] = newValue
		case condition.Left.Origin != Argument:
			if !a.holds(condition, &v) {
				return "", false
			}
		case condition.Relation == Differs || condition.Right.Origin == Argument:
			conditions = append(conditions, condition)
		case v.value(condition.Right) == Empty:
			return "", false
		default:
			arguments[condition.Left.Index] = spellValue(v.value(condition.Right))
		}
	}
	guard := spellRest(conditions, arguments, &v)
	return lex.Call(spell(input.Name), arguments) + guard, true
}

// spellRest returns " if x1 != 7", and gives a name to each argument that it speaks of.
func spellRest(conditions []Condition, arguments []string, v *valuation) string {
	if len(conditions) == 0 {
		return ""
	}
	spellTerm := func(t Term) string {
		if t.Origin != Argument {
			return spellValue(v.value(t))
		}
		if arguments[t.Index] == lex.Blank {
			arguments[t.Index] = "x" + strconv.Itoa(t.Index+1)
		}
		return arguments[t.Index]
	}
	return " if " + strings.Join(each(conditions, func(c Condition) string {
		if c.Relation == Equal {
			return spellTerm(c.Left) + " = " + spellTerm(c.Right)
		}
		return spellTerm(c.Left) + " != " + spellTerm(c.Right)
	}), ", ")
}
