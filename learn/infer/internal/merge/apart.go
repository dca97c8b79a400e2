package merge

import "slices"

// The most steps to look for a suffix that tells two nodes apart, and for a clique.
const (
	apartSteps  = 2000
	cliqueSteps = 10_000_000
)

// A Prefix is a node near the root of the tree.
type Prefix struct {
	Parent int // the index of an earlier prefix; the first prefix is the empty word, and has none
	Letter int32
	// Apart has the earlier prefixes that no DFA can send to the same state as this one,
	// since some suffix makes a yes of one and a no of the other.
	Apart []int
}

// Prefixes returns at most so many of the heaviest nodes, with the edges between them of
// Heule and Verwer's consistency graph. No decision must have been made.
func (t *Tree) Prefixes(count int) []Prefix {
	nodes := t.heaviestOfAll(count)
	parent := map[id]int{}
	prefixes := make([]Prefix, len(nodes))
	for i, v := range nodes {
		prefixes[i] = Prefix{Parent: parent[v], Letter: t.nodes[v].letter}
		for child := t.nodes[v].child; child != none; child = t.nodes[child].sibling {
			parent[child] = i
		}
		for j, earlier := range nodes[:i] {
			if t.apart(earlier, v) {
				prefixes[i].Apart = append(prefixes[i].Apart, j)
			}
		}
	}
	return prefixes
}

// clique returns the size of a set of nodes that are all apart, which it picks greedily
// among so many of the heaviest. No DFA has fewer states.
func (t *Tree) clique(candidates int) int {
	var clique []id
	limit := t.Effort() + cliqueSteps
	for _, v := range t.heaviestOfAll(candidates) {
		if t.Effort() > limit {
			break
		}
		if !slices.ContainsFunc(clique, func(member id) bool { return !t.apart(member, v) }) {
			clique = append(clique, v)
		}
	}
	return len(clique)
}

// heaviestOfAll returns at most so many nodes, the heaviest first, and so each after its parent.
func (t *Tree) heaviestOfAll(count int) []id {
	all := make([]id, 0, len(t.nodes))
	for v := root; int(v) < len(t.nodes); v++ {
		all = append(all, v)
	}
	return t.heaviest(all, count)
}

// apart reports whether it finds a suffix that has opposite labels after u and after v.
func (t *Tree) apart(u, v id) bool {
	t.pending = append(t.pending[:0], pair{u, v})
	limit := t.Effort() + apartSteps
	for i := 0; i < len(t.pending) && t.Effort() < limit; i++ {
		t.hops += hopsPerStep
		a, b := &t.nodes[t.pending[i].into], &t.nodes[t.pending[i].from]
		if a.label != b.label && a.label != unlabelled && b.label != unlabelled {
			return true
		}
		for u, v := a.child, b.child; u != none && v != none; t.hops++ {
			left, right := &t.nodes[u], &t.nodes[v]
			switch {
			case left.letter < right.letter:
				u = left.sibling
			case left.letter > right.letter:
				v = right.sibling
			default:
				t.pending = append(t.pending, pair{u, v})
				u = left.sibling
			}
		}
	}
	return false
}
