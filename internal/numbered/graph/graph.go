// Package graph finds the cycles that Büchi acceptance asks about. Nothing in
// it recurses, so graphs may be of any depth.
package graph

import "slices"

// Components numbers the strongly connected components of the graph in which
// next[v] lists the successors of v. No edge leads to a higher number.
func Components(next [][]int) []int {
	t := tarjan{next: next, component: make([]int, len(next)), low: make([]int, len(next))}
	for root := range next {
		if t.low[root] == unvisited {
			t.visit(root)
		}
		for len(t.calls) > 0 {
			t.step()
		}
	}
	return t.component
}

// tarjan is Tarjan's algorithm, with its own stack of calls.
type tarjan struct {
	next           [][]int
	component, low []int
	calls          []call
	open           []int // the visited vertices that have no component yet
	visited, done  int   // how many vertices, and how many components
}

type call struct{ v, edge, order int }

const (
	unvisited  = 0  // in low
	unassigned = -1 // in component
)

func (t *tarjan) visit(v int) {
	t.visited++
	t.low[v] = t.visited
	t.component[v] = unassigned
	t.calls = append(t.calls, call{v: v, order: t.visited})
	t.open = append(t.open, v)
}

// step goes on with the latest call, until it makes another or returns.
func (t *tarjan) step() {
	c := &t.calls[len(t.calls)-1]
	for ; c.edge < len(t.next[c.v]); c.edge++ {
		w := t.next[c.v][c.edge]
		if t.low[w] == unvisited {
			t.visit(w)
			return
		}
		if t.component[w] == unassigned {
			t.low[c.v] = min(t.low[c.v], t.low[w])
		}
	}
	if t.low[c.v] == c.order {
		for t.component[c.v] == unassigned {
			t.component[t.open[len(t.open)-1]] = t.done
			t.open = t.open[:len(t.open)-1]
		}
		t.done++
	}
	t.calls = t.calls[:len(t.calls)-1]
}

// Path returns a shortest path from one of the sources to the goal, with both
// ends, or nil if there is none.
func Path(next [][]int, sources []int, goal int) []int {
	const unseen, source = 0, -1
	parent := make([]int, len(next)) // one more than the vertex before
	queue := append([]int(nil), sources...)
	for _, v := range sources {
		parent[v] = source
	}
	for i := 0; i < len(queue) && parent[goal] == unseen; i++ {
		for _, w := range next[queue[i]] {
			if parent[w] == unseen {
				parent[w] = queue[i] + 1
				queue = append(queue, w)
			}
		}
	}
	if parent[goal] == unseen {
		return nil
	}
	path := []int{goal}
	for v := goal; parent[v] != source; {
		v = parent[v] - 1
		path = append(path, v)
	}
	slices.Reverse(path)
	return path
}
