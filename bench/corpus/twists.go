package main

import (
	"slices"

	"github.com/barsat/barsat/automata/ra"
)

// linesFrom returns the indexes of a location's lines.
func linesFrom(m ra.Definition, location int) []int {
	var lines []int
	for i, line := range m.Lines {
		if line.From == location {
			lines = append(lines, i)
		}
	}
	return lines
}

// leaving returns the lines from a location to another that is no sink.
func leaving(m ra.Definition, location int) []int {
	return slices.DeleteFunc(linesFrom(m, location), func(i int) bool {
		to := m.Lines[i].To.Location
		return to == location || isSink(m, to)
	})
}

func isSink(m ra.Definition, location int) bool {
	return !slices.ContainsFunc(linesFrom(m, location), func(i int) bool { return m.Lines[i].To.Location != location })
}

// split has a line lead to a copy of its target, and returns that. If it lasts, the
// copy's loops stay in it.
func split(m *ra.Definition, line int, lasts bool) int {
	original := m.Lines[line].To.Location
	twin := addLocation(m, len(m.Locations[original].Registers))
	for _, i := range linesFrom(*m, original) {
		copied := m.Lines[i]
		copied.From = twin
		if lasts && copied.To.Location == original {
			copied.To.Location = twin
		}
		m.Lines = append(m.Lines, copied)
	}
	m.Lines[line].To.Location = twin
	return twin
}

// withSidePath has some line lead to a path of twins, which differs only at its end.
func (d dice) withSidePath(m ra.Definition) ra.Definition {
	line := d.IntN(len(m.Lines))
	for isSink(m, m.Lines[line].To.Location) {
		line = d.IntN(len(m.Lines))
	}
	lasts := !d.oneIn(3)
	twin := split(&m, line, lasts)
	for range d.IntN(4) {
		if onward := leaving(m, twin); len(onward) > 0 {
			twin = split(&m, pick(d, onward...), lasts)
		}
	}
	m.Lines[pick(d, linesFrom(m, twin)...)].Output.Name = "odd"
	return m
}

// loops returns the transitions that stay in a location which is no sink.
func loops(m ra.Definition) []int {
	var found []int
	for i, line := range m.Lines {
		if line.From == line.To.Location && !isSink(m, line.From) {
			found = append(found, i)
		}
	}
	return found
}

// withCounter has some loop counted, up to a number.
func (d dice) withCounter(m ra.Definition, count int) ra.Definition {
	if len(loops(m)) == 0 {
		return m
	}
	return d.counting(m, pick(d, loops(m)...), count)
}

// counting has a loop counted. After so many, one output changes. In one system of three,
// any other loop starts the count again.
func (d dice) counting(m ra.Definition, loop, count int) ra.Definition {
	at := m.Lines[loop].From
	index := slices.Index(linesFrom(m, at), loop)
	start, lasts := at, !d.oneIn(3)
	for range count {
		m.Lines[loop].To.Location = start
		at = split(&m, loop, lasts)
		loop = linesFrom(m, at)[index]
		m.Lines[loop].To.Location = at
	}
	m.Lines[pick(d, linesFrom(m, at)...)].Output.Name = "locked"
	return m
}

// withGuardedCounter counts a loop only when an argument equals a register, as wrong
// passwords are counted for a known user alone. All values are of one sort.
func (d dice) withGuardedCounter(m ra.Definition) ra.Definition {
	for i := range m.Inputs {
		clear(m.Inputs[i].Sorts)
	}
	loop := pick(d, slices.DeleteFunc(loops(m), func(i int) bool {
		line := m.Lines[i]
		return len(line.Guard) > 0 || len(line.To.Terms) == 0 || len(m.Inputs[line.Input].Sorts) < 2
	})...)
	guarded := m.Lines[loop]
	guarded.Guard = []ra.Condition{{Relation: ra.Equal, Left: ra.Term{Origin: ra.Argument}, Right: pick(d, guarded.To.Terms...)}}
	m.Lines = slices.Insert(m.Lines, loop, guarded)
	return d.counting(m, loop, d.between(3, 10))
}

// withQuota has a transition out of the initial location answer otherwise once it has been taken so often.
func (d dice) withQuota(m ra.Definition) ra.Definition {
	counted := pick(d, leaving(m, 0)...)
	locations, lines := slices.Clone(m.Locations), slices.Clone(m.Lines)
	for range d.between(2, 5) {
		first := len(m.Locations)
		m.Lines[len(m.Lines)-len(lines)+counted].To.Location += len(locations)
		for _, q := range locations {
			addLocation(&m, len(q.Registers))
		}
		for _, line := range lines {
			line.From += first
			line.To.Location += first
			m.Lines = append(m.Lines, line)
		}
	}
	m.Lines[len(m.Lines)-len(lines)+counted].Output.Name = "spent"
	return m
}

// withSlip has one line keep what it should change, or store its values in another order.
func (d dice) withSlip(m ra.Definition) ra.Definition {
	line := &m.Lines[d.IntN(len(m.Lines))]
	stored := line.To.Terms
	if len(stored) < 2 || line.To.Location != line.From && d.oneIn(2) {
		line.To = ra.Target{Location: line.From, Terms: terms(ra.Register, len(m.Locations[line.From].Registers))}
		return m
	}
	sameSort := len(stored) - 1 - 2*d.IntN((len(stored)+1)/2) // a table holds keys and values in turn
	stored[sameSort], stored[len(stored)-1] = stored[len(stored)-1], stored[sameSort]
	return m
}

// withLeak has one transition keep the value that it should drop, as a logout that does nothing.
func (d dice) withLeak(m ra.Definition) ra.Definition {
	for {
		line := &m.Lines[d.IntN(len(m.Lines))]
		if registers := len(m.Locations[line.From].Registers); len(line.To.Terms) < registers {
			line.To = ra.Target{Location: line.From, Terms: terms(ra.Register, registers)}
			return m
		}
	}
}

// behindLogin has each input need, as its last argument, the token that an input made up.
func behindLogin(m ra.Definition) ra.Definition {
	inside := len(m.Locations)
	tokenAt := func(location int) ra.Term {
		return ra.Term{Origin: ra.Register, Index: len(m.Locations[location].Registers) - 1}
	}
	for i := range m.Locations {
		m.Locations[i].Registers = append(m.Locations[i].Registers, "session")
	}
	for i := range m.Lines {
		line := &m.Lines[i]
		given := ra.Term{Origin: ra.Argument, Index: len(m.Inputs[line.Input].Sorts)}
		line.Guard = append(line.Guard, ra.Condition{Relation: ra.Equal, Left: given, Right: tokenAt(line.From)})
		line.To.Terms = append(line.To.Terms, tokenAt(line.From))
		line.Names = nil
	}
	for i := range m.Inputs {
		m.Inputs[i].Sorts = append(m.Inputs[i].Sorts, "session")
	}
	outside := addLocation(&m, 0)
	m.Initial = []ra.Target{{Location: outside}}
	m.Lines = append(m.Lines, ra.Line{
		From: outside, Input: len(m.Inputs),
		Output: ra.Output{Name: "session", Terms: terms(ra.MadeUp, 1)}, To: ra.Target{Terms: terms(ra.MadeUp, 1)},
	})
	m.Inputs = append(m.Inputs, ra.Input{Name: "open"})
	for location := range inside + 1 {
		stay := ra.Target{Location: location, Terms: terms(ra.Register, len(m.Locations[location].Registers))}
		for input := range m.Inputs {
			m.Lines = append(m.Lines, ra.Line{From: location, Input: input, Output: ra.Output{Name: "denied"}, To: stay})
		}
	}
	return m
}
