package fdfa

import (
	"context"
	"slices"

	"github.com/barsat/barsat/internal/numbered/graph"
)

// mergeEffort bounds the vertices that the merging of one hypothesis visits.
const mergeEffort = 1 << 23

// merge joins copies of one leading state, as long as b comes to accept none of
// the rejected lassos. Components of different heads tend to track the same
// thing, which simulation cannot see because their boundaries differ.
func (b *buchi) merge(ctx context.Context, rejected []lasso) error {
	through := make([][]cycle, len(b.copies))
	for _, x := range rejected {
		if err := ctx.Err(); err != nil {
			return err
		}
		if c := b.lead.cycle(x); !b.accepts(c) {
			for _, q := range slices.Compact(slices.Sorted(slices.Values(c.states))) {
				through[q] = append(through[q], c)
			}
		}
	}
	for q, copies := range b.copies {
		for i := range copies {
			for j := 0; j < i && copies[i].merged == i; j++ {
				if err := ctx.Err(); err != nil || b.search.visited > mergeEffort {
					return err
				}
				if copies[j].merged == j && copies[j].final == copies[i].final {
					b.tryMerge(q, i, j, through[q])
				}
			}
		}
	}
	return nil
}

// tryMerge lets copy j of q stand for copy i too, unless that accepts one of the cycles.
func (b *buchi) tryMerge(q, i, j int, rejected []cycle) {
	from, into := &b.copies[q][i], &b.copies[q][j]
	before := into.next
	from.merged = j
	into.next = make([][]int, len(before))
	for label, next := range before {
		into.next[label] = slices.Concat(next, from.next[label])
	}
	if at := slices.IndexFunc(rejected, func(x cycle) bool { return b.acceptsFrom(x, q, j) }); at >= 0 {
		from.merged = i
		into.next = before
		// What forbids one merge is likely to forbid the next.
		x := rejected[at]
		copy(rejected[1:], rejected[:at])
		rejected[0] = x
	}
}

// A search is reusable memory for the graph whose vertices are a place in a loop and a copy.
type search struct {
	vertices []vertex
	number   []int // of each vertex, plus one
	next     [][]int
	edges    []int
	visited  int // in all searches
}

type vertex struct{ place, copy int }

// accepts need not read the stem, since the first copies lead to every final one.
func (b *buchi) accepts(x cycle) bool { return b.acceptsFrom(x, x.head(), 0) }

// acceptsFrom reports whether a copy of q accepts the loop from one of its visits to q.
func (b *buchi) acceptsFrom(x cycle, q, start int) bool {
	s := &b.search
	n := len(x.loop)
	s.vertices, s.next, s.edges = s.vertices[:0], s.next[:0], s.edges[:0]
	for p, state := range x.states {
		if state == q {
			s.visit(vertex{p, start}, n)
		}
	}
	var final []int
	for i := 0; i < len(s.vertices); i++ {
		v := s.vertices[i]
		first := len(s.edges)
		c := &b.copies[x.states[v.place]][v.copy]
		after := (v.place + 1) % n
		if c.final {
			final = append(final, i)
		}
		for _, to := range c.next[x.loop[v.place]] {
			s.edges = append(s.edges, s.visit(vertex{after, b.copies[x.states[after]][to].merged}, n))
		}
		s.next = append(s.next, s.edges[first:])
	}
	for _, v := range s.vertices {
		s.number[v.copy*n+v.place] = 0
	}
	s.visited += len(s.vertices)
	if final == nil {
		return false
	}
	part := graph.Components(s.next)
	return slices.ContainsFunc(final, func(v int) bool {
		return slices.ContainsFunc(s.next[v], func(w int) bool { return part[w] == part[v] })
	})
}

// visit returns the number of a vertex, in a loop of so many places.
func (s *search) visit(v vertex, places int) int {
	at := v.copy*places + v.place
	if at >= len(s.number) {
		s.number = append(s.number, make([]int, at+1-len(s.number))...)
	}
	if s.number[at] == 0 {
		s.vertices = append(s.vertices, v)
		s.number[at] = len(s.vertices)
	}
	return s.number[at] - 1
}
