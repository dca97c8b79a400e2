package product

import (
	"math/bits"
	"slices"

	"github.com/barsat/barsat/internal/graph"
	"github.com/barsat/barsat/internal/problem"
	"github.com/barsat/barsat/nf"
)

// turns is the graph whose vertices are the configs at the start of the loop,
// and whose edges are whole turns of it. A renaming is accepted exactly if a
// cycle has a turn that passes a final state.
type turns struct {
	*search
	configs []config
	vertex  map[config]int
	next    [][]int
	final   [][2]int32 // the turns through a final state
	edges   int
}

func (s *search) lasso() (*problem.Witness, error) {
	stem, err := s.sweep(s.starts(), 0, s.X.Stem())
	if err != nil {
		return nil, err
	}
	g := &turns{search: s, vertex: map[config]int{}}
	var entries []int
	for _, n := range stem.layer {
		entries = append(entries, g.add(n.config))
	}
	// Looking for a cycle each time the graph has doubled finds one early, in linear time.
	for done, looked := 0, 0; done < len(g.configs); {
		if done, err = g.explore(done); err != nil {
			return nil, err
		}
		if done < 2*looked && done < len(g.configs) {
			continue
		}
		if cycle := g.cycle(); cycle != nil {
			return g.witness(stem, graph.Path(g.next, entries, cycle[0]), cycle)
		}
		looked = done
	}
	return nil, nil
}

func (g *turns) add(c config) int {
	v, ok := g.vertex[c]
	if !ok {
		v = len(g.configs)
		g.vertex[c], g.configs, g.next = v, append(g.configs, c), append(g.next, nil)
	}
	return v
}

// explore finds the turns from up to 64 vertices, and returns the next to explore.
func (g *turns) explore(first int) (int, error) {
	sources := g.configs[first:min(first+64, len(g.configs))]
	w, err := g.turn(sources...)
	if err != nil {
		return 0, err
	}
	for _, n := range w.layer {
		to := g.add(n.config)
		for set := n.from; set != 0; set &= set - 1 {
			bit := bits.TrailingZeros64(set)
			if g.next[first+bit] = append(g.next[first+bit], to); n.seen>>bit&1 == 1 {
				g.final = append(g.final, [2]int32{int32(first + bit), int32(to)})
			}
			g.edges++
		}
	}
	if len(g.configs) > g.MaxStates || g.edges > 4*g.MaxStates+1<<16 {
		return 0, g.tooMany(g.X.Stem(), "no turn of the loop had closed a cycle")
	}
	return first + len(sources), nil
}

func (g *turns) turn(sources ...config) (*sweep, error) {
	layer := make([]node, len(sources))
	for i, c := range sources {
		layer[i] = node{config: c, from: 1 << i}
	}
	return g.sweep(layer, g.X.Stem(), len(g.Places))
}

// cycle returns an accepting cycle, with its first vertex at both ends, or nil.
// It prefers a single turn.
func (g *turns) cycle() []int {
	i := slices.IndexFunc(g.final, func(e [2]int32) bool { return e[0] == e[1] })
	if i < 0 {
		component := graph.Components(g.next)
		i = slices.IndexFunc(g.final, func(e [2]int32) bool { return component[e[0]] == component[e[1]] })
	}
	if i < 0 {
		return nil
	}
	from, to := int(g.final[i][0]), int(g.final[i][1])
	return append([]int{from}, graph.Path(g.next, []int{to}, from)...)
}

// witness traces the stem, the turns that lead to the cycle, and the cycle.
func (g *turns) witness(stem *sweep, lead, cycle []int) (*problem.Witness, error) {
	vertices, loop := slices.Concat(lead, cycle[1:]), len(g.Places)-g.X.Stem()
	// The shortest spelling may be a turn or two shorter.
	if g.X.Stem()+(len(vertices)-3)*loop > nf.MaxPlaces {
		return nil, &nf.LimitError{Resource: nf.Places, Max: nf.MaxPlaces, Detail: "the accepted renaming is too long"}
	}
	var path []int32
	w, err := stem, error(nil)
	for i, v := range vertices {
		if i > 0 {
			if w, err = g.turn(g.configs[vertices[i-1]]); err != nil {
				return nil, err
			}
		}
		end := slices.IndexFunc(w.layer, func(n node) bool { return n.config == g.configs[v] })
		if path, err = w.trace(path, end); err != nil {
			return nil, err
		}
	}
	return g.Witness(path, g.X.Stem()+(len(lead)-1)*loop)
}
