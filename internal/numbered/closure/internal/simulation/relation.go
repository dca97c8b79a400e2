package simulation

import (
	"iter"
	"math/bits"
	"slices"

	"github.com/barsat/barsat/internal/limits/quota"
	"github.com/barsat/barsat/internal/numbered/table"
)

// A stateSet has a bit for each state.
type stateSet []uint64

const wordBits = 64

func newStateSet(states int) stateSet { return make(stateSet, (states+wordBits-1)/wordBits) }

func (s stateSet) has(q int32) bool { return s[uint32(q)/wordBits]>>(uint32(q)%wordBits)&1 != 0 }
func (s stateSet) add(q int32)      { s[uint32(q)/wordBits] |= 1 << (uint32(q) % wordBits) }

// intersect keeps the states that are in t too, and reports whether any went.
func (s stateSet) intersect(t stateSet) (shrank bool) {
	lost := uint64(0)
	for w, word := range s {
		lost |= word &^ t[w]
		s[w] = word & t[w]
	}
	return lost != 0
}

func (s stateSet) all() iter.Seq[int32] {
	return func(yield func(int32) bool) {
		for w, word := range s {
			for ; word != 0; word &= word - 1 {
				if !yield(int32(w*wordBits + bits.TrailingZeros64(word))) {
					return
				}
			}
		}
	}
}

// A relation has for each state the states that simulate it.
type relation []stateSet

func (r relation) below(p, q int32) bool { return r[p].has(q) }

func (r relation) beats(q, p int32) bool { return r.below(p, q) && !r.below(q, p) }

// simulate returns the greatest simulation in which a marked state is simulated
// only by states with that mark. Whenever a row shrinks, the rows of the
// predecessors are cut down to the predecessors of what is left. It returns nil
// if the meter fails.
func simulate(edges []Edge, meter *quota.Meter, marks ...[]bool) relation {
	const sortingWork = 32 // for each edge
	states := len(marks[0])
	if !meter.Work(states*states/wordBits + sortingWork*len(edges)) {
		return nil
	}
	r := respecting(marks)
	into := make([][]Edge, states)
	for _, e := range slices.SortedFunc(slices.Values(edges), func(e, f Edge) int { return int(e.Label - f.Label) }) {
		into[e.To] = append(into[e.To], e)
	}
	queued := slices.Repeat([]bool{true}, states)
	todo := make([]int32, states)
	for i := range todo {
		todo[i] = int32(states - 1 - i)
	}
	canAnswer := newStateSet(states)
	for ; len(todo) > 0 && meter.OK(); todo = todo[1:] {
		q := todo[0]
		queued[q] = false
		for i, e := range into[q] {
			if i == 0 || e.Label != into[q][i-1].Label {
				meter.Work(predecessors(canAnswer, r[q], into, e.Label))
			}
			meter.Work(len(canAnswer) / 2)
			shrank := r[e.From].intersect(canAnswer)
			if shrank && !queued[e.From] {
				queued[e.From] = true
				todo = append(todo, e.From)
			}
		}
	}
	if !meter.OK() {
		return nil
	}
	return r
}

// respecting returns the greatest relation that respects the marks.
func respecting(marks [][]bool) relation {
	states := len(marks[0])
	all := newStateSet(states)
	for q := range int32(states) {
		all.add(q)
	}
	r := make(relation, states)
	for q := range r {
		r[q] = slices.Clone(all)
	}
	for _, mark := range marks {
		marked := newStateSet(states)
		for _, q := range table.Marked(mark) {
			marked.add(int32(q))
		}
		for q := range marked.all() {
			r[q].intersect(marked)
		}
	}
	return r
}

// predecessors sets out to the states with an edge into the set, and returns the
// work done. The edges into each state are sorted by label.
func predecessors(out, set stateSet, into [][]Edge, label int32) (work int) {
	const worthSearching = 8
	clear(out)
	for q := range set.all() {
		edges := into[q]
		if len(edges) > worthSearching {
			at, _ := slices.BinarySearchFunc(edges, label, func(e Edge, label int32) int { return int(e.Label - label) })
			edges = edges[at:]
		}
		for _, e := range edges {
			work++
			if e.Label > label {
				break
			}
			if e.Label == label {
				out.add(e.From)
			}
		}
	}
	return work + len(set)
}
