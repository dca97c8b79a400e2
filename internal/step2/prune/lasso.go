package prune

import (
	"slices"

	"github.com/barsat/barsat/internal/limits/quota"
	"github.com/barsat/barsat/internal/numbered/graph"
	"github.com/barsat/barsat/internal/step2/problem"
)

// bytesPerTurn is the memory for an edge of the graph of turns.
const bytesPerTurn = 24

// An Outline is what the accepting runs on a lasso look like while each place may
// read any name of its domain.
type Outline struct {
	// Problem has domains that hold on every turn, or is refuted.
	*problem.Problem
	// Recurrent has the states in which a run can start infinitely many turns.
	Recurrent problem.Set

	first  problem.Unrolling // of one accepting run
	period int               // it divides the turns of every accepting cycle
}

// Unrolling returns the unrolling to try in a round, counted from 0. If any
// renaming is accepted, then so is one of some round.
func (o *Outline) Unrolling(round int) problem.Unrolling {
	return problem.Unrolling{Stem: o.first.Stem + round*o.period, Loop: o.first.Loop + round*o.period}
}

// TurnsAreAlike reports whether all turns start in one state, and hand on no name. An accepting
// run could then repeat any of its accepting turns, so the first unrolling decides the lasso.
func (o *Outline) TurnsAreAlike() bool {
	return o.States != nil && len(o.Sets.Members(o.States[o.X.Stem()])) == 1 &&
		!slices.ContainsFunc(o.Places, func(at problem.Place) bool { return at.Carried })
}

// Unpruned returns the outline of a lasso of which nothing is known.
func Unpruned(p *problem.Problem) *Outline {
	return &Outline{Problem: p, first: problem.Unrolling{Loop: 1}, period: 1}
}

// Lasso returns the outline of a lasso.
func Lasso(m *quota.Meter, p *problem.Problem) (*Outline, error) {
	r := newPruner(m, p, true)
	defer r.known.Reset()
	o := &Outline{Problem: r.Problem}
	if err := r.forwards(p.X.Stem()); err != nil {
		return nil, err
	}
	// Fewer names leave fewer cycles, and those leave fewer names.
	for range 2 {
		names := slices.Clone(r.Names)
		if err := r.keepAcceptingTurns(o); err != nil {
			return nil, err
		}
		if err := r.rounds(); err != nil {
			return nil, err
		}
		if slices.Equal(names, r.Names) {
			break
		}
	}
	return o, r.matchLive()
}

// keepAcceptingTurns narrows the states at the start of the loop to those that
// lead to an accepting cycle of turns.
func (r *pruner) keepAcceptingTurns(o *Outline) error {
	if r.Refuted != "" {
		return nil
	}
	var g problem.TurnGraph[int32]
	var entries []int
	for _, q := range r.Sets.Members(r.entries) {
		entries = append(entries, g.Vertex(q))
	}
	if err := r.exploreTurns(&g); err != nil {
		return err
	}
	cycle := g.Cycle()
	if cycle == nil {
		r.Refuted = "no run passes a final state again and again"
		return nil
	}
	o.first = problem.Unrolling{Stem: len(graph.Path(g.Next, entries, cycle[0])) - 1, Loop: len(cycle) - 1}

	component := graph.Components(g.Next)
	accepting := make([]bool, len(g.Next)) // for each component
	for _, turn := range g.Final {
		if component[turn[0]] == component[turn[1]] {
			accepting[component[turn[0]]] = true
		}
	}
	o.period = period(g.Next, component, accepting)
	statesIn := func(components []bool) problem.Set {
		var states []int32
		for v, q := range g.Vertices {
			if components[component[v]] {
				states = append(states, q)
			}
		}
		slices.Sort(states)
		return r.Sets.Add(states)
	}
	o.Recurrent = statesIn(accepting)
	viable := statesIn(leadingTo(g.Next, component, accepting))
	r.States[r.X.Stem()] = viable
	r.entries = r.Sets.Intersect(r.entries, viable)
	return nil
}

// A reach says which sources reach a state, and which do so through a final one.
type reach struct{ from, seen uint64 }

// exploreTurns adds all turns that start at a vertex of g, and those that follow them.
func (r *pruner) exploreTurns(g *problem.TurnGraph[int32]) error {
	reached, following := make([]reach, r.H.States), make([]reach, r.H.States)
	var states, next []int32
	for first := 0; first < len(g.Vertices); {
		states = append(states[:0], g.Vertices[first:min(first+problem.Sources, len(g.Vertices))]...)
		sources := len(states)
		for i, q := range states {
			reached[q].from = 1 << i
		}
		for place := r.X.Stem(); place < r.Stop && len(states) > 0; place++ {
			var work int
			next, work = r.advance(place, states, reached, next[:0], following)
			states, next = next, states
			reached, following = following, reached
			if err := r.meter.Spend(stepsPerPlace + work); err != nil {
				return err
			}
		}
		for _, q := range states {
			g.AddTurns(first, reached[q].from, reached[q].seen, q)
			reached[q] = reach{}
		}
		if !r.Sets.Quota.Fits(bytesPerTurn * g.Edges) {
			return r.Sets.Quota.Err()
		}
		first += sources
	}
	return nil
}

// advance moves what has reached some states over one place, and appends the states that it comes to.
func (r *pruner) advance(place int, states []int32, reached []reach, next []int32, following []reach) (_ []int32, work int) {
	at := &r.Places[place]
	names := r.Names[at.Entity]
	var sorted []int32
	if names != problem.Any {
		sorted = r.Sets.Members(names)
	}
	for _, q := range states {
		here := reached[q]
		reached[q] = reach{}
		if r.H.Final[q] {
			here.seen = here.from
		}
		r.moves = r.H.AppendCandidates(r.moves[:0], q, at, sorted)
		work += 1 + len(r.moves)
		for _, edge := range r.moves {
			e := &r.H.Edges[edge]
			if !r.Sets.Has(names, e.Name) {
				continue
			}
			there := &following[e.To]
			if there.from == 0 {
				next = append(next, e.To)
			}
			there.from |= here.from
			there.seen |= here.seen
		}
	}
	return next, work
}

// leadingTo marks the components from which a marked one can be reached.
func leadingTo(next [][]int, component []int, marked []bool) []bool {
	vertices := make([]int, len(next))
	for v := range vertices {
		vertices[v] = v
	}
	slices.SortFunc(vertices, func(v, w int) int { return component[v] - component[w] })
	leads := slices.Clone(marked)
	for _, v := range vertices { // no edge leads to a higher component
		if slices.ContainsFunc(next[v], func(w int) bool { return leads[component[w]] }) {
			leads[component[v]] = true
		}
	}
	return leads
}

// period returns the greatest common divisor of the cycles' lengths in the marked components.
func period(next [][]int, component []int, marked []bool) int {
	divisor := 0
	depth := make([]int, len(next)) // from 1, in a breadth-first search of each component
	for root := range next {
		if depth[root] != 0 || !marked[component[root]] {
			continue
		}
		depth[root] = 1
		for queue := []int{root}; len(queue) > 0; queue = queue[1:] {
			v := queue[0]
			for _, w := range next[v] {
				if component[w] != component[v] {
					continue
				}
				if depth[w] == 0 {
					depth[w] = depth[v] + 1
					queue = append(queue, w)
				}
				divisor = gcd(divisor, depth[v]+1-depth[w])
			}
		}
	}
	return divisor
}

func gcd(a, b int) int {
	for b != 0 {
		a, b = b, a%b
	}
	return a
}
