package windows

import (
	"slices"

	"github.com/barsat/barsat/internal/step2/problem"
	"github.com/barsat/barsat/nf"
)

// knot stands for the state in which a lasso's loop starts, which is pinned like a name.
const knot = -1

// A group is some windows that failed, and the pinned entities that they share.
type group struct {
	part   problem.Part
	pinned []int32
}

// join adds a window to the groups that share its old entities, which are those
// bound more than its length before it. It reports whether that is more than one group had.
func (s *search) join(w problem.Window, space *problem.Space) (g *group, grown bool) {
	g = &group{part: problem.Part{w}}
	var old []int32
	for _, member := range space.Members {
		e := member.Entity
		if s.Entities[e].Fixed == problem.None && s.First(e) < w.From-w.Len() || s.groups[e] != nil {
			old = append(old, e)
		}
	}
	if s.X.Kind() == nf.Lasso && (w.To == s.Stop || s.groups[knot] != nil) {
		old = append(old, knot)
		g.part = g.part.With(problem.Window{From: s.X.Stem(), To: s.X.Stem() + 1})
	}
	var joined []*group
	for _, e := range old {
		other := s.groups[e]
		switch {
		case other == nil:
			g.pinned = append(g.pinned, e)
		case !slices.Contains(joined, other):
			joined = append(joined, other)
			g.pinned = append(g.pinned, other.pinned...)
			for _, window := range other.part {
				g.part = g.part.With(window)
			}
		}
	}
	for _, e := range g.pinned {
		s.groups[e] = g
	}
	same := len(joined) == 1 && len(g.pinned) == len(joined[0].pinned) && slices.Equal(g.part, joined[0].part)
	return g, !same
}

// pin gives a group's entities their names in a solution. It returns the first
// place that this changes, if that is among so many settled ones, and else None.
func (s *search) pin(g *group, space *problem.Space, solution *problem.Solution, settled int) int {
	from := settled
	for _, e := range g.pinned {
		if e == knot {
			state := s.H.Edges[solution.Moves[space.NodeAt(s.X.Stem())]].From
			if state != s.run.KnotPin {
				from = 0
			}
			s.run.KnotPin = state
			continue
		}
		name := solution.Names[space.MemberOf(e)]
		if name != s.run.Pins[e] {
			from = min(from, s.First(e))
		}
		s.run.Pins[e] = name
	}
	if from == settled {
		return problem.None
	}
	return from
}
