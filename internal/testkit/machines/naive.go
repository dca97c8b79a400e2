package machines

import (
	"fmt"
	"slices"

	"github.com/barsat/barsat/automata/ra"
)

// Moves returns the move of every transition that matches, in order, by the definition
// and with no index. The i-th fresh value is madeUp followed by i.
func Moves(a *ra.Automaton, c ra.Config, input ra.Action, madeUp string) []ra.Move {
	d := a.Definition()
	value := func(t ra.Term) string {
		switch t.Origin {
		case ra.Register:
			return c.Registers[t.Index]
		case ra.Argument:
			return input.Values[t.Index]
		case ra.Constant:
			return d.Constants[t.Index]
		case ra.MadeUp:
			return fmt.Sprint(madeUp, t.Index)
		}
		return ra.Empty
	}
	values := func(terms []ra.Term) (all []string) {
		for _, t := range terms {
			all = append(all, value(t))
		}
		return all
	}
	fails := func(g ra.Condition) bool {
		if g.Relation == ra.Fresh {
			return slices.Contains(slices.Concat(c.Registers, d.Constants, input.Values[:g.Left.Index]), value(g.Left))
		}
		equal := value(g.Left) != ra.Empty && value(g.Left) == value(g.Right)
		return equal != (g.Relation == ra.Equal)
	}
	var moves []ra.Move
	for i, l := range d.Lines {
		in := d.Inputs[l.Input]
		if l.From == c.Location && in.Name == input.Name && len(in.Sorts) == len(input.Values) && !slices.ContainsFunc(l.Guard, fails) {
			output := ra.Action{Name: l.Output.Name, Values: values(l.Output.Terms)}
			moves = append(moves, ra.Move{Line: i, Output: output, Next: ra.Config{Location: l.To.Location, Registers: values(l.To.Terms)}})
		}
	}
	return moves
}

// AllInputs returns each input of the automata with each choice of arguments from
// the known values and new ones. A new value is fresh followed by its first position.
func AllInputs(known []string, fresh string, automata ...*ra.Automaton) []ra.Action {
	var all []ra.Action
	var extend func(action ra.Action, arity int)
	extend = func(action ra.Action, arity int) {
		if len(action.Values) == arity {
			if !slices.ContainsFunc(all, action.Equal) {
				all = append(all, action)
			}
			return
		}
		for _, v := range distinct(known, action.Values, []string{fmt.Sprint(fresh, len(action.Values))}) {
			extend(ra.Action{Name: action.Name, Values: append(slices.Clone(action.Values), v)}, arity)
		}
	}
	for _, a := range automata {
		for _, in := range a.Definition().Inputs {
			extend(ra.Action{Name: in.Name}, len(in.Sorts))
		}
	}
	return all
}

// distinct returns the values of some lists, each once, without ra.Empty.
func distinct(lists ...[]string) []string {
	var values []string
	for _, v := range slices.Concat(lists...) {
		if v != ra.Empty && !slices.Contains(values, v) {
			values = append(values, v)
		}
	}
	return values
}

// Difference returns a shortest list of inputs that two machines answer
// differently, or nil. With mustSpeak, it also counts that the first says nothing
// where the second does. It tries every equality of every value, so it is for
// small machines.
func Difference(first, second *ra.Automaton, mustSpeak bool) []ra.Action {
	type pair struct {
		p, q   ra.Config
		inputs []ra.Action
	}
	constants := distinct(first.Definition().Constants, second.Definition().Constants)
	seen := map[string]bool{}
	for queue := []pair{{p: first.Initial()[0], q: second.Initial()[0]}}; len(queue) > 0; queue = queue[1:] {
		at := queue[0]
		known := distinct(constants, at.p.Registers, at.q.Registers)
		key := fmt.Sprint(at.p.Location, at.q.Location)
		for _, v := range slices.Concat(at.p.Registers, at.q.Registers) {
			key += fmt.Sprint(" ", slices.Index(known, v))
		}
		if seen[key] {
			continue
		}
		seen[key] = true
		madeUp := fmt.Sprintf("made%d_", len(at.inputs))
		for _, input := range AllInputs(known, fmt.Sprintf("new%d_", len(at.inputs)), first, second) {
			inputs := append(slices.Clone(at.inputs), input)
			p, q := Moves(first, at.p, input, madeUp), Moves(second, at.q, input, madeUp)
			switch {
			case len(q) == 0 || len(p) == 0 && !mustSpeak:
			case len(p) == 0 || !p[0].Output.Equal(q[0].Output):
				return inputs
			default:
				queue = append(queue, pair{p[0].Next, q[0].Next, inputs})
			}
		}
	}
	return nil
}
