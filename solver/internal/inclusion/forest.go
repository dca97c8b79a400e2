package inclusion

import (
	"slices"

	"github.com/barsat/barsat/internal/limits/quota"
	"github.com/barsat/barsat/internal/numbered/closure"
	"github.com/barsat/barsat/nf"
)

// A forest holds runs of a left-hand machine on trees. They share their subtrees.
type forest struct {
	left     *closure.Machine
	trees    []tree
	children []int32
}

type tree struct {
	rule     int32
	size     int32 // at most nf.MaxPlaces+1
	children int32 // where they start in forest.children
}

// sizeAbove returns the size of a tree with these children.
func (f *forest) sizeAbove(children []int32) int32 {
	size := int32(1)
	for _, child := range children {
		size = min(size+f.trees[child].size, nf.MaxPlaces+1)
	}
	return size
}

func (f *forest) add(rule int32, children []int32, meter *quota.Meter) int32 {
	const treeBytes = 32 // with its place in a search's own tables
	meter.Alloc(treeBytes + numberBytes*len(children))
	f.trees = append(f.trees, tree{rule, f.sizeAbove(children), int32(len(f.children))})
	f.children = append(f.children, children...)
	return int32(len(f.trees) - 1)
}

// unfold lists a tree's rules in preorder. There may be very many; it stops once
// they are too many for an input.
func (f *forest) unfold(id int32) *run {
	var rules []int32
	stack := []int32{id}
	for len(stack) > 0 && len(rules) <= nf.MaxPlaces {
		t := f.trees[stack[len(stack)-1]]
		stack = stack[:len(stack)-1]
		rules = append(rules, t.rule)
		arity := len(f.left.To(t.rule))
		for _, child := range slices.Backward(f.children[t.children:][:arity]) {
			stack = append(stack, child)
		}
	}
	return &run{of: f.left, rules: rules}
}
