package dot

import "slices"

// LayoutSize estimates the hidden nodes that Graphviz's dot adds to g: an edge gets
// one for its label, and two for each rank that it crosses. The time of a layout
// follows that number, and hardly the number of visible nodes.
//
// Like dot, it turns round the edges that close a cycle in a depth-first search. It
// then ranks each node by the longest path to it, where dot would shorten some edges.
func (g *Graph) LayoutSize() int {
	next := make([][]int32, len(g.Nodes))
	for _, e := range g.Edges {
		next[e.Tail] = append(next[e.Tail], e.Head)
	}
	order := reversePostorder(next)
	position := make([]int, len(order))
	for i, n := range order {
		position[n] = i
	}
	rank := make([]int, len(order))
	for _, tail := range order {
		for _, head := range next[tail] {
			if position[head] > position[tail] {
				rank[head] = max(rank[head], rank[tail]+1)
			}
		}
	}
	size := 0
	for _, e := range g.Edges {
		span := max(rank[e.Head]-rank[e.Tail], rank[e.Tail]-rank[e.Head])
		size += max(0, 2*span-1)
	}
	return size
}

// reversePostorder orders the nodes so that only edges that close a cycle lead back.
func reversePostorder(next [][]int32) []int32 {
	var postorder, path []int32
	entered := make([]bool, len(next))
	followed := make([]int, len(next)) // how many edges of each node
	enter := func(n int32) {
		if !entered[n] {
			entered[n] = true
			path = append(path, n)
		}
	}
	for root := range next {
		enter(int32(root))
		for len(path) > 0 {
			n := path[len(path)-1]
			if followed[n] == len(next[n]) {
				postorder = append(postorder, n)
				path = path[:len(path)-1]
				continue
			}
			enter(next[n][followed[n]])
			followed[n]++
		}
	}
	slices.Reverse(postorder)
	return postorder
}
