package product

import (
	"slices"

	"github.com/barsat/barsat/internal/numbered/graph"
	"github.com/barsat/barsat/internal/step2/problem"
	"github.com/barsat/barsat/nf"
)

// stepsPerTurn is the cost of an edge in the graph of turns, with the searches for a cycle.
const stepsPerTurn = 16

// turns is the graph of turns whose vertices are the configs at the start of the loop.
type turns struct {
	*search
	problem.TurnGraph[config]
}

func (s *search) lasso() (*problem.Path, error) {
	stem, err := s.sweep(s.starts(), 0, s.X.Stem())
	if err != nil {
		return nil, err
	}
	g := &turns{search: s}
	var entries []int
	for _, n := range stem.layer {
		entries = append(entries, g.Vertex(n.config))
	}
	// Looking for a cycle each time the graph has doubled finds one early, in linear time.
	for done, looked := 0, 0; done < len(g.Vertices); {
		done, err = g.explore(done)
		if err != nil {
			return nil, err
		}
		if done < 2*looked && done < len(g.Vertices) {
			continue
		}
		cycle := g.Cycle()
		if cycle != nil {
			return g.path(stem, graph.Path(g.Next, entries, cycle[0]), cycle)
		}
		looked = done
	}
	return nil, nil
}

// explore finds the turns from some vertices, and returns the next to explore.
func (g *turns) explore(first int) (int, error) {
	sources := g.Vertices[first:min(first+problem.Sources, len(g.Vertices))]
	w, err := g.turn(sources...)
	if err != nil {
		return 0, err
	}
	before := g.Edges
	for _, n := range w.layer {
		g.AddTurns(first, n.from, n.seen, n.config)
	}
	if len(g.Vertices) > g.MaxStates || g.Edges > nodesPerState*g.MaxStates+slack {
		return 0, g.tooMany(g.X.Stem(), "no turn of the loop had closed a cycle")
	}
	return first + len(sources), g.meter.Spend(stepsPerTurn * (g.Edges - before))
}

func (g *turns) turn(sources ...config) (*sweep, error) {
	layer := make([]node, len(sources))
	for i, c := range sources {
		layer[i] = node{config: c, from: 1 << i}
	}
	return g.sweep(layer, g.X.Stem(), len(g.Places))
}

// path traces the stem, the turns that lead to the cycle, and the cycle.
func (g *turns) path(stem *sweep, lead, cycle []int) (*problem.Path, error) {
	const spareTurns = 2 // by which the shortest spelling may be shorter
	vertices, loop := slices.Concat(lead, cycle[1:]), len(g.Places)-g.X.Stem()
	if g.X.Stem()+(len(vertices)-1-spareTurns)*loop > nf.MaxPlaces {
		return nil, &nf.LimitError{Resource: nf.Places, Max: nf.MaxPlaces, Detail: "the accepted renaming is too long"}
	}
	g.keepTurn()
	var edges []int32
	var err error
	w := stem
	for i, v := range vertices {
		if i > 0 {
			w, err = g.turn(g.Vertices[vertices[i-1]])
			if err != nil {
				return nil, err
			}
		}
		end := slices.IndexFunc(w.layer, func(n node) bool { return n.config == g.Vertices[v] })
		edges, err = w.trace(edges, end)
		if err != nil {
			return nil, err
		}
	}
	return &problem.Path{P: g.Problem, Edges: edges, Stem: g.X.Stem() + (len(lead)-1)*loop}, nil
}
