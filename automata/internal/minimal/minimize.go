package minimal

import (
	"slices"

	"github.com/barsat/barsat/internal/quota"
	"github.com/barsat/barsat/internal/tuple"
)

// Minimize merges the states that no context tells apart. The result means
// nothing if the meter fails.
func (d *Automaton) Minimize(meter *quota.Meter) *Automaton {
	small := &Automaton{steps: tuple.NewTable(meter)}
	if !meter.OK() {
		return small
	}
	blocks := d.refine(meter)
	number := slices.Repeat([]int32{-1}, blocks.len())
	for q, b := range blocks.setOf {
		if number[b] < 0 {
			number[b], small.Final = int32(len(small.Final)), append(small.Final, d.Final[q])
		}
	}
	var step []int32
	for i := 0; i < d.Steps() && meter.OK(); i++ {
		label, sources, target := d.Step(i)
		step = append(step[:0], label)
		for _, q := range sources {
			step = append(step, number[blocks.setOf[q]])
		}
		if _, added := small.steps.Add(step); added {
			small.targets = append(small.targets, number[blocks.setOf[target]])
		}
	}
	return small
}

// refine is Hopcroft's algorithm, in Valmari's form for partial DFAs: blocks of
// states and cords of edges split each other. A step gives an edge from each of
// its sources, whose letter is the step with a hole in that place.
func (d *Automaton) refine(meter *quota.Meter) *partition {
	// The letter is a pair: what is left of the hole, and what is right of it. Each
	// side is a list of shared pairs, so a wide step takes linear space.
	letters, lists := tuple.NewTable(meter), tuple.NewTable(meter)
	var from, letter, right []int32
	into := make([][]int32, len(d.Final))
	for i := 0; i < d.Steps() && meter.OK(); i++ {
		label, sources, target := d.Step(i)
		right = append(right[:0], -1)
		for place := len(sources) - 1; place > 0; place-- {
			list, _ := lists.Add([]int32{right[len(right)-1], sources[place]})
			right = append(right, list)
		}
		left := -1 - label
		for place, q := range sources {
			if place > 0 {
				left, _ = lists.Add([]int32{left, sources[place-1]})
			}
			l, _ := letters.Add([]int32{left, right[len(sources)-1-place]})
			into[target], from, letter = append(into[target], int32(len(from))), append(from, q), append(letter, l)
		}
	}
	defer letters.Reset()
	defer lists.Reset()
	blocks, cords := newPartition(make([]int32, len(d.Final)), 1), newPartition(letter, letters.Len())
	for q, final := range d.Final {
		if final {
			blocks.mark(int32(q))
		}
	}
	blocks.split()
	// Splitting by all blocks but the first splits by that one too.
	for b, c := 1, 0; c < cords.len() && meter.Work(len(cords.members(c))); c++ {
		for _, e := range cords.members(c) {
			blocks.mark(from[e])
		}
		for blocks.split(); b < blocks.len(); b++ {
			for _, q := range blocks.members(b) {
				for _, e := range into[q] {
					cords.mark(e)
				}
			}
			cords.split()
		}
	}
	return blocks
}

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
		p.elements[p.hi[s]], p.place[e] = int32(e), p.hi[s]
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
	p.elements[i], p.elements[j], p.place[other], p.place[e] = other, e, i, j
	p.marked[s]++
}

// split parts the marked elements of each set from the rest. The smaller part is the new set.
func (p *partition) split() {
	for _, s := range p.touched {
		lo, mid, hi := p.lo[s], p.lo[s]+p.marked[s], p.hi[s]
		if p.marked[s] = 0; mid == hi {
			continue
		}
		if mid-lo <= hi-mid {
			p.lo[s], hi = mid, mid
		} else {
			p.hi[s], lo = mid, mid
		}
		for _, e := range p.elements[lo:hi] {
			p.setOf[e] = int32(p.len())
		}
		p.lo, p.hi, p.marked = append(p.lo, lo), append(p.hi, hi), append(p.marked, 0)
	}
	p.touched = p.touched[:0]
}
