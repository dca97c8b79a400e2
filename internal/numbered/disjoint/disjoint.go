// Package disjoint is a union-find structure.
package disjoint

// Sets partitions the numbers from 0. The zero Sets has none.
type Sets[N int | int32] struct{ parent []N }

// Add adds n numbers, each in a set of its own, and returns the first.
func (s *Sets[N]) Add(n int) N {
	first := N(len(s.parent))
	for i := range n {
		s.parent = append(s.parent, first+N(i))
	}
	return first
}

// Find returns the least number in the set of x.
func (s *Sets[N]) Find(x N) N {
	for s.parent[x] != x {
		s.parent[x] = s.parent[s.parent[x]]
		x = s.parent[x]
	}
	return x
}

// Join makes one set of those of x and y.
func (s *Sets[N]) Join(x, y N) {
	x, y = s.Find(x), s.Find(y)
	s.parent[max(x, y)] = min(x, y)
}
