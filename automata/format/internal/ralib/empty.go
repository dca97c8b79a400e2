package ralib

import "github.com/barsat/barsat/automata/ra"

// A register is known by its location and its index there.
type register struct{ location, index int }

// EmptyComparison returns the names of two registers that a line compares, and that
// may both be empty. They then differ, but RALib has no empty value, and finds them equal.
func EmptyComparison(d ra.Definition) (left, right string, found bool) {
	empty := mayBeEmpty(d)
	for _, l := range d.Lines {
		isEmpty := func(t ra.Term) bool { return t.Origin == ra.Register && empty[register{l.From, t.Index}] }
		for _, c := range l.Guard {
			if c.Relation != ra.Fresh && isEmpty(c.Left) && isEmpty(c.Right) {
				names := d.Locations[l.From].Registers
				return names[c.Left.Index], names[c.Right.Index], true
			}
		}
	}
	return "", "", false
}

// mayBeEmpty follows each _ through the assignments, whatever their guards.
func mayBeEmpty(d ra.Definition) map[register]bool {
	var queue []register
	copies := map[register][]register{}
	note := func(from int, to ra.Target) {
		for i, t := range to.Terms {
			switch source := (register{from, t.Index}); t.Origin {
			case ra.Nothing:
				queue = append(queue, register{to.Location, i})
			case ra.Register:
				copies[source] = append(copies[source], register{to.Location, i})
			}
		}
	}
	for _, start := range d.Initial {
		note(ra.Nowhere, start)
	}
	for _, l := range d.Lines {
		note(l.From, l.To)
	}
	empty := map[register]bool{}
	for ; len(queue) > 0; queue = queue[1:] {
		if r := queue[0]; !empty[r] {
			empty[r] = true
			queue = append(queue, copies[r]...)
		}
	}
	return empty
}
