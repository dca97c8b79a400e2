package data

import (
	"slices"

	"github.com/barsat/barsat/internal/closure"
	"github.com/barsat/barsat/internal/quota"
	"github.com/barsat/barsat/internal/tuple"
	"github.com/barsat/barsat/nf"
)

// A node says what may become of the name at a place of a tree.
type node struct {
	value   int32
	mayBind bool
	covered bool // whether an ancestor may bind it
}

// acceptsTree works from the leaves up. In reverse preorder, the sets at a node's
// children are on top of the stack, the first child's uppermost.
func (m *Model) acceptsTree(x nf.Input, meter *quota.Meter) (bool, error) {
	climber := closure.NewClimber(m.machine, meter)
	var stack [][]int32
	var letters []closure.Letter
	var buf []int32
	for p, n := range slices.Backward(m.nodes(x)) {
		label := x.At(p)
		children := stack[len(stack)-label.Arity:]
		slices.Reverse(children)
		buf, letters = buf[:0], m.letters(letters, label, n.value, n.mayBind)
		for _, l := range letters {
			buf = climber.Post(buf, l, children)
		}
		// A name that nothing above can bind is free, and must stand for itself.
		buf = slices.DeleteFunc(tuple.Set(buf), func(id int32) bool {
			holder := climber.At(id).Holder(n.value)
			return !n.covered && holder != none && holder != n.value
		})
		for _, set := range children {
			meter.Alloc(-4 * len(set))
		}
		meter.Alloc(4 * len(buf))
		if meter.States(len(buf)); !meter.Work(8) {
			return false, stoppedAt(meter.Err(), x.Len()-1-p)
		}
		if len(buf) == 0 {
			return false, nil
		}
		stack = append(stack[:len(stack)-label.Arity], slices.Clone(buf))
	}
	return slices.ContainsFunc(stack[0], climber.Accepting), nil
}

// nodes numbers the names of a tree, those of the automaton as it does. In a clean
// tree, a name's only binder is above all its other places.
func (m *Model) nodes(x nf.Input) []node {
	type span struct{ first, last, scope int32 } // scope is the End of the outermost binder so far
	nodes, spans := make([]node, x.Len()), make([]span, len(m.vocabulary.Names()))
	number := map[string]int32{}
	for p, l := range x.All() {
		value, ok := number[l.Name]
		if !ok {
			if value = m.vocabulary.Number(l.Name); value == none {
				value, spans = int32(len(spans)), append(spans, span{})
			}
			number[l.Name], spans[value].first = value, int32(p)
		}
		nodes[p].value, spans[value].last = value, int32(p)
	}
	for p := range nodes {
		n, end := &nodes[p], int32(x.End(p))
		s := &spans[n.value]
		n.mayBind = m.freshness == Local || s.first == int32(p) && s.last < end
		if n.covered = s.scope > int32(p); n.mayBind && !n.covered {
			s.scope = end
		}
	}
	return nodes
}
