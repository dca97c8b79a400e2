// Package merge looks for small DFAs by merging the states of a prefix tree of
// labelled words, in the red-blue framework of Lang, Pearlmutter and Price.
//
// Red nodes are the states of the DFA to be. Their other children are blue, and each
// is the root of a tree. A decision either merges a blue node into a red one, or
// promotes it to red. At all times the graph is a DFA that is right on every word.
//
// Effort is counted in steps: a step folds one node into another, in some 30 ns.
package merge

import (
	"slices"

	"github.com/barsat/barsat/automata"
	"github.com/barsat/barsat/learn/infer/internal/labelled"
)

// An id is a node's index.
type id = int32

const (
	none id = 0
	root id = 1
)

// The labels of nodes.
const (
	unlabelled int32 = iota
	accepting
	rejecting
)

// hopsPerStep is how many moves along a list of siblings cost as much as a step.
const hopsPerStep = 4

// A node stands also for the transition into it. Siblings are sorted by letter.
type node struct {
	letter         int32
	child, sibling id
	target         id // where the transition leads: here, or to the red node that this was merged into
	label          int32
	weight         int32 // the words that take the transition
	redAt          int32 // one more than its index among the red nodes, or 0
}

// A Tree is a prefix tree, with the decisions made so far.
type Tree struct {
	nodes []node
	red   []id
	trail []change // to undo decisions
	hops  int64    // the effort so far

	pending []pair // kept for its memory
}

// A change has the value that a field had.
type change struct {
	field *int32
	old   int32
}

type pair struct{ into, from id }

// NewTree returns the prefix tree of words that do not contradict each other. It sorts them.
//
// With sink set, transitions that no yes takes are left to a rejecting sink. That costs
// a state, but accepts few words that were never seen, such as other renamings of a no.
func NewTree(words []labelled.Word, sink bool) *Tree {
	slices.SortFunc(words, func(a, b labelled.Word) int { return slices.Compare(a.Letters, b.Letters) })
	t := &Tree{nodes: make([]node, root+1, countNodes(words)), red: []id{root}}
	t.nodes[root] = node{target: root, redAt: 1}
	path := []id{root}
	var previous []int32
	for _, w := range words {
		path = t.extend(path, commonPrefix(previous, w.Letters), w.Letters)
		previous = w.Letters
		end := &t.nodes[path[len(path)-1]]
		end.label = rejecting
		if w.Yes {
			end.label = accepting
		}
		if w.Yes || !sink {
			for _, v := range path {
				t.nodes[v].weight++
			}
		}
		t.hops += hopsPerStep * int64(len(path))
	}
	return t
}

func countNodes(sorted []labelled.Word) int {
	count := int(root) + 1
	var previous []int32
	for _, w := range sorted {
		count += len(w.Letters) - commonPrefix(previous, w.Letters)
		previous = w.Letters
	}
	return count
}

func commonPrefix(a, b []int32) int {
	n := 0
	for n < len(a) && n < len(b) && a[n] == b[n] {
		n++
	}
	return n
}

// extend turns the path of the previous word into that of the next, which shares so many letters.
func (t *Tree) extend(path []id, shared int, letters []int32) []id {
	link := &t.nodes[path[shared]].child
	if shared+1 < len(path) {
		link = &t.nodes[path[shared+1]].sibling
	}
	path = path[:shared+1]
	for _, letter := range letters[shared:] {
		v := id(len(t.nodes))
		*link = v
		t.nodes = append(t.nodes, node{letter: letter, target: v})
		link = &t.nodes[v].child
		path = append(path, v)
	}
	return path
}

// Effort returns the steps taken so far.
func (t *Tree) Effort() int64 { return t.hops / hopsPerStep }

// blue returns the blue nodes that need a decision, in the order of their parents.
func (t *Tree) blue(buffer []id) []id {
	blue := buffer[:0]
	for _, q := range t.red {
		for v := t.nodes[q].child; v != none; v = t.nodes[v].sibling {
			t.hops++
			n := &t.nodes[v]
			if n.target == v && n.redAt == 0 && n.weight > 0 {
				blue = append(blue, v)
			}
		}
	}
	return blue
}

// heavierFirst orders nodes by the words that pass through them.
func (t *Tree) heavierFirst(u, v id) int {
	if t.nodes[u].weight == t.nodes[v].weight {
		return int(u - v)
	}
	return int(t.nodes[v].weight - t.nodes[u].weight)
}

// heaviest returns at most so many of some nodes, the heaviest first.
func (t *Tree) heaviest(nodes []id, count int) []id {
	top := make([]id, 0, min(count, len(nodes))+1)
	for _, v := range nodes {
		t.hops++
		if len(top) == count && t.heavierFirst(v, top[count-1]) > 0 {
			continue
		}
		i, _ := slices.BinarySearchFunc(top, v, t.heavierFirst)
		top = slices.Insert(top, i, v)
		top = top[:min(len(top), count)]
	}
	return top
}

// table returns the DFA as it stands, with the trees that are left. A missing transition rejects.
func (t *Tree) table() automata.Table {
	table := automata.Table{Start: []int{0}}
	number := make([]int32, len(t.nodes)) // one more than the state
	number[root] = 1
	order := []id{root}
	for q := 0; q < len(order); q++ {
		if t.nodes[order[q]].label == accepting {
			table.Accept = append(table.Accept, q)
		}
		for v := t.nodes[order[q]].child; v != none; v = t.nodes[v].sibling {
			n := &t.nodes[v]
			if n.weight == 0 {
				continue
			}
			if number[n.target] == 0 {
				order = append(order, n.target)
				number[n.target] = int32(len(order))
			}
			table.Rules = append(table.Rules, automata.Rule{From: q, Label: int(n.letter), To: []int{int(number[n.target]) - 1}})
		}
	}
	table.States = len(order)
	return table
}
