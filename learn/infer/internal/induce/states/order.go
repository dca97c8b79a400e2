package states

import "slices"

// Locations returns them for a reader, with the initial one first. The search keeps that
// apart, and here it gives way to another that has the same edges.
func (r Result) Locations() []*Location {
	all := reachable(r.initial)
	for _, q := range all[1:] {
		differs := func(e *Edge) bool {
			other := r.initial.Next(e.Symbol)
			return other == nil || other.To != e.To
		}
		if q.class == 0 && len(q.Edges) == len(r.initial.Edges) && !slices.ContainsFunc(q.Edges, differs) {
			return reachable(q)
		}
	}
	return all
}

// reachable lists the locations depth first, along the most taken edges first. So the main
// path comes in its order.
func reachable(initial *Location) []*Location {
	var order []*Location
	seen := map[*Location]bool{nil: true}
	var visit func(q *Location)
	visit = func(q *Location) {
		if seen[q] {
			return
		}
		seen[q] = true
		order = append(order, q)
		slices.SortFunc(q.Edges, byCount)
		for _, e := range q.Edges {
			visit(e.To)
		}
	}
	visit(initial)
	return order
}
