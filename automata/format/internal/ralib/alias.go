package ralib

import (
	"fmt"

	"github.com/barsat/barsat/automata/ra"
)

// storeMadeUpOnce rewrites the lines that put a fresh value into two registers,
// as no assignment can copy a value that its own transition makes up. Such a line
// goes to a twin of its target, which holds the value once.
func storeMadeUpOnce(original ra.Definition) (ra.Definition, error) {
	linesFrom := make([][]ra.Line, len(original.Locations))
	for _, l := range original.Lines {
		linesFrom[l.From] = append(linesFrom[l.From], l)
	}
	d := original.Clone()
	names := namer{}
	for _, q := range d.Locations {
		names.take(q.Name)
	}
	twins := map[string]int{}
	copied := 0 // about what the twins' lines will take as XML
	for i := 0; i < len(d.Lines); i++ {
		to := d.Lines[i].To
		if !repeatsMadeUp(to.Terms) {
			continue
		}
		twin := ra.Location{Name: d.Locations[to.Location].Name}
		var terms []ra.Term
		merged := make([]int, len(to.Terms)) // the twin's register for each of the target's
		holder := map[ra.Term]int{}
		for j, t := range to.Terms {
			var held bool
			if merged[j], held = holder[t]; !held || t.Origin != ra.MadeUp {
				merged[j], holder[t] = len(terms), len(terms)
				terms = append(terms, t)
				twin.Registers = append(twin.Registers, d.Locations[to.Location].Registers[j])
			}
		}
		key := fmt.Sprint(to.Location, merged)
		if _, ok := twins[key]; !ok {
			for _, l := range linesFrom[to.Location] {
				copied += 2*transitionBytes + assignmentBytes*(len(l.Guard)+len(l.Output.Terms)+len(l.To.Terms))
			}
			if copied += len(twin.Name); copied > maxBytes {
				return d, errTooLarge
			}
			twin.Name = names.take(twin.Name)
			twins[key] = len(d.Locations)
			d.Locations = append(d.Locations, twin)
			d.Lines = append(d.Lines, copyLines(linesFrom[to.Location], twins[key], merged)...)
		}
		d.Lines[i].To = ra.Target{Location: twins[key], Terms: terms}
	}
	return d, nil
}

// copyLines returns the lines of a location for its twin, with their registers renumbered.
func copyLines(lines []ra.Line, twin int, registers []int) []ra.Line {
	renumber := func(t *ra.Term) {
		if t.Origin == ra.Register {
			t.Index = registers[t.Index]
		}
	}
	copies := ra.Definition{Lines: lines}.Clone().Lines
	for i := range copies {
		l := &copies[i]
		l.From = twin
		for j := range l.Guard {
			renumber(&l.Guard[j].Left)
			if l.Guard[j].Relation != ra.Fresh {
				renumber(&l.Guard[j].Right)
			}
		}
		for _, terms := range [][]ra.Term{l.Output.Terms, l.To.Terms} {
			for j := range terms {
				renumber(&terms[j])
			}
		}
	}
	return copies
}
