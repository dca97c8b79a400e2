// Package hypothesis is a machine in the terms of an observation tree: each
// location and each line has a trace that stands for it.
package hypothesis

import (
	"slices"

	"github.com/barsat/barsat/learn/machine/internal/tree"
)

// A Machine is a hypothesis. Location 0 is the initial one, and has no registers.
type Machine struct {
	Tree      *tree.Tree
	Locations []Location
	Partial   bool        // it ends somewhere only because the learner has not gone on yet
	AtBound   bool        // it ends somewhere because it would need too many registers
	FullSorts []tree.Sort // those of which it would need too many
}

// A Location stands for the traces that are a renaming of its access trace, as
// far as later outputs can tell.
type Location struct {
	Access    *tree.Node
	Registers []tree.Value // the values of Access that matter
	Lines     [][]Line     // for each input; the first that matches is taken, and the last always does
	Tests     []*tree.Node // below Access; they tell its registers from each other and from new values
}

// A Term is a place in a step's frame, which holds the constants, the registers,
// the arguments and the made-up values, in that order.
type Term int

// End is the target of a line after which the machine says nothing.
const End = -1

// A Line is a transition. Its guard is a set of equalities.
type Line struct {
	Trace     *tree.Node // the access trace, and a step with no other equalities
	Arguments []Term     // what each must equal: itself, if it may be any value
	Output    []Term
	Target    int
	Assign    []Term // for each register of the target
}

// A Config is a location, or End, with the values in its registers.
type Config struct {
	Location int
	Values   []tree.Value
}

// Equal reports whether two configurations are the same.
func (c Config) Equal(d Config) bool {
	return c.Location == d.Location && slices.Equal(c.Values, d.Values)
}

// Constants returns the number of constants.
func (m *Machine) Constants() int { return int(m.Tree.Root.Count) }

// FirstArgument returns the term of the first argument of a line from a location.
func (m *Machine) FirstArgument(location int) Term {
	return Term(m.Constants() + len(m.Locations[location].Registers))
}

// At returns the configuration after a location's access trace.
func (m *Machine) At(location int) Config { return Config{location, m.Locations[location].Registers} }

// Value returns what a term stands for in a step from c, where the first
// made-up value is madeUp.
func (m *Machine) Value(t Term, c Config, arguments []tree.Value, madeUp tree.Value) tree.Value {
	register := int(t) - m.Constants()
	argument := register - len(c.Values)
	switch {
	case register < 0:
		return tree.Value(t)
	case argument < 0:
		return c.Values[register]
	case argument < len(arguments):
		return arguments[argument]
	}
	return madeUp + tree.Value(argument-len(arguments))
}

// Match returns the line that an input takes.
func (m *Machine) Match(c Config, input tree.Action) *Line {
	lines := m.Locations[c.Location].Lines[input.Name]
	for i := range len(lines) - 1 {
		if m.matches(&lines[i], c, input) {
			return &lines[i]
		}
	}
	return &lines[len(lines)-1]
}

// Matching returns the indexes of all lines that match an input.
func (m *Machine) Matching(c Config, input tree.Action) []int {
	var matching []int
	for i, line := range m.Locations[c.Location].Lines[input.Name] {
		if m.matches(&line, c, input) {
			matching = append(matching, i)
		}
	}
	return matching
}

func (m *Machine) matches(line *Line, c Config, input tree.Action) bool {
	for i, t := range line.Arguments {
		if m.Value(t, c, input.Values, tree.None) != input.Values[i] {
			return false
		}
	}
	return true
}

// Step returns the output and the next configuration for an input in normal
// form, after a trace that had so many values.
func (m *Machine) Step(c Config, input tree.Action, count tree.Value) (tree.Action, Config) {
	line := m.Match(c, input)
	madeUp := input.Count(count)
	values := make([]tree.Value, 0, len(line.Output)+len(line.Assign))
	for _, terms := range [...][]Term{line.Output, line.Assign} {
		for _, t := range terms {
			values = append(values, m.Value(t, c, input.Values, madeUp))
		}
	}
	shown := len(line.Output)
	return tree.Action{Name: line.Trace.Out.Name, Values: values[:shown:shown]}, Config{line.Target, values[shown:]}
}

// Generic reports whether c is a renaming of its location's access trace: its
// values differ from each other and from the constants.
func (m *Machine) Generic(c Config) bool {
	for i, v := range c.Values {
		if int(v) < m.Constants() || slices.Contains(c.Values[:i], v) {
			return false
		}
	}
	return true
}

// Predict returns, in normal form, what the machine does with a query from a
// location's access trace, until it says nothing. It also returns the
// configuration before each step.
func (m *Machine) Predict(location int, steps []tree.Step) (tree.Query, []Config) {
	q := tree.Query{From: m.Locations[location].Access}
	binder := tree.NewBinder(q.From.Count)
	var configs []Config
	c := m.At(location)
	for _, s := range steps {
		if c.Location == End {
			break
		}
		configs = append(configs, c)
		input := binder.Input(s.In)
		var output tree.Action
		output, c = m.Step(c, input, binder.Count)
		binder.Output(s.Out, output)
		q.Steps = append(q.Steps, tree.Step{In: input, Out: output})
	}
	return q, configs
}
