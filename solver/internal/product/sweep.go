package product

import (
	"slices"

	"github.com/barsat/barsat/internal/step2/problem"
)

// trailLength is how many links a sweep remembers before it sets a checkpoint. Tests lower it.
var trailLength = 1 << 21

// rewardedPasses is how many times over a sweep may read the input and still count as making progress.
const rewardedPasses = 8

// An edge of a wide layer costs more: it misses the cache, and takes much memory.
const stepsPerEdge, stepsPerWideEdge, wideLayer = 3, 40, 1 << 14

// A node is a config that a sweep has reached. A sweep starts from up to 64
// sources at once, each with its own bit.
type node struct {
	config config
	from   uint64 // the sources that reach it
	seen   uint64 // those that do so through a final state
}

// A link says how a node was reached: by which edge, from which node of the layer before.
type link struct{ parent, edge int32 }

// A checkpoint is a layer that was kept.
type checkpoint struct {
	place int
	layer []node
}

// A sweep follows all runs along a word, one layer of nodes for each place. To
// find a path again it keeps the links since the last checkpoint, and works
// out earlier ones anew, so a long word takes little memory.
type sweep struct {
	*search
	layer, next []node
	index       []int32 // open addressing into next; one more than the position, or 0
	trail       []link
	layers      []int32 // where each layer starts in trail
	checkpoints []checkpoint
}

func (s *search) word() (*problem.Path, error) {
	w, err := s.sweep(s.starts(), 0, s.Stop)
	if err != nil {
		return nil, err
	}
	end := slices.IndexFunc(w.layer, func(n node) bool { return s.MayBeIn(s.Stop, s.configs.state(n.config)) })
	if end < 0 {
		return nil, nil
	}
	s.keepTurn()
	edges, err := w.trace(nil, end)
	if err != nil {
		return nil, err
	}
	return s.PathOf(edges), nil
}

// keepTurn lets a search that has its answer trace it with no pause.
func (s *search) keepTurn() { s.meter.Reward(s.meter.Spent(), s.meter.Spent()) }

func (s *search) starts() []node {
	layer := make([]node, len(s.H.Start))
	for i, q := range s.H.Start {
		layer[i] = node{config: s.start(q), from: 1}
	}
	return layer
}

// sweep reads the places from one up to another.
func (s *search) sweep(layer []node, from, to int) (*sweep, error) {
	w := &sweep{search: s, checkpoints: []checkpoint{{from, layer}}, layer: slices.Clone(layer)}
	kept := 0
	for place := from; place < to && len(w.layer) > 0; place++ {
		if len(w.trail) > trailLength {
			kept += len(w.layer)
			if kept > nodesPerState*s.MaxStates+len(s.Places) {
				return nil, s.tooMany(place, memoryFull)
			}
			w.checkpoints = append(w.checkpoints, checkpoint{place, slices.Clone(w.layer)})
			w.trail, w.layers = w.trail[:0], w.layers[:0]
		}
		if err := w.advance(place); err != nil {
			return nil, err
		}
	}
	return w, nil
}

// advance replaces the layer before a place with the one after it.
func (w *sweep) advance(place int) error {
	at, before := w.site(place), w.meter.Spent()
	w.next = w.next[:0]
	w.layers = append(w.layers, int32(len(w.trail)))
	w.reindex(2 * len(w.layer))
	edgeCost := stepsPerEdge
	if len(w.layer) > wideLayer {
		edgeCost = stepsPerWideEdge
	}
	for i, n := range w.layer {
		q := w.configs.state(n.config)
		if !w.MayBeIn(place, q) {
			continue
		}
		if w.H.Final[q] {
			n.seen = n.from
		}
		edge, end := w.choices(at, n.config)
		w.configs.work += edgeCost * int(end-edge)
		for ; edge < end; edge++ {
			e := &w.H.Edges[edge]
			if below, ok := w.after(at, n.config, e.Name); ok {
				w.add(node{w.configs.inState(below, e.To), n.from, n.seen}, link{int32(i), edge})
			}
		}
		if len(w.next) > w.MaxStates {
			return w.tooMany(place, "")
		}
		w.Nodes++
		if w.Nodes%nodesPerCheck == 0 {
			if err := w.check(place); err != nil {
				return err
			}
		}
	}
	w.layer, w.next = w.next, w.layer
	if len(w.layer) > 0 {
		w.Reached = max(w.Reached, place+1)
	}
	w.swept++
	w.expect(place, w.meter.Spent()-before)
	if w.swept <= rewardedPasses*len(w.Places) {
		w.meter.Reward(sweepStepsPerPlace, reserve(w.swept))
	}
	return nil
}

// expect asks for longer turns if the rest of the places, at the cost of the last, are within reach.
func (w *sweep) expect(place int, cost int64) {
	const reach = 8 // times the steps so far
	if w.swept <= rewardedPasses*len(w.Places) && cost*int64(len(w.Places)-place) <= reach*w.meter.Spent() {
		w.meter.Expect(2 * cost)
	}
}

func (w *sweep) add(n node, how link) {
	i := w.position(n.config)
	if *i == 0 {
		w.next = append(w.next, n)
		w.trail = append(w.trail, how)
		*i = int32(len(w.next))
		if 2*len(w.next) > len(w.index) {
			w.reindex(2 * len(w.next))
		}
		return
	}
	old := &w.next[*i-1]
	if old.seen == 0 && n.seen != 0 { // so a traced path passes a final state if any does
		w.trail[w.layers[len(w.layers)-1]+*i-1] = how
	}
	old.from |= n.from
	old.seen |= n.seen
}

func (w *sweep) position(c config) *int32 {
	mask := uint32(len(w.index) - 1)
	for i := c.hash() & mask; ; i = (i + 1) & mask {
		j := &w.index[i]
		if *j == 0 || w.next[*j-1].config == c {
			return j
		}
	}
}

// reindex makes room for so many nodes.
func (w *sweep) reindex(nodes int) {
	size := 8
	for size < 2*nodes {
		size *= 2
	}
	w.index = append(w.index[:0], make([]int32, size)...)
	for i, n := range w.next {
		*w.position(n.config) = int32(i + 1)
	}
}

// trace appends the edges of a path to node i of the last layer. It uses the sweep up.
func (w *sweep) trace(path []int32, i int) ([]int32, error) {
	start := len(path)
	for c := len(w.checkpoints) - 1; ; c-- {
		for _, layer := range slices.Backward(w.layers) {
			how := w.trail[int(layer)+i]
			path = append(path, how.edge)
			i = int(how.parent)
		}
		if c == 0 {
			slices.Reverse(path[start:])
			return path, nil
		}
		before := w.checkpoints[c-1]
		w.layer = before.layer
		w.trail, w.layers = w.trail[:0], w.layers[:0]
		for place := before.place; place < w.checkpoints[c].place; place++ {
			if err := w.advance(place); err != nil {
				return nil, err
			}
		}
	}
}
