// Package simulation shrinks NFAs and Büchi automata by direct simulation, and
// keeps their literal language.
//
// State q simulates p if it is final whenever p is, and can answer each edge
// from p with an edge to a state that simulates its target. Backward simulation
// is the same on the reversed edges, and respects initial states too.
package simulation

import (
	"cmp"
	"slices"

	"github.com/barsat/barsat/internal/limits/quota"
	"github.com/barsat/barsat/internal/numbered/tuple"
)

// MaxStates is the most states for which the relation is computed; it takes a
// bit for each pair. Reduce only trims a larger graph.
const MaxStates = 1 << 14

// An Edge is a transition.
type Edge struct{ From, Label, To int32 }

// A Graph is an automaton.
type Graph struct {
	Start  []int32
	Accept []bool // for each state
	Edges  []Edge
}

// Reduce merges states that simulate each other, and drops each edge that has a
// strictly better sibling, forwards and backwards in turn. The result has sorted
// edges, and means nothing if the meter fails.
func Reduce(g Graph, meter *quota.Meter) Graph {
	g = g.trim()
	lastSize := 0
	for g.size() != lastSize && len(g.Accept) <= MaxStates && meter.OK() {
		lastSize = g.size()
		forward := simulate(g.Edges, meter, g.Accept)
		if !meter.OK() {
			break
		}
		g.Start = slices.DeleteFunc(slices.Clone(g.Start), func(p int32) bool {
			return slices.ContainsFunc(g.Start, func(q int32) bool { return forward.beats(q, p) })
		})
		g.Edges = prune(g.Edges, forward, meter)
		g = g.quotient(forward).trim()

		back := reversed(g.Edges)
		initial := make([]bool, len(g.Accept))
		for _, q := range g.Start {
			initial[q] = true
		}
		backward := simulate(back, meter, g.Accept, initial)
		if !meter.OK() {
			break
		}
		g.Edges = reversed(prune(back, backward, meter))
		g = g.quotient(backward).trim()
	}
	return g
}

func (g Graph) size() int { return len(g.Accept) + len(g.Edges) }

func compareEdges(e, f Edge) int { return int(cmp.Or(e.From-f.From, e.Label-f.Label, e.To-f.To)) }

// reversed returns the edges turned round, and sorted.
func reversed(edges []Edge) []Edge {
	back := make([]Edge, len(edges))
	for i, e := range edges {
		back[i] = Edge{e.To, e.Label, e.From}
	}
	slices.SortFunc(back, compareEdges)
	return back
}

// prune returns those of the sorted edges that have no strictly better sibling.
func prune(edges []Edge, r relation, meter *quota.Meter) (kept []Edge) {
	for lo, hi := 0, 0; lo < len(edges) && meter.OK(); lo = hi {
		for hi < len(edges) && edges[hi].From == edges[lo].From && edges[hi].Label == edges[lo].Label {
			hi++
		}
		for _, e := range edges[lo:hi] {
			if !slices.ContainsFunc(edges[lo:hi], func(f Edge) bool { return r.beats(f.To, e.To) }) {
				kept = append(kept, e)
			}
		}
		meter.Work((hi - lo) * (hi - lo))
	}
	return kept
}

// quotient moves the edges of each state to the least state that is equivalent to it.
func (g Graph) quotient(r relation) Graph {
	least := make([]int32, len(r))
	for p := range int32(len(r)) {
		for q := range r[p].all() {
			if r.below(q, p) {
				least[p] = q
				break
			}
		}
	}
	return g.mapped(least, g.Accept)
}

// trim keeps the states on paths from a start to a final state, numbered breadth
// first, and sorts the edges.
func (g Graph) trim() Graph {
	next, before := make([][]int32, len(g.Accept)), make([][]int32, len(g.Accept))
	for _, e := range g.Edges {
		next[e.From] = append(next[e.From], e.To)
		before[e.To] = append(before[e.To], e.From)
	}
	var final []int32
	for q, ok := range g.Accept {
		if ok {
			final = append(final, int32(q))
		}
	}
	_, productive := reach(before, final)
	order, _ := reach(next, g.Start)
	number := slices.Repeat([]int32{-1}, len(g.Accept))
	var accept []bool
	for _, q := range order {
		if productive[q] {
			number[q] = int32(len(accept))
			accept = append(accept, g.Accept[q])
		}
	}
	g = g.mapped(number, accept)
	slices.SortFunc(g.Edges, compareEdges)
	g.Edges = slices.Compact(g.Edges)
	g.Start = tuple.Set(g.Start)
	return g
}

func reach(next [][]int32, from []int32) (order []int32, reached []bool) {
	reached = make([]bool, len(next))
	add := func(states []int32) {
		for _, q := range states {
			if !reached[q] {
				reached[q] = true
				order = append(order, q)
			}
		}
	}
	add(from)
	for i := 0; i < len(order); i++ {
		add(next[order[i]])
	}
	return order, reached
}

// mapped renumbers the states, and drops those with no number.
func (g Graph) mapped(number []int32, accept []bool) Graph {
	h := Graph{Accept: accept, Edges: make([]Edge, 0, len(g.Edges))}
	for _, q := range g.Start {
		if number[q] >= 0 {
			h.Start = append(h.Start, number[q])
		}
	}
	for _, e := range g.Edges {
		if number[e.From] >= 0 && number[e.To] >= 0 {
			h.Edges = append(h.Edges, Edge{number[e.From], e.Label, number[e.To]})
		}
	}
	return h
}
