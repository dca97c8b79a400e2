package inclusion

import (
	"slices"

	"github.com/barsat/barsat/internal/limits/quota"
	"github.com/barsat/barsat/internal/numbered/tuple"
	"github.com/barsat/barsat/nf"
)

// A game is the simulation game up to renaming. At a state and a configuration,
// Spoiler takes a left-hand rule, and Duplicator must answer with a successor in
// the closure. For words Duplicator must be in a final state whenever Spoiler is;
// for lassos, infinitely often if Spoiler is (fair simulation). Where Duplicator
// wins, inclusion holds.
type game struct {
	*product
	arena
	pairs  []pair // for each vertex; Duplicator's have a rule in place of the state
	vertex map[uint64]int32
}

type pair struct{ state, config int32 }

// These are about what each takes, with its share of the solver's arrays.
const (
	vertexBytes = 64
	moveBytes   = 8
)

// play fills in p.won, unless the meter fails.
func (p *product) play() {
	g := &game{product: p, arena: arena{work: p.meter.Work, first: []int32{0}}, vertex: map[uint64]int32{}}
	g.explore()
	won := g.solve()
	p.meter.Alloc(-vertexBytes*len(g.pairs) - moveBytes*len(g.next))
	if !p.meter.OK() {
		return
	}
	p.won = map[uint64]bool{}
	for v, at := range g.pairs {
		if won[v] && g.owner[v] == spoiler {
			p.won[tuple.Pair(at.state, at.config)] = true
		}
	}
	p.meter.Alloc(quota.MapEntry * len(p.won))
}

func (g *game) explore() {
	for _, state := range g.left.Start {
		for _, c := range g.sets.At(g.start(state)) {
			g.position(state, c)
		}
	}
	for v := 0; v < len(g.pairs) && g.meter.Work(quota.Lookup); v++ {
		at := g.pairs[v]
		switch {
		case g.owner[v] == duplicator:
			g.buf = g.right.Post(g.buf[:0], []int32{at.config}, g.move(at.state))
			for _, c := range tuple.Set(g.buf) {
				g.next = append(g.next, g.position(g.left.Next(at.state), c))
			}
		case !g.lost(at):
			for rule, end := g.left.From(at.state); rule < end; rule++ {
				g.next = append(g.next, g.add(pair{rule, at.config}, duplicator))
			}
		}
		g.meter.Alloc(moveBytes * (len(g.next) - int(g.first[v])))
		g.first = append(g.first, int32(len(g.next)))
	}
}

func (g *game) position(state, config int32) int32 {
	g.meter.Work(quota.Lookup)
	v, ok := g.vertex[tuple.Pair(state, config)]
	if !ok {
		v = g.add(pair{state, config}, spoiler)
		g.vertex[tuple.Pair(state, config)] = v
		g.meter.States(len(g.vertex))
	}
	return v
}

func (g *game) add(at pair, owner player) int32 {
	g.pairs = append(g.pairs, at)
	g.owner = append(g.owner, owner)
	g.meter.Alloc(vertexBytes)
	return int32(len(g.pairs) - 1)
}

// lost reports whether a word ends here that Duplicator does not accept.
func (g *game) lost(at pair) bool {
	return g.left.Kind == nf.Word && g.left.Accept[at.state] && !g.right.Accepting(at.config)
}

// solve returns where Duplicator wins, by Zielonka's algorithm for three priorities.
func (g *game) solve() region {
	if !g.meter.OK() {
		return nil
	}
	g.reverse()
	where := func(holds func(at pair) bool) region {
		r := make(region, len(g.pairs))
		for v, at := range g.pairs {
			r[v] = g.owner[v] == spoiler && holds(at)
		}
		return r
	}
	won := g.without(slices.Repeat(region{true}, len(g.pairs)), spoiler, where(g.lost))
	if g.left.Kind == nf.Word {
		return won
	}
	leftFinal := where(func(at pair) bool { return g.left.Accept[at.state] })
	rightFinal := where(func(at pair) bool { return g.right.Accepting(at.config) })
	for g.meter.OK() {
		// Find where Spoiler can keep off the right-hand final states, and visit the left-hand ones for ever.
		trap := g.without(won, duplicator, rightFinal)
		for g.meter.OK() {
			stuck := g.without(trap, spoiler, leftFinal)
			if !slices.Contains(stuck, true) {
				break
			}
			trap = g.without(trap, duplicator, stuck)
		}
		if !slices.Contains(trap, true) {
			break
		}
		won = g.without(won, spoiler, trap)
	}
	return won
}
