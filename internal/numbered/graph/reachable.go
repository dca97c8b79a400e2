package graph

import "slices"

// Reachable marks the sources, and the nodes that a path leads to from them.
func Reachable(next [][]int, sources []int) []bool {
	reached := make([]bool, len(next))
	for todo := slices.Clone(sources); len(todo) > 0; todo = todo[1:] {
		if v := todo[0]; !reached[v] {
			reached[v] = true
			todo = append(todo, next[v]...)
		}
	}
	return reached
}
