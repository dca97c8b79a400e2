package closure

import (
	"cmp"
	"slices"

	"github.com/barsat/barsat/internal/limits/quota"
	"github.com/barsat/barsat/internal/numbered/tuple"
)

// Against returns m, a machine for words or lassos, without the rules that add
// nothing to a search for what it accepts and the other machine does not.
//
// Of parallel rules whose letters are not tracked, it keeps only those that leave
// the other machine the fewest moves. Few are left where letters are valuations of
// propositions. If the meter fails, fewer rules go.
func (m *Machine) Against(other *Machine, meter *quota.Meter) *Machine {
	order := newLetterOrder(other, meter)
	var untracked []int32
	for rule, r := range m.Rules {
		if r.Name == None {
			untracked = append(untracked, int32(rule))
		}
	}
	ends := func(rule int32) uint64 { return tuple.Pair(m.Rules[rule].From, m.to[rule]) }
	slices.SortStableFunc(untracked, func(r, s int32) int {
		if ends(r) != ends(s) {
			return cmp.Compare(ends(r), ends(s))
		}
		return len(order.moves[m.Rules[r].Shape]) - len(order.moves[m.Rules[s].Shape])
	})
	keep := slices.Repeat([]bool{true}, len(m.Rules))
	var kept []int32 // the shapes of the rules kept between these two states
	for i, rule := range untracked {
		if i > 0 && ends(rule) != ends(untracked[i-1]) {
			kept = kept[:0]
		}
		shape := m.Rules[rule].Shape
		if meter.OK() && slices.ContainsFunc(kept, func(k int32) bool { return order.below(k, shape) }) {
			keep[rule] = false
		} else {
			kept = append(kept, shape)
		}
	}
	return m.keeping(keep)
}

// A letterOrder compares untracked letters by the moves that a machine has on them.
type letterOrder struct {
	meter *quota.Meter
	moves map[int32][]uint64 // by shape, the sorted pairs of source and target
	known map[uint64]bool
}

func newLetterOrder(m *Machine, meter *quota.Meter) *letterOrder {
	o := &letterOrder{meter: meter, moves: map[int32][]uint64{}, known: map[uint64]bool{}}
	for rule, r := range m.Rules {
		if r.Name == None {
			o.moves[r.Shape] = append(o.moves[r.Shape], tuple.Pair(r.From, m.to[rule]))
		}
	}
	for _, moves := range o.moves {
		slices.Sort(moves)
	}
	return o
}

// below reports whether each move on shape a is a move on shape b.
func (o *letterOrder) below(a, b int32) bool {
	o.meter.Work(quota.Step)
	below, ok := o.known[tuple.Pair(a, b)]
	if !ok {
		below = within(o.moves[a], o.moves[b], o.meter)
		o.known[tuple.Pair(a, b)] = below
		o.meter.Alloc(quota.MapEntry)
	}
	return below
}

func within(small, large []uint64, meter *quota.Meter) bool {
	for _, e := range small {
		meter.Work(1)
		at, found := slices.BinarySearch(large, e)
		if !found {
			return false
		}
		large = large[at:]
	}
	return true
}
