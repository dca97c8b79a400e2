package ra

import (
	"context"
	"slices"

	"github.com/barsat/barsat/internal/numbered/graph"
)

// Trim returns a without the transitions that no run takes and the locations that none
// reaches, and then simplified as by [Automaton.Simplify]. An acceptor also loses
// the locations from which no transition leads on to a final one.
//
// Past maxStates, or 5 million if that is 0, the error is an [*nf.LimitError].
func (a *Automaton) Trim(ctx context.Context, maxStates int) (*Automaton, error) {
	if err := a.checkNil(ctx); err != nil {
		return nil, err
	}
	a = a.restrict(a.promisingLines())
	taken, err := a.takenLines(ctx, maxStates)
	if err != nil {
		return nil, err
	}
	a = a.restrict(taken)
	return a.restrict(a.promisingLines()).Simplify(), nil
}

// promisingLines marks the transitions that start where the graph leads from the start
// and, in an acceptor, end where it leads on to a final location or to "...".
func (a *Automaton) promisingLines() []bool {
	d := &a.def
	forward, backward := make([][]int, len(d.Locations)), make([][]int, len(d.Locations))
	var ends []int
	for q, location := range d.Locations {
		if location.Final || d.Kind == Machine {
			ends = append(ends, q)
		}
	}
	for _, l := range d.Lines {
		if l.To.Location == Nowhere {
			ends = append(ends, l.From)
			continue
		}
		forward[l.From] = append(forward[l.From], l.To.Location)
		backward[l.To.Location] = append(backward[l.To.Location], l.From)
	}
	reached := graph.Reachable(forward, each(d.Initial, func(t Target) int { return t.Location }))
	leadsOn := graph.Reachable(backward, ends)
	return each(d.Lines, func(l Line) bool { return reached[l.From] && (l.To.Location == Nowhere || leadsOn[l.To.Location]) })
}

// restrict returns the automaton with only the marked transitions, and the locations that
// they or the start need.
func (a *Automaton) restrict(lines []bool) *Automaton {
	if !slices.Contains(lines, false) && !slices.Contains(a.def.usedLocations(), false) {
		return a
	}
	d := a.def
	d.Initial = slices.Clone(d.Initial)
	d.Lines = keep(d.Lines, lines)
	d.dropUnusedLocations()
	return index(d)
}

// locationUses yields each number of a location in d's start and transitions, for the caller to change.
func (d *Definition) locationUses(yield func(*int) bool) {
	for i := range d.Initial {
		if !yield(&d.Initial[i].Location) {
			return
		}
	}
	for i := range d.Lines {
		if l := &d.Lines[i]; !yield(&l.From) || l.To.Location != Nowhere && !yield(&l.To.Location) {
			return
		}
	}
}

func (d *Definition) usedLocations() []bool {
	used := make([]bool, len(d.Locations))
	for q := range d.locationUses {
		used[*q] = true
	}
	return used
}

// dropUnusedLocations renumbers in place, so d must have its own Initial and Lines.
func (d *Definition) dropUnusedLocations() {
	used := d.usedLocations()
	numbers := renumber(used)
	for q := range d.locationUses {
		*q = numbers[*q]
	}
	d.Locations = keep(d.Locations, used)
}
