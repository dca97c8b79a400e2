// Package automorphism finds permutations of a graph's vertices that keep its edges and
// colours, by individualization and colour refinement as in nauty and saucy. It never
// backtracks, so it may miss one; but each that it returns has been checked.
package automorphism

import (
	"slices"

	"github.com/barsat/barsat/internal/limits/quota"
)

// A Graph is undirected, and may have an edge several times.
type Graph struct {
	meter       *quota.Meter
	first       []int32 // the neighbours of v are neighbours[first[v]:first[v+1]]
	neighbours  []int32
	stable      partition // by the colours, refined
	left, right partition
	scratch
}

// New returns the graph with a vertex for each colour given. Its work counts on m, and it
// finds nothing once m has failed.
func New(m *quota.Meter, colours []int32, edges [][2]int32) *Graph {
	m.Work(quota.Lookup * (len(colours) + len(edges)))
	n := len(colours)
	g := &Graph{meter: m, first: make([]int32, n+1), neighbours: make([]int32, 2*len(edges))}
	g.scratch = scratch{count: make([]int32, n), touched: make([]int32, n), queued: make([]bool, n)}
	for _, e := range edges {
		g.first[e[0]]++
		g.first[e[1]]++
	}
	for v := range n {
		g.first[v+1] += g.first[v]
	}
	for _, e := range edges {
		for i, v := range e {
			g.first[v]--
			g.neighbours[g.first[v]] = e[1-i]
		}
	}
	g.stable = byColour(colours)
	for cell := int32(0); int(cell) < n; cell += g.stable.size[cell] {
		g.enqueue(cell)
	}
	g.refine(&g.stable)
	return g
}

func (g *Graph) neighboursOf(v int32) []int32 { return g.neighbours[g.first[v]:g.first[v+1]] }

// Class returns a number that two vertices share if an automorphism might map one to the other.
func (g *Graph) Class(v int32) int32 { return g.stable.cell[v] }

// Mapping returns the image of each vertex under an automorphism that maps u to v, or nil.
// It prefers one that maps v back to u, and leaves the lowest other vertices alone.
func (g *Graph) Mapping(u, v int32) []int32 {
	n := int32(len(g.count))
	if g.Class(u) != g.Class(v) || !g.meter.Work(quota.Step*int(n)) {
		return nil
	}
	left, right := &g.left, &g.right
	left.copyOf(&g.stable)
	right.copyOf(&g.stable)
	if !g.match(u, v) || left.cell[v] == right.cell[u] && !g.match(v, u) {
		return nil
	}
	image := make([]int32, n)
	for w := range n {
		image[w] = w
		if right.cell[w] != left.cell[w] {
			image[w] = right.vertices[left.cell[w]]
		}
		if !g.match(w, image[w]) {
			return nil
		}
	}
	if !g.keepsEdges(image) {
		return nil
	}
	return image
}

// match gives u on the left and v on the right, which are in one cell, a cell of their own.
// It reports whether both sides then split alike.
func (g *Graph) match(u, v int32) bool {
	if g.left.size[g.left.cell[u]] == 1 {
		return true
	}
	return g.individualize(&g.left, u) == g.individualize(&g.right, v) && g.meter.OK()
}

// keepsEdges reports whether image is an automorphism.
func (g *Graph) keepsEdges(image []int32) bool {
	var mapped, wanted []int32
	isImage := make([]bool, len(image))
	for v, w := range image {
		if isImage[w] || g.Class(int32(v)) != g.Class(w) {
			return false
		}
		isImage[w] = true
		if int32(v) == w {
			continue // its edges to vertices that move are checked there
		}
		mapped, wanted = mapped[:0], append(wanted[:0], g.neighboursOf(w)...)
		for _, neighbour := range g.neighboursOf(int32(v)) {
			mapped = append(mapped, image[neighbour])
		}
		slices.Sort(mapped)
		slices.Sort(wanted)
		if !g.meter.Work(quota.Lookup*len(mapped)) || !slices.Equal(mapped, wanted) {
			return false
		}
	}
	return true
}
