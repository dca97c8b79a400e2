package machine

import (
	"slices"
	"strconv"

	"github.com/barsat/barsat/automata/ra"
)

// A model says nothing where no line matches. The learner needs an answer to each
// input, so to it that is an output like any other. This file translates.

// saysNothing names that output. It ends in a noncharacter, so that it differs from
// a reply that happens to be spelled as [Silence] is.
const saysNothing = Silence + "\uFFFF"

// withOutputForSilence returns a machine that answers saysNothing, and then
// ends, wherever d says nothing.
func withOutputForSilence(d ra.Definition) ra.Definition {
	d = d.Clone()
	end := ra.Location{Name: "end"}
	for slices.ContainsFunc(d.Locations, func(q ra.Location) bool { return q.Name == end.Name }) {
		end.Name += "'"
	}
	for i := range d.Lines {
		if d.Lines[i].To.Location == ra.Nowhere {
			d.Lines[i].To.Location = len(d.Locations)
		}
	}
	d.Locations = append(d.Locations, end)
	for location := range d.Locations {
		for input := range d.Inputs {
			d.Lines = append(d.Lines, ra.Line{From: location, Input: input, Output: ra.Output{Name: saysNothing}, To: ra.Target{Location: ra.Nowhere}})
		}
	}
	return d
}

// withoutSilence returns a learned machine with no line where it answers saysNothing.
func withoutSilence(d ra.Definition) ra.Definition {
	speaks := make([]bool, len(d.Locations))
	speaks[0] = true // there must be an initial location
	var lines, silent []ra.Line
	for _, line := range d.Lines {
		if len(silent) > 0 && (silent[0].From != line.From || silent[0].Input != line.Input) {
			silent = nil
		}
		if line.Output.Name == saysNothing {
			silent = append(silent, line)
			continue
		}
		speaks[line.From] = true
		lines = append(lines, excluding(line, silent)...)
	}
	number := make([]int, len(d.Locations))
	var locations []ra.Location
	for i, q := range d.Locations {
		number[i] = ra.Nowhere
		if speaks[i] {
			number[i] = len(locations)
			q.Name = "q" + strconv.Itoa(len(locations))
			locations = append(locations, q)
		}
	}
	for i, line := range lines {
		lines[i].From = number[line.From]
		if line.To.Location != ra.Nowhere {
			lines[i].To.Location = number[line.To.Location]
		}
		if lines[i].To.Location == ra.Nowhere {
			lines[i].To.Terms = nil
		}
	}
	d.Locations = locations
	d.Lines = lines
	return d
}

// withEndlessDotsAsSilence returns a learned machine that answers saysNothing wherever d
// answers [Silence] and then never anything else, as a simulated model does where it ends.
func withEndlessDotsAsSilence(d ra.Definition) ra.Definition {
	speaks := make([]bool, len(d.Locations))
	for _, line := range d.Lines {
		if line.Output.Name != Silence || line.To.Location != line.From {
			speaks[line.From] = true
		}
	}
	for i, line := range d.Lines {
		if line.Output.Name == Silence && line.To.Location != ra.Nowhere && !speaks[line.To.Location] {
			d.Lines[i].Output.Name = saysNothing
		}
	}
	return d
}

// excluding returns lines that match where a line does and none of the others do.
func excluding(line ra.Line, others []ra.Line) []ra.Line {
	lines := []ra.Line{line}
	for _, other := range others {
		var narrowed []ra.Line
		for _, l := range lines {
			for _, c := range other.Guard {
				if !slices.Contains(l.Guard, c) {
					c.Relation = ra.Differs
					copied := l
					copied.Guard = append(slices.Clip(l.Guard), c)
					narrowed = append(narrowed, copied)
				}
			}
		}
		lines = narrowed
	}
	return lines
}
