package inclusion

import (
	"math"
	"slices"

	"github.com/barsat/barsat/internal/limits/quota"
	"github.com/barsat/barsat/internal/numbered/tuple"
)

// safra determinises the closure on the fly, by Safra's trees with Piterman's
// numbering. The nodes of a tree are numbered by age, and each configuration
// belongs to the deepest node that has it.
//
// A tree is stored as two numbers for each node: its parent, and its own set.
type safra struct {
	*product
	trees   *tuple.Table
	steps   map[uint64]safraStep // by tree and move
	nodes   []safraNode
	claimed map[int32]struct{}
}

// A safraStep has the priority 2i if node i dies, and 2i+1 if all its runs have
// passed a final state; the least counts. A run accepts if the least priority
// that comes for ever is odd.
type safraStep struct{ tree, priority int32 }

// uneventful is the priority of a step in which neither happens. It is even.
const uneventful = math.MaxInt32 - 1

type safraNode struct {
	parent, number int32
	own            []int32
	children       []int32
	alive          bool // whether it or a descendant has a configuration
}

func newSafra(p *product) *safra {
	return &safra{product: p, trees: tuple.NewTable(p.meter), steps: map[uint64]safraStep{}, claimed: map[int32]struct{}{}}
}

// root returns the tree of one node.
func (s *safra) root(set int32) int32 {
	tree, _ := s.trees.Add([]int32{none, set})
	return tree
}

// provedTree is like proved, for all configurations of a tree.
func (s *safra) provedTree(state, tree int32) bool {
	numbers := s.trees.At(tree)
	for i := 1; i < len(numbers); i += 2 {
		if s.proved(state, numbers[i]) {
			return true
		}
	}
	return false
}

// next returns the step from a tree when the left-hand machine takes a rule.
func (s *safra) next(tree, rule int32) safraStep {
	key := tuple.Pair(tree, s.move(rule))
	step, ok := s.steps[key]
	if !ok {
		s.advance(s.trees.At(tree), rule)
		step = s.normalize()
		s.steps[key] = step
		s.meter.Alloc(quota.MapEntry)
	}
	return step
}

// advance moves all runs on. Where they meet, the oldest and deepest node keeps the
// configuration, and those in a final state go to a new child.
func (s *safra) advance(tree []int32, rule int32) {
	s.nodes = s.nodes[:0]
	for i := 0; i < len(tree); i += 2 {
		s.addNode(tree[i], nil)
	}
	clear(s.claimed)
	for _, n := range s.postorder() {
		var final []int32
		successors := s.sets.At(s.post(tree[2*n+1], rule))
		s.meter.Work(quota.Lookup * (2 + len(successors)))
		for _, c := range successors {
			if _, taken := s.claimed[c]; taken {
				continue
			}
			s.claimed[c] = struct{}{}
			if s.right.Accepting(c) {
				final = append(final, c)
			} else {
				s.nodes[n].own = append(s.nodes[n].own, c)
			}
		}
		if final != nil {
			s.addNode(n, final)
		}
	}
}

func (s *safra) addNode(parent int32, own []int32) {
	if parent != none {
		s.nodes[parent].children = append(s.nodes[parent].children, int32(len(s.nodes)))
	}
	s.nodes = append(s.nodes, safraNode{parent: parent, own: own})
}

// postorder lists the nodes, children first and the oldest of them first.
func (s *safra) postorder() []int32 {
	var order []int32
	var stack []int32
	if len(s.nodes) > 0 {
		stack = append(stack, 0)
	}
	for len(stack) > 0 {
		n := stack[len(stack)-1]
		order = append(order, n)
		stack = append(stack[:len(stack)-1], s.nodes[n].children...)
	}
	slices.Reverse(order)
	return order
}

// normalize drops the dead nodes, and lets a node with no configuration of its own
// take back those of its descendants.
func (s *safra) normalize() safraStep {
	for i, n := range slices.Backward(s.nodes) {
		s.nodes[i].alive = n.alive || len(n.own) > 0
		if s.nodes[i].alive && n.parent != none {
			s.nodes[n.parent].alive = true
		}
	}
	priority := int32(uneventful)
	var kept []safraNode
	var absorbs []bool // for each kept node
	for i := range s.nodes {
		n := &s.nodes[i]
		parent := int32(none)
		if n.alive && n.parent != none {
			parent = s.nodes[n.parent].number
		}
		switch {
		case !n.alive:
			priority = min(priority, int32(2*i))
		case parent != none && absorbs[parent]:
			n.number = parent
			kept[parent].own = append(kept[parent].own, n.own...)
		default:
			if len(n.own) == 0 {
				priority = min(priority, int32(2*i+1))
			}
			n.number = int32(len(kept))
			absorbs = append(absorbs, len(n.own) == 0)
			kept = append(kept, safraNode{parent: parent, own: n.own})
		}
	}
	var numbers []int32
	for _, n := range kept {
		numbers = append(numbers, n.parent, s.sets.number(n.own))
	}
	tree, _ := s.trees.Add(numbers)
	return safraStep{tree, priority}
}
