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

// withCounter has a loop counted. After so many, one output changes.
func (d dice) withCounter(m ra.Definition) ra.Definition {
	var loops []int
	for i, line := range m.Lines {
		if line.From == line.To.Location && !isSink(m, line.From) {
			loops = append(loops, i)
		}
	}
	if len(loops) == 0 {
		return m
	}
	loop := pick(d, loops...)
	at := m.Lines[loop].From
	place := slices.Index(linesFrom(m, at), loop)
	for range d.between(3, 8) {
		at = split(&m, loop, true)
		loop = linesFrom(m, at)[place]
		m.Lines[loop].To.Location = at
	}
	m.Lines[pick(d, linesFrom(m, at)...)].Output.Name = "locked"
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
