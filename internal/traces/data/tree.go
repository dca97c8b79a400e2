package data

import (
	"slices"

	"github.com/barsat/barsat/internal/limits/quota"
	"github.com/barsat/barsat/internal/numbered/closure"
	"github.com/barsat/barsat/internal/numbered/tuple"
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
		letters = m.letters(letters, label, n.value, n.mayBind)
		buf = buf[:0]
		for _, l := range letters {
			buf = climber.Post(buf, l, children)
		}
		// A name that nothing above can bind is free, and must stand for itself.
		buf = slices.DeleteFunc(tuple.Set(buf), func(id int32) bool {
			holder := climber.At(id).Holder(n.value)
			return !n.covered && holder != none && holder != n.value
		})
		for _, set := range children {
			meter.Alloc(-numberBytes * len(set))
		}
		meter.Alloc(numberBytes * len(buf))
		meter.States(len(buf))
		if !meter.Work(stepWork) {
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
	nodes := make([]node, x.Len())
	spans := make([]span, len(m.vocabulary.Names()))
	number := map[string]int32{}
	for p, l := range x.All() {
		value, ok := number[l.Name]
		if !ok {
			value = m.vocabulary.Number(l.Name)
			if value == none {
				value = int32(len(spans))
				spans = append(spans, span{})
			}
			number[l.Name] = value
			spans[value].first = int32(p)
		}
		nodes[p].value = value
		spans[value].last = int32(p)
	}
	for p := range nodes {
		n := &nodes[p]
		end := int32(x.End(p))
		s := &spans[n.value]
		n.mayBind = m.freshness == Local || s.first == int32(p) && s.last < end
		n.covered = s.scope > int32(p)
		if n.mayBind && !n.covered {
			s.scope = end
		}
	}
	return nodes
}
