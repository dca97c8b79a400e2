package branch

import (
	"math"
	"slices"

	"github.com/barsat/barsat/internal/limits/quota"
	"github.com/barsat/barsat/internal/numbered/tuple"
	"github.com/barsat/barsat/internal/step2/problem"
)

const (
	// An anchor is judged by the first lookahead nodes of its order that have a choice
	// of names, among the first furthestLook. About anchors are tried.
	lookahead, furthestLook = 48, 192
	anchors, leastStride    = 128, 4
	// frontierScan is how many of the newest nodes of the frontier compete to be next.
	frontierScan  = 24
	stepsPerOffer = 12
)

// A layout is how the nodes and members of a space hang together.
type layout struct {
	*problem.Space
	states    [][]int32 // for each node
	parent    []int32   // for each node, or None; of a loop's first, the stem's last
	children  [][]child // for each node, those in the space
	conflicts [][]int32 // for each member, those that are live together with it
}

type child struct {
	node int32
	rank int
}

func newLayout(m *quota.Meter, s *problem.Space) (*layout, error) {
	if err := m.Spend(s.Moves + stepsPerClique*len(s.Nodes)); err != nil {
		return nil, err
	}
	l := &layout{Space: s, states: s.States(), parent: slices.Repeat([]int32{problem.None}, len(s.Nodes))}
	l.children = make([][]child, len(s.Nodes))
	for node := range s.Nodes {
		l.children[node] = childrenOf(s, node)
		for _, c := range l.children[node] {
			if l.parent[c.node] == problem.None {
				l.parent[c.node] = int32(node)
			}
		}
	}
	l.conflicts = make([][]int32, len(s.Members))
	var err error
	s.Conflicts(func(member, other int32) bool {
		l.conflicts[member] = append(l.conflicts[member], other)
		l.conflicts[other] = append(l.conflicts[other], member)
		err = m.Spend(stepsPerCell)
		return err == nil
	})
	for member, others := range l.conflicts { // each window repeats those that are live into it
		l.conflicts[member] = tuple.Set(others)
	}
	return l, err
}

func childrenOf(s *problem.Space, node int) []child {
	var children []child
	for rank, next := range s.P.Next(s.Nodes[node].Place) {
		c := s.NodeAt(next)
		if c != problem.None {
			children = append(children, child{int32(c), rank})
		}
	}
	return children
}

// An order grows a region of nodes from an anchor. It takes next the neighbour
// that is expected to have the fewest moves, given what the region has chosen.
type order struct {
	*layout
	taken    []bool // for each node
	hasState []bool // for each node
	hasName  []bool // for each member
	frontier []int32
	touched  []int32 // the nodes taken, in order
	rest     int32   // all nodes before it are taken
}

func newOrder(l *layout) *order {
	return &order{layout: l, taken: make([]bool, len(l.Nodes)), hasState: make([]bool, len(l.Nodes)), hasName: make([]bool, len(l.Members))}
}

// restart forgets all nodes, and starts from an anchor.
func (o *order) restart(anchor int32) {
	for _, node := range o.touched {
		o.taken[node], o.hasState[node], o.hasName[o.Nodes[node].Member] = false, false, false
		for _, c := range o.children[node] {
			o.hasState[c.node] = false
		}
	}
	o.touched = o.touched[:0]
	o.frontier = append(o.frontier[:0], anchor)
	o.rest = 0
}

// expected returns how many moves of a node would fit, were the earlier choices random.
func (o *order) expected(node int32) float64 {
	n := &o.Nodes[node]
	moves := float64(len(n.Moves))
	if o.hasState[node] {
		moves /= float64(max(len(o.states[node]), 1))
	}
	for _, c := range o.children[node] {
		if o.hasState[c.node] {
			moves /= float64(max(len(o.states[c.node]), 1))
		}
	}
	names := max(len(o.Members[n.Member].Names), 1)
	if o.hasName[n.Member] {
		return moves / float64(names)
	}
	free := names
	for _, other := range o.conflicts[n.Member][:min(len(o.conflicts[n.Member]), mostNames)] {
		if o.hasName[other] && free > 1 {
			free--
		}
	}
	return moves * float64(free) / float64(names)
}

// peek returns the node to take next and its expected moves, or None after the last.
func (o *order) peek() (node int32, moves float64) {
	o.frontier = slices.DeleteFunc(o.frontier, func(node int32) bool { return o.taken[node] })
	for len(o.frontier) == 0 {
		if int(o.rest) == len(o.Nodes) {
			return problem.None, 0
		}
		if !o.taken[o.rest] {
			o.frontier = append(o.frontier, o.rest)
		}
		o.rest++
	}
	moves = math.Inf(1)
	for _, offered := range o.frontier[max(0, len(o.frontier)-frontierScan):] {
		expected := o.expected(offered)
		if expected < moves {
			node, moves = offered, expected
		}
	}
	return node, moves
}

func (o *order) take(node int32) {
	o.taken[node], o.hasState[node], o.hasName[o.Nodes[node].Member] = true, true, true
	o.touched = append(o.touched, node)
	if o.parent[node] != problem.None {
		o.frontier = append(o.frontier, o.parent[node])
	}
	for _, c := range o.children[node] {
		o.hasState[c.node] = true
		o.frontier = append(o.frontier, c.node)
	}
}

// work returns the steps of the last peek.
func (o *order) work() int { return len(o.frontier) + stepsPerOffer*min(len(o.frontier), frontierScan) }

// bestAnchor returns the node from which a search is expected to visit the fewest
// partial runs, and their number.
func (o *order) bestAnchor(m *quota.Meter) (int32, float64, error) {
	// From a node whose name is given, the way looks easy until it meets the real choices.
	var candidates []int32
	for node := range int32(len(o.Nodes)) {
		if o.hasChoice(node) {
			candidates = append(candidates, node)
		}
	}
	best, least := int32(0), math.Inf(1)
	for i := 0; i < len(candidates); i += max(leastStride, len(candidates)/anchors) {
		runs, err := o.estimate(m, candidates[i], least)
		if err != nil {
			return 0, 0, err
		}
		if runs < least {
			best, least = candidates[i], runs
		}
	}
	return best, least, nil
}

func (o *order) hasChoice(node int32) bool { return len(o.Members[o.Nodes[node].Member].Names) > 1 }

// estimate returns the partial runs on the first nodes from an anchor. It stops counting at a bound.
func (o *order) estimate(m *quota.Meter, anchor int32, bound float64) (float64, error) {
	o.restart(anchor)
	runs, total := 1.0, 0.0
	for choices := 0; choices < lookahead && len(o.touched) < furthestLook && total < bound; {
		node, moves := o.peek()
		if node == problem.None {
			break
		}
		runs *= moves
		total += runs
		if o.hasChoice(node) {
			choices++
		}
		o.take(node)
		if err := m.Spend(o.work()); err != nil {
			return 0, err
		}
	}
	return total, nil
}
