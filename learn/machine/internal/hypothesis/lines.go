package hypothesis

import (
	"context"
	"slices"
)

// dropIdleLines drops each line without which a later one does as well.
func (m *Machine) dropIdleLines(ctx context.Context, equivalent Equivalence) *Machine {
	for _, location := range m.Reachable() {
		for input := range m.Locations[location].Lines {
			for i := len(m.Locations[location].Lines[input]) - 2; i >= 0 && ctx.Err() == nil; i-- {
				lines := m.Locations[location].Lines[input]
				without := m.withLines(location, input, slices.Concat(lines[:i], lines[i+1:]))
				if without.agreesBelow(m.At(location), lines[i].Trace) && equivalent(m, without) {
					m = without
				}
			}
		}
	}
	return m
}

// avoidRepeats adds a line wherever a value would be stored a second time to no
// effect. A cache that seems to hold a key twice misleads, even if it answers rightly.
func (m *Machine) avoidRepeats(ctx context.Context, equivalent Equivalence) *Machine {
	if m.Lines() == len(m.Locations)*len(m.Locations[0].Lines) {
		return m // with no guard, a value counts each time that it is stored
	}
	for _, location := range m.Reachable() {
		for input, lines := range m.Locations[location].Lines {
			for _, choices := range m.linesWithoutRepeat(location, lines) {
				for _, line := range choices {
					now := m.Locations[location].Lines[input]
					with := m.withLines(location, input, slices.Insert(slices.Clone(now), len(now)-1, line))
					if ctx.Err() == nil && equivalent(m, with) {
						m = with
						break
					}
				}
			}
		}
	}
	return m
}

// linesWithoutRepeat returns, for each argument and register that the last line
// stores side by side, the loops that store only one of them when they are equal.
func (m *Machine) linesWithoutRepeat(location int, lines []Line) [][]Line {
	last := lines[len(lines)-1]
	var all [][]Line
	for i, argument := range last.Arguments {
		for _, register := range last.Assign {
			guard := slices.Clone(last.Arguments)
			guard[i] = register
			isRegister := int(register) >= m.Constants() && register < m.FirstArgument(location)
			hasLine := slices.ContainsFunc(lines, func(l Line) bool { return slices.Equal(l.Arguments, guard) })
			if !isRegister || hasLine || !slices.Contains(last.Assign, argument) {
				continue
			}
			var choices []Line
			for _, repeat := range [...]Term{argument, register} {
				line := last
				line.Arguments = guard
				line.Assign = slices.DeleteFunc(slices.Clone(last.Assign), func(t Term) bool { return t == repeat })
				line.Target = location
				if len(line.Assign) == len(m.Locations[location].Registers) {
					choices = append(choices, line)
				}
			}
			all = append(all, choices)
		}
	}
	return all
}

// sortLines puts the lines of each input in the order of the registers that they
// ask for, unless their order matters.
func (m *Machine) sortLines(equivalent Equivalence) *Machine {
	byGuard := func(a, b Line) int { return slices.Compare(a.Arguments, b.Arguments) }
	for input := range m.Locations[0].Lines {
		sorted := m
		for location, q := range m.Locations {
			if !slices.IsSortedFunc(q.Lines[input], byGuard) {
				sorted = sorted.withLines(location, input, slices.SortedFunc(slices.Values(q.Lines[input]), byGuard))
			}
		}
		if sorted != m && equivalent(m, sorted) {
			m = sorted
		}
	}
	return m
}

func (m *Machine) withLines(location, input int, lines []Line) *Machine {
	changed := &Machine{Tree: m.Tree, Locations: slices.Clone(m.Locations)}
	q := &changed.Locations[location]
	q.Lines = slices.Clone(q.Lines)
	q.Lines[input] = lines
	return changed
}
