package machine

import (
	"slices"
	"strconv"

	"github.com/barsat/barsat/automata/ra"
	"github.com/barsat/barsat/learn/machine/internal/hypothesis"
	"github.com/barsat/barsat/learn/machine/internal/tree"
)

// define returns a hypothesis as a register automaton, with its reachable
// locations numbered breadth first. Silence is an output like any other.
func (v *vocabulary) define(m *hypothesis.Machine) ra.Definition {
	d := ra.Definition{Kind: ra.Machine, Constants: v.Constants, Inputs: v.Inputs, Initial: []ra.Target{{}}}
	// An output can show an empty register only if there is one, so then each location gets one.
	showsEmpty := v.showsEmpty()
	if showsEmpty {
		d.Initial[0].Terms = []ra.Term{{}}
	}
	order := m.Reachable()
	number := map[int]int{hypothesis.End: ra.Nowhere}
	for i, location := range order {
		number[location] = i
	}
	for i, location := range order {
		q := m.Locations[location]
		registers := v.nameValues(q.Access, q.Registers)
		if showsEmpty {
			registers = append(registers, "empty")
		}
		d.Locations = append(d.Locations, ra.Location{Name: "q" + strconv.Itoa(i), Registers: registers})
		for _, line := range slices.Concat(q.Lines...) {
			defined := v.defineLine(m, location, line)
			defined.From = i
			defined.To.Location = number[line.Target]
			if showsEmpty && line.Target != hypothesis.End {
				defined.To.Terms = append(defined.To.Terms, ra.Term{})
			}
			d.Lines = append(d.Lines, defined)
		}
	}
	return d
}

func (v *vocabulary) defineLine(m *hypothesis.Machine, location int, line hypothesis.Line) ra.Line {
	firstArgument := m.FirstArgument(location)
	firstMadeUp := firstArgument + hypothesis.Term(len(line.Arguments))
	term := func(t hypothesis.Term) ra.Term {
		switch {
		case int(t) < m.Constants():
			return ra.Term{Origin: ra.Constant, Index: int(t)}
		case t < firstArgument:
			return ra.Term{Origin: ra.Register, Index: int(t) - m.Constants()}
		case t < firstMadeUp:
			return ra.Term{Origin: ra.Argument, Index: int(t - firstArgument)}
		}
		return ra.Term{Origin: ra.MadeUp, Index: int(t - firstMadeUp)}
	}
	output := v.outputName(line.Trace.Out.Name)
	defined := ra.Line{Input: line.Trace.In.Name, Output: ra.Output{Name: output.name}}
	for i, t := range line.Arguments {
		if argument := firstArgument + hypothesis.Term(i); t != argument {
			defined.Guard = append(defined.Guard, ra.Condition{Relation: ra.Equal, Left: term(argument), Right: term(t)})
		}
	}
	for _, t := range line.Output {
		defined.Output.Terms = append(defined.Output.Terms, term(t))
	}
	empty := ra.Term{Origin: ra.Register, Index: len(m.Locations[location].Registers)}
	defined.Output.Terms = withEmpties(output, defined.Output.Terms, empty)
	for _, t := range line.Assign {
		defined.To.Terms = append(defined.To.Terms, term(t))
	}
	return defined
}

// nameValues names some values of a trace after their sorts: key1, value1, key2.
// It returns "" for a value with no sort, which leaves its name to package ra.
func (v *vocabulary) nameValues(n *tree.Node, values []tree.Value) []string {
	names := make([]string, len(values))
	uses := map[string]int{}
	for i, value := range values {
		if sort := v.sortOf(n, value); sort != "" {
			uses[sort]++
			names[i] = sort + strconv.Itoa(uses[sort])
		}
	}
	return names
}

// sortOf returns the sort that a value has where it first occurs in a trace.
func (v *vocabulary) sortOf(n *tree.Node, value tree.Value) string {
	s := n.First(value)
	if i := slices.Index(s.In.Values, value); i >= 0 {
		return v.Inputs[s.In.Name].Sorts[i]
	}
	sort, _ := v.sortOfMadeUp(s, slices.Index(s.Out.Values, value))
	return sort
}
