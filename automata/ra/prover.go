package ra

import (
	"slices"

	"github.com/barsat/barsat/automata/internal/equality"
)

// A prover reasons about the transitions of one location and input.
type prover struct {
	*equality.Prover
	def *Definition
}

func newProver(d *Definition) prover { return prover{equality.NewProver(len(d.Constants)), d} }

// tests returns a transition's guard on symbols: the constants, the arguments, and then the registers.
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

// idle says for each transition whether it is proved never to match.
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

// possible returns the transitions that are not idle.
func (p prover) possible(lines []Line) []Line {
	return keep(lines, each(p.idle(lines), func(idle bool) bool { return !idle }))
}

// endWithCatchAll replaces the transitions that do what happens to all-new values by
// one last transition with no guard, if that changes nothing.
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

// shortenGuards drops each Differs that the rest of its guard, or an earlier transition, makes needless.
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
