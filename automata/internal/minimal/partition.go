package minimal

import "slices"

// A partition is a family of disjoint sets, each a range of one array.
type partition struct {
	elements, place, setOf []int32
	lo, hi, marked         []int32 // for each set; its marked elements come first
	touched                []int32
}

// newPartition groups elements by their given sets, which it goes on to change.
func newPartition(setOf []int32, sets int) *partition {
	p := &partition{
		elements: make([]int32, len(setOf)), place: make([]int32, len(setOf)), setOf: setOf,
		lo: make([]int32, sets+1), marked: make([]int32, sets),
	}
	for _, s := range setOf {
		p.lo[s+1]++
	}
	for s := range sets {
		p.lo[s+1] += p.lo[s]
	}
	p.lo = p.lo[:sets]
	p.hi = slices.Clone(p.lo)
	for e, s := range setOf {
		p.elements[p.hi[s]] = int32(e)
		p.place[e] = p.hi[s]
		p.hi[s]++
	}
	return p
}

func (p *partition) len() int { return len(p.lo) }

func (p *partition) members(set int) []int32 { return p.elements[p.lo[set]:p.hi[set]] }

// mark marks an element that is not yet marked.
func (p *partition) mark(e int32) {
	s := p.setOf[e]
	if p.marked[s] == 0 {
		p.touched = append(p.touched, s)
	}
	i, j := p.place[e], p.lo[s]+p.marked[s]
	other := p.elements[j]
	p.elements[i], p.elements[j] = other, e
	p.place[other], p.place[e] = i, j
	p.marked[s]++
}

// split parts the marked elements of each set from the rest. The smaller part is the new set.
func (p *partition) split() {
	for _, s := range p.touched {
		lo, mid, hi := p.lo[s], p.lo[s]+p.marked[s], p.hi[s]
		p.marked[s] = 0
		if mid == hi {
			continue
		}
		if mid-lo <= hi-mid {
			p.lo[s] = mid
			hi = mid
		} else {
			p.hi[s] = mid
			lo = mid
		}
		for _, e := range p.elements[lo:hi] {
			p.setOf[e] = int32(p.len())
		}
		p.lo = append(p.lo, lo)
		p.hi = append(p.hi, hi)
		p.marked = append(p.marked, 0)
	}
	p.touched = p.touched[:0]
}
