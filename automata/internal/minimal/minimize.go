package minimal

import (
	"slices"

	"github.com/barsat/barsat/internal/limits/quota"
	"github.com/barsat/barsat/internal/numbered/table"
	"github.com/barsat/barsat/internal/numbered/tuple"
)

const none = -1

// minimize merges the states that no context tells apart. The result means
// nothing if the meter fails.
func (d *deterministic) minimize(meter *quota.Meter) *deterministic {
	small := &deterministic{steps: tuple.NewTable(meter)}
	if !meter.OK() {
		return small
	}
	blocks := d.refine(meter)
	number := slices.Repeat([]int32{none}, blocks.len())
	for q, b := range blocks.setOf {
		if number[b] == none {
			number[b] = int32(len(small.accepting))
			small.accepting = append(small.accepting, d.accepting[q])
		}
	}
	var step []int32
	for i := 0; i < len(d.targets) && meter.OK(); i++ {
		label, sources := d.stepAt(i)
		step = append(step[:0], label)
		for _, q := range sources {
			step = append(step, number[blocks.setOf[q]])
		}
		if _, added := small.steps.Add(step); added {
			small.targets = append(small.targets, number[blocks.setOf[d.targets[i]]])
		}
	}
	return small
}

// edges is an automaton as a DFA. A step gives an edge from each of its sources,
// whose letter is the step with a hole in that place.
type edges struct {
	from, letter []int32   // for each edge
	into         [][]int32 // for each state
	letters      int
}

func (d *deterministic) edges(meter *quota.Meter) edges {
	// The letter is a pair: what is left of the hole, and what is right of it. Each
	// side is a list of shared pairs, so a wide step takes linear space.
	letters, lists := tuple.NewTable(meter), tuple.NewTable(meter)
	defer letters.Reset()
	defer lists.Reset()
	e := edges{into: make([][]int32, len(d.accepting))}
	var right []int32
	for i := 0; i < len(d.targets) && meter.OK(); i++ {
		label, sources := d.stepAt(i)
		right = append(right[:0], none)
		for place := len(sources) - 1; place > 0; place-- {
			list, _ := lists.Add([]int32{right[len(right)-1], sources[place]})
			right = append(right, list)
		}
		left := -1 - label // negative, so that it is no list
		for place, q := range sources {
			if place > 0 {
				left, _ = lists.Add([]int32{left, sources[place-1]})
			}
			letter, _ := letters.Add([]int32{left, right[len(sources)-1-place]})
			e.into[d.targets[i]] = append(e.into[d.targets[i]], int32(len(e.from)))
			e.from = append(e.from, q)
			e.letter = append(e.letter, letter)
		}
	}
	e.letters = letters.Len()
	return e
}

// refine is Hopcroft's algorithm, in Valmari's form for partial DFAs: blocks of
// states and sets of edges, which he calls cords, split each other.
func (d *deterministic) refine(meter *quota.Meter) *partition {
	edges := d.edges(meter)
	cords := newPartition(edges.letter, edges.letters)
	blocks := newPartition(make([]int32, len(d.accepting)), 1)
	for _, q := range table.Marked(d.accepting) {
		blocks.mark(int32(q))
	}
	blocks.split()
	b := 1 // splitting by all blocks but the first splits by that one too
	for c := 0; c < cords.len() && meter.Work(len(cords.members(c))); c++ {
		for _, e := range cords.members(c) {
			blocks.mark(edges.from[e])
		}
		blocks.split()
		for ; b < blocks.len(); b++ {
			for _, q := range blocks.members(b) {
				for _, e := range edges.into[q] {
					cords.mark(e)
				}
			}
			cords.split()
		}
	}
	return blocks
}
