package equality

// A Partition is a set of disjoint classes of the numbers from 0. The zero
// Partition is empty.
type Partition struct{ parent []int32 }

// Add adds n numbers, each in a class of its own, and returns the first.
func (p *Partition) Add(n int) int32 {
	first := int32(len(p.parent))
	for i := range int32(n) {
		p.parent = append(p.parent, first+i)
	}
	return first
}

// Find returns the least number in the class of x.
func (p *Partition) Find(x int32) int32 {
	for p.parent[x] != x {
		p.parent[x] = p.parent[p.parent[x]]
		x = p.parent[x]
	}
	return x
}

// Join makes one class of those of x and y.
func (p *Partition) Join(x, y int32) {
	x, y = p.Find(x), p.Find(y)
	p.parent[max(x, y)] = min(x, y)
}
