package tree

import (
	"encoding/binary"
	"slices"
)

// A Time orders the moments at which nodes were revealed.
type Time int32

// A Tree is an observation tree.
//
// A node is hidden until it is revealed. Answers from a journal, or from tests
// played ahead by other jobs, stay hidden until the learner asks for them, so
// that the model depends on neither.
type Tree struct {
	Root  *Node
	now   Time
	steps map[string]*Step // so that equal steps share their memory
	key   []byte
}

// A Node is a trace.
type Node struct {
	*Step          // the last step; nil at the root
	Parent   *Node // nil at the root
	Count    Value // the number of its values, with the constants
	Depth    int32
	changed  Time    // when a node was last revealed in its subtree; 0 while it is hidden
	revealed int32   // how many of the children are
	children []*Node // the revealed ones first, in that order

	// Confirmed says that the system has given this output more than once.
	Confirmed bool
	// Shuffled says that the output was first given for values in shuffled order.
	Shuffled bool
}

// New returns the tree of the empty trace.
func New(constants int) *Tree {
	return &Tree{Root: &Node{Count: Value(constants), changed: 1}, now: 1, steps: map[string]*Step{}}
}

// Now returns the time at which a node was last revealed.
func (t *Tree) Now() Time { return t.now }

// Add returns the child of n for a step's input, and whether it was there
// already, perhaps with another output. A new child is hidden.
func (t *Tree) Add(n *Node, s Step) (child *Node, known bool) {
	if child := find(n.children, s.In); child != nil {
		return child, true
	}
	child = &Node{Step: t.intern(s), Parent: n, Count: s.Count(n.Count), Depth: n.Depth + 1}
	n.children = append(n.children, child)
	return child, false
}

func (t *Tree) intern(s Step) *Step {
	t.key = t.key[:0]
	for _, a := range [...]Action{s.In, s.Out} {
		t.key = binary.AppendUvarint(t.key, uint64(a.Name))
		t.key = binary.AppendUvarint(t.key, uint64(len(a.Values)))
		for _, v := range a.Values {
			t.key = binary.AppendUvarint(t.key, uint64(v))
		}
	}
	shared := t.steps[string(t.key)]
	if shared == nil {
		shared = &Step{Action{s.In.Name, slices.Clone(s.In.Values)}, Action{s.Out.Name, slices.Clone(s.Out.Values)}}
		t.steps[string(t.key)] = shared
	}
	return shared
}

// Remove takes a hidden node out of the tree, with all below it.
func (t *Tree) Remove(n *Node) {
	n.Parent.children = slices.DeleteFunc(n.Parent.children, func(child *Node) bool { return child == n })
}

// Reveal makes a node and its ancestors visible.
func (t *Tree) Reveal(n *Node) {
	if !n.Hidden() {
		return
	}
	t.now++
	for ; n != nil; n = n.Parent {
		if n.Hidden() {
			siblings := n.Parent.children[n.Parent.revealed:]
			i := slices.Index(siblings, n)
			siblings[0], siblings[i] = siblings[i], siblings[0]
			n.Parent.revealed++
		}
		n.changed = t.now
	}
}

// HideAll hides each node but the root again.
func (t *Tree) HideAll() {
	for todo := []*Node{t.Root}; len(todo) > 0; todo = todo[1:] {
		n := todo[0]
		todo = append(todo, n.Children()...)
		n.changed = 0
		n.revealed = 0
	}
	t.Root.changed = t.now
}

// Hidden reports whether n is yet to be revealed.
func (n *Node) Hidden() bool { return n.changed == 0 }

// Children returns the revealed children of n.
func (n *Node) Children() []*Node { return n.children[:n.revealed] }

// Child returns the revealed child of n for an input, or nil.
func (n *Node) Child(input Action) *Node { return find(n.Children(), input) }

func find(nodes []*Node, input Action) *Node {
	for _, n := range nodes {
		if n.In.Equal(input) {
			return n
		}
	}
	return nil
}

// Silent reports whether the system said nothing to the last input of n.
func (n *Node) Silent() bool { return n.Step != nil && n.Out.Name == Silence }

// Extends reports whether n is the other node or one below it.
func (n *Node) Extends(other *Node) bool {
	for n.Depth > other.Depth {
		n = n.Parent
	}
	return n == other
}

// First returns the step in which a value of n's trace first occurs. It must be no constant.
func (n *Node) First(v Value) Step {
	for n.Parent.Count > v {
		n = n.Parent
	}
	return *n.Step
}

// Suffix returns the steps that lead from an ancestor to n.
func (n *Node) Suffix(ancestor *Node) []Step {
	steps := make([]Step, n.Depth-ancestor.Depth)
	for i := len(steps) - 1; i >= 0; i-- {
		steps[i] = *n.Step
		n = n.Parent
	}
	return steps
}
