package ra

import (
	"iter"
	"slices"

	"github.com/barsat/barsat/automata/internal/equality"
)

// Simplify returns an automaton that does the same and reads more easily. It has
// no registers whose values are never used, and no lines that their own guards
// or the lines before them rule out. A machine's guards leave unsaid what the
// order of its lines says. Unlike [Automaton.Trim], it explores no runs.
func (a *Automaton) Simplify() *Automaton {
	a = a.withoutDeadRegisters()
	d := a.def
	d.Lines = nil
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

// groups yields the lines of each location and input.
func (a *Automaton) groups() iter.Seq[[]int] {
	return func(yield func([]int) bool) {
		for rest := a.order; len(rest) > 0; {
			l := &a.def.Lines[rest[0]]
			group := a.linesOf(l.From, l.Input)
			if !yield(group) {
				return
			}
			rest = rest[len(group):]
		}
	}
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

// terms yields each term of a line, for the caller to change.
func (l *Line) terms() iter.Seq[*Term] {
	var all []*Term
	for i := range l.Guard {
		all = append(all, &l.Guard[i].Left)
		if l.Guard[i].Relation != Fresh {
			all = append(all, &l.Guard[i].Right)
		}
	}
	for _, terms := range [][]Term{l.Output.Terms, l.To.Terms} {
		for i := range terms {
			all = append(all, &terms[i])
		}
	}
	return slices.Values(all)
}

// keep returns the items that are marked.
func keep[T any](items []T, marked []bool) []T {
	var kept []T
	for i, item := range items {
		if marked[i] {
			kept = append(kept, item)
		}
	}
	return kept
}

// renumber returns the index that each marked item has after keep.
func renumber(marked []bool) []int {
	numbers, n := make([]int, len(marked)), 0
	for i := range marked {
		numbers[i] = n
		if marked[i] {
			n++
		}
	}
	return numbers
}

// A prover reasons about the lines of one location and input.
type prover struct {
	*equality.Prover
	def *Definition
}

func newProver(d *Definition) prover { return prover{equality.NewProver(len(d.Constants)), d} }

// tests returns a line's guard on symbols: the constants, the arguments, and then the registers.
func (p prover) tests(l Line) []equality.Test {
	first := scope{Argument: len(p.def.Constants), Register: len(p.def.Constants) + len(p.def.Inputs[l.Input].Sorts)}
	var tests []equality.Test
	for c := range p.def.comparisons(&l) {
		tests = append(tests, equality.Test{
			X: symbol(first[c.Left.Origin] + c.Left.Index), Y: symbol(first[c.Right.Origin] + c.Right.Index), Equal: c.Relation == Equal,
		})
	}
	return tests
}

// maxComparisons is the most, in one guard, that a prover takes on. Its time is
// quadratic in them, and a single Fresh stands for one with each constant and register.
const maxComparisons = 200

func (p prover) tooWide(lines []Line) bool {
	return slices.ContainsFunc(lines, func(l Line) bool { return p.def.countComparisons(&l) > maxComparisons })
}

// idle says for each line whether it is proved never to match.
func (p prover) idle(lines []Line) []bool {
	idle := make([]bool, len(lines))
	if p.tooWide(lines) {
		return idle
	}
	guards := each(lines, p.tests)
	for i, guard := range guards {
		before := guards[:i]
		if p.def.Kind == Acceptor {
			before = nil
		}
		idle[i] = p.Covered(guard, before)
	}
	return idle
}

// possible returns the lines that are not idle.
func (p prover) possible(lines []Line) []Line {
	return keep(lines, each(p.idle(lines), func(idle bool) bool { return !idle }))
}

// endWithCatchAll replaces the lines that do what happens to all-new values by
// one last line with no guard, if that changes nothing.
func (p prover) endWithCatchAll(lines []Line) []Line {
	isEqual := func(c Condition) bool { return c.Relation == Equal }
	usual := slices.IndexFunc(lines, func(l Line) bool { return !slices.ContainsFunc(l.Guard, isEqual) })
	guards := each(lines, p.tests)
	if usual < 0 || !p.Covered(nil, guards) {
		return lines
	}
	catchAll := lines[usual]
	catchAll.Guard = nil
	catchAll.Taken = 0
	var others []Line
	var otherGuards, removed [][]equality.Test
	for i, l := range lines {
		if l.hasEffectOf(catchAll) {
			removed = append(removed, guards[i])
			catchAll.Taken += l.Taken
			continue
		}
		for _, guard := range removed {
			if p.Exhausted() || !p.Covered(slices.Concat(guard, guards[i]), otherGuards) {
				return lines
			}
		}
		others = append(others, l)
		otherGuards = append(otherGuards, guards[i])
	}
	return append(others, catchAll)
}

func (l Line) hasEffectOf(other Line) bool {
	return l.Output.Name == other.Output.Name && slices.Equal(l.Output.Terms, other.Output.Terms) &&
		l.To.Location == other.To.Location && slices.Equal(l.To.Terms, other.To.Terms)
}

// shortenGuards drops each Differs that the rest of its guard, or an earlier line, makes needless.
func (p prover) shortenGuards(lines []Line) []Line {
	var before [][]equality.Test
	for i := range lines {
		l := &lines[i]
		for j := len(l.Guard) - 1; j >= 0 && !p.Exhausted(); j-- {
			if l.Guard[j].Relation != Differs {
				continue
			}
			opposite := *l
			opposite.Guard = slices.Clone(l.Guard)
			opposite.Guard[j].Relation = Equal
			if p.Covered(p.tests(opposite), before) {
				l.Guard = slices.Delete(opposite.Guard, j, j+1)
			}
		}
		before = append(before, p.tests(*l))
	}
	return lines
}
