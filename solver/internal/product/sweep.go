package product

import (
	"slices"

	"github.com/barsat/barsat/internal/problem"
)

// trailLength is how many steps a sweep remembers before it sets a checkpoint.
var trailLength = 1 << 21

// A node is a config that a sweep has reached. A sweep starts from up to 64
// sources at once, each with its own bit.
type node struct {
	config
	from uint64 // the sources that reach it
	seen uint64 // those that do so through a final state
}

// A step says how a node was reached: by which edge, from which node of the layer before.
type step struct{ parent, edge int32 }

// A checkpoint is a layer that was kept.
type checkpoint struct {
	place int
	layer []node
}

// A sweep follows all runs along a word, one layer of nodes for each place. To
// find a path again it keeps the steps since the last checkpoint, and works
// out earlier ones anew, so a long word takes little memory.
type sweep struct {
	*search
	layer, next []node
	index       []int32 // open addressing into next; one more than the position, or 0
	trail       []step
	layers      []int32 // where each layer starts in trail
	checkpoints []checkpoint
}

func (s *search) word() (*problem.Witness, error) {
	w, err := s.sweep(s.starts(), 0, s.Stop)
	if err != nil {
		return nil, err
	}
	end := slices.IndexFunc(w.layer, func(n node) bool { return s.Ends(n.state) })
	if end < 0 {
		return nil, nil
	}
	path, err := w.trace(nil, end)
	if err != nil {
		return nil, err
	}
	return s.Witness(path, 0)
}

func (s *search) starts() []node {
	layer := make([]node, len(s.H.Start))
	for i, q := range s.H.Start {
		layer[i] = node{config: config{state: q}, from: 1}
	}
	return layer
}

// sweep reads the places from one up to another.
func (s *search) sweep(layer []node, from, to int) (*sweep, error) {
	w := &sweep{search: s, checkpoints: []checkpoint{{from, layer}}, layer: slices.Clone(layer)}
	kept := 0
	for place := from; place < to && len(w.layer) > 0; place++ {
		if len(w.trail) > trailLength {
			if kept += len(w.layer); kept > 4*s.MaxStates+len(s.Places) {
				return nil, s.tooMany(place, "the states at all places fill the memory allowed")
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
	at := w.move(place)
	w.next, w.layers = w.next[:0], append(w.layers, int32(len(w.trail)))
	w.reindex(2 * len(w.layer))
	for i, n := range w.layer {
		if w.H.Accepting(int(n.state)) {
			n.seen = n.from
		}
		for edge, end := w.choices(at, n.config); edge < end; edge++ {
			e := &w.H.Edges[edge]
			if below, ok := w.after(at, n.naming, e.Name); ok {
				w.add(node{config{e.To, below}, n.from, n.seen}, step{int32(i), edge})
			}
		}
		if len(w.next) > w.MaxStates {
			return w.tooMany(place, "")
		}
		if i%64 == 63 {
			if err := w.check(place); err != nil {
				return err
			}
		}
	}
	w.Nodes += len(w.layer)
	if w.layer, w.next = w.next, w.layer; len(w.layer) > 0 {
		w.Reached = max(w.Reached, place+1)
	}
	return w.check(place)
}

func (w *sweep) add(n node, how step) {
	i := w.position(n.config)
	if *i == 0 {
		w.next, w.trail = append(w.next, n), append(w.trail, how)
		if *i = int32(len(w.next)); 2*len(w.next) > len(w.index) {
			w.reindex(2 * len(w.next))
		}
		return
	}
	old := &w.next[*i-1]
	if old.seen == 0 && n.seen != 0 { // so a traced path passes a final state if any does
		w.trail[w.layers[len(w.layers)-1]+*i-1] = how
	}
	old.from, old.seen = old.from|n.from, old.seen|n.seen
}

func (w *sweep) position(c config) *int32 {
	mask := uint32(len(w.index) - 1)
	for i := c.hash() & mask; ; i = (i + 1) & mask {
		if j := &w.index[i]; *j == 0 || w.next[*j-1].config == c {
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
			path, i = append(path, how.edge), int(how.parent)
		}
		if c == 0 {
			slices.Reverse(path[start:])
			return path, nil
		}
		before := w.checkpoints[c-1]
		w.layer, w.trail, w.layers = before.layer, w.trail[:0], w.layers[:0]
		for place := before.place; place < w.checkpoints[c].place; place++ {
			if err := w.advance(place); err != nil {
				return nil, err
			}
		}
	}
}
