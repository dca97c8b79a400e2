package ra

import (
	"slices"
)

// Simplify returns an automaton that does the same and reads more easily. It has
// no registers whose values are never used, and no transitions that their own guards
// or the transitions before them rule out. A machine's guards leave unsaid what the
// order of its transitions says. Unlike [Automaton.Trim], it explores no runs.
func (a *Automaton) Simplify() *Automaton {
	a = a.withoutDeadRegisters()
	d := a.def
	d.Lines = slices.Grow([]Line(nil), len(d.Lines))
	p := newProver(&a.def)
	for group := range a.groups() {
		lines := p.possible(each(group, func(line int) Line { return a.def.Lines[line] }))
		if d.Kind == Machine && !p.tooWide(lines) {
			lines = p.shortenGuards(p.endWithCatchAll(lines))
		}
		d.Lines = append(d.Lines, lines...)
	}
	return index(d).withoutDeadRegisters()
}

func (a *Automaton) withoutDeadRegisters() *Automaton {
	live := a.def.liveRegisters()
	if !slices.ContainsFunc(live, func(l []bool) bool { return slices.Contains(l, false) }) {
		return a
	}
	d := a.def.Clone()
	numbers := each(live, renumber)
	for q := range d.Locations {
		d.Locations[q].Registers = keep(d.Locations[q].Registers, live[q])
	}
	for i, start := range d.Initial {
		d.Initial[i].Terms = keep(start.Terms, live[start.Location])
	}
	for i := range d.Lines {
		l := &d.Lines[i]
		if l.To.Location != Nowhere {
			l.To.Terms = keep(l.To.Terms, live[l.To.Location])
		}
		for t := range l.terms() {
			if t.Origin == Register {
				t.Index = numbers[l.From][t.Index]
			}
		}
	}
	return index(d)
}
