package windows

import (
	"slices"

	"github.com/barsat/barsat/internal/step2/problem"
	"github.com/barsat/barsat/internal/step2/prune"
)

// stubborn is how many times its first radius a window has before its state is suspected.
const stubborn = 4

// pruneEntry drops the state in which the run enters the subtree of a window that has
// the stall, if no names help it through. It returns the first settled place that
// pruning then rules out, or None.
func (s *search) pruneEntry(w problem.Window, stall int) (from int, refuted bool, err error) {
	root := w.From
	for s.X.End(root) <= stall {
		root = s.X.End(root)
	}
	entry := entry{root, s.run.Boundary(w.From).State(root)}
	states := s.Sets.Members(s.States[root])
	if len(states) == 1 || !slices.Contains(states, entry.state) {
		return problem.None, false, nil
	}
	_, solution, err := s.solve(problem.Part{{From: root, To: min(s.X.End(root), w.To)}}, entry, w)
	if solution != nil || err != nil {
		return problem.None, false, err
	}
	s.States[root] = s.Sets.Add(slices.DeleteFunc(slices.Clone(states), func(q int32) bool { return q == entry.state }))
	narrowed, err := prune.Narrow(s.meter, s.Problem)
	if err != nil || narrowed.Refuted != "" {
		return problem.None, err == nil, err
	}
	s.Domains = narrowed.Domains
	for from < w.From && s.allows(from, s.run.Edges[from]) {
		from++
	}
	return from, false, nil
}

// allows reports whether an edge at a place is within the domains.
func (s *search) allows(place int, edge int32) bool {
	e := &s.H.Edges[edge]
	for rank, next := range s.Next(place) {
		if !s.MayBeIn(next, s.H.Target(e, rank)) {
			return false
		}
	}
	return s.MayBeIn(place, e.From) && s.MayName(s.Places[place].Entity, e.Name)
}

// An entry is a boundary that fixes one state.
type entry struct {
	place int
	state int32
}

func (entry) Name(int32) int32 { return problem.None }

func (e entry) State(place int) int32 {
	if place != e.place {
		return problem.None
	}
	return e.state
}
