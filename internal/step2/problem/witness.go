package problem

import (
	"slices"

	"github.com/barsat/barsat/internal/numbered/period"
	"github.com/barsat/barsat/nf"
)

// A Path is an answer to a problem: the edge that a run takes at each place.
type Path struct {
	P     *Problem
	Edges []int32
	// Stem is where a lasso's path starts to repeat. It may go round the loop several times.
	Stem int
}

// PathOf returns the path that takes one edge at each place of p.
func (p *Problem) PathOf(edges []int32) *Path { return &Path{p, edges, p.X.Stem()} }

// A Witness is an accepted renaming and its run. That of an open problem is empty.
type Witness struct {
	Renaming nf.Input
	Run      []int
}

// Name returns the name that the path reads at a place. A lasso's places go on for ever.
func (path *Path) Name(place int) int32 {
	if place >= len(path.Edges) {
		place = path.Stem + (place-path.Stem)%(len(path.Edges)-path.Stem)
	}
	return path.P.H.Edges[path.Edges[place]].Name
}

// Witness spells the path out.
func (path *Path) Witness() (Witness, error) {
	if path.P.Open {
		return Witness{}, nil
	}
	x, h, edges := path.P.X, path.P.H, path.Edges
	if h.HasPhases() {
		edges = make([]int32, len(edges))
		for i, e := range path.Edges {
			edges[i] = h.origin[e]
		}
		h = h.base
	}
	if x.Kind() == nf.Lasso {
		// An edge fixes a letter and a state, so this shortens word and run together.
		stem, loop := period.Shortest(edges, path.Stem)
		var err error
		x, err = x.Cut(stem, loop)
		if err != nil {
			return Witness{}, err
		}
		edges = edges[:stem+loop]
	}
	run := make([]int, len(edges), len(edges)+1)
	for i, e := range edges {
		run[i] = int(h.Edges[e].From)
	}
	switch {
	case len(edges) == 0:
		run = append(run, int(h.Start[slices.IndexFunc(h.Start, func(q int32) bool { return h.Final[q] })]))
	case x.Kind() != nf.Tree:
		run = append(run, int(h.Edges[edges[len(edges)-1]].To))
	}
	return Witness{x.Rename(func(i int) string { return h.Names[h.Edges[edges[i]].Name] }), run}, nil
}
