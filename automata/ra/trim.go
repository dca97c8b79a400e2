package ra

import (
	"context"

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
	a = a.def.restrict(a.promisingLines())
	taken, err := a.takenLines(ctx, maxStates)
	if err != nil {
		return nil, err
	}
	a = a.def.restrict(taken)
	return a.def.restrict(a.promisingLines()).Simplify(), nil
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
func (d Definition) restrict(lines []bool) *Automaton {
	d.Lines = keep(d.Lines, lines)
	d = d.Clone()
	var uses []*int
	for i := range d.Initial {
		uses = append(uses, &d.Initial[i].Location)
	}
	for i := range d.Lines {
		uses = append(uses, &d.Lines[i].From)
		if d.Lines[i].To.Location != Nowhere {
			uses = append(uses, &d.Lines[i].To.Location)
		}
	}
	used := make([]bool, len(d.Locations))
	for _, q := range uses {
		used[*q] = true
	}
	numbers := renumber(used)
	for _, q := range uses {
		*q = numbers[*q]
	}
	d.Locations = keep(d.Locations, used)
	return index(d)
}
