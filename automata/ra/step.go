package ra

import (
	"iter"
	"slices"
)

// A Config is a location and the values in its registers. A step never changes a
// Config, and may share its Registers with the next.
type Config struct {
	Location  int      // or Nowhere, from where no transition matches
	Registers []string // Empty for an empty one
}

// A Move is what taking a transition does.
type Move struct {
	Line   int    // an index of Definition.Lines
	Output Action // zero in an acceptor
	Next   Config
}

// Initial returns the configurations in which a run may start. A machine has one.
func (a *Automaton) Initial() []Config {
	v := valuation{constants: a.def.Constants}
	return each(a.def.Initial, func(t Target) Config { return Config{t.Location, v.values(t.Terms)} })
}

// Step takes the first transition that matches an input, as a machine does. It returns
// false where the model says nothing.
//
// It calls madeUp once for each value that the output makes up, with the first
// position of that value among the output's. So a simulator can return a new
// value, and a monitor the one that it saw there. If madeUp is nil they are [Empty].
func (a *Automaton) Step(c Config, input Action, madeUp func(position int) string) (Move, bool) {
	v := valuation{registers: c.Registers, arguments: input.Values, constants: a.def.Constants}
	var move Move
	none := a.eachMatch(a.candidates(c, input), &v, func(line int) bool {
		move = a.take(line, &v, madeUp)
		return false
	})
	return move, !none
}

// Moves yields the move of each transition that matches an input, as an acceptor may
// take any of them.
func (a *Automaton) Moves(c Config, input Action) iter.Seq[Move] {
	return func(yield func(Move) bool) {
		v := valuation{registers: c.Registers, arguments: input.Values, constants: a.def.Constants}
		a.eachMatch(a.candidates(c, input), &v, func(line int) bool { return yield(a.take(line, &v, nil)) })
	}
}

// candidates returns the transitions that may match. A configuration that is not a's has none.
func (a *Automaton) candidates(c Config, input Action) []int {
	i, ok := a.Input(input)
	if !ok {
		return nil
	}
	lines := a.linesOf(c.Location, i)
	if len(lines) == 0 || len(c.Registers) != len(a.def.Locations[c.Location].Registers) {
		return nil
	}
	return lines
}

// eachMatch calls visit with each of some transitions that matches, in order, for as
// long as that returns true. It reports whether it came to the end.
func (a *Automaton) eachMatch(lines []int, v *valuation, visit func(line int) bool) bool {
	for len(lines) > 0 {
		cases, length := lines[:1], 1
		if d := a.dispatches[lines[0]]; d != nil {
			cases = nil
			length = d.length
			if c, ok := a.constant[v.value(d.term)]; ok {
				cases = d.lines[c]
			}
		}
		for _, line := range cases {
			if a.matches(line, v) && !visit(line) {
				return false
			}
		}
		lines = lines[length:]
	}
	return true
}

// A valuation gives terms their values.
type valuation struct{ registers, arguments, constants, madeUp []string }

func (v *valuation) value(t Term) string {
	switch t.Origin {
	case Register:
		return v.registers[t.Index]
	case Argument:
		return v.arguments[t.Index]
	case Constant:
		return v.constants[t.Index]
	case MadeUp:
		return v.madeUp[t.Index]
	}
	return Empty
}

func (v *valuation) values(terms []Term) []string { return each(terms, v.value) }

func (a *Automaton) matches(line int, v *valuation) bool {
	for _, c := range a.def.Lines[line].Guard {
		if !a.holds(c, v) {
			return false
		}
	}
	return true
}

func (a *Automaton) holds(c Condition, v *valuation) bool {
	left := v.value(c.Left)
	if c.Relation == Fresh {
		known := slices.Contains(v.registers, left) || slices.Contains(v.arguments[:c.Left.Index], left) || a.isConstant(left)
		return !known || left == Empty
	}
	equal := left == v.value(c.Right) && left != Empty
	return equal == (c.Relation == Equal)
}

func (a *Automaton) take(line int, v *valuation, madeUp func(position int) string) Move {
	l := &a.def.Lines[line]
	v.madeUp = nil
	for position, t := range l.Output.Terms {
		if t != (Term{MadeUp, len(v.madeUp)}) {
			continue
		}
		value := Empty
		if madeUp != nil {
			value = madeUp(position)
		}
		v.madeUp = append(v.madeUp, value)
	}
	next := Config{l.To.Location, v.registers}
	if !keepsRegisters(l.To.Terms, len(v.registers)) {
		next.Registers = v.values(l.To.Terms)
	}
	return Move{Line: line, Output: Action{l.Output.Name, v.values(l.Output.Terms)}, Next: next}
}

// keepsRegisters reports whether the terms are the n registers, in order.
func keepsRegisters(terms []Term, n int) bool {
	for i, t := range terms {
		if t != (Term{Register, i}) {
			return false
		}
	}
	return len(terms) == n
}
