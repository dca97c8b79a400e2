package closure

import (
	"cmp"
	"slices"

	"github.com/barsat/barsat/internal/quota"
	"github.com/barsat/barsat/internal/tuple"
)

// Against returns m, a machine for words or lassos, without the rules that add
// nothing to a search for what it accepts and the other machine does not.
//
// Of parallel rules whose letters are not tracked, it keeps only those that leave
// the other machine the fewest moves. Few are left where letters are valuations of
// propositions. If the meter fails, fewer rules go.
func (m *Machine) Against(other *Machine, meter *quota.Meter) *Machine {
	moves := map[int32][]uint64{} // by shape
	for rule, r := range other.Rules {
		if r.Name == None {
			moves[r.Shape] = append(moves[r.Shape], tuple.Pair(r.From, other.to[rule]))
		}
	}
	for _, edges := range moves {
		slices.Sort(edges)
	}
	known := map[uint64]bool{}
	harder := func(rule, than int32) bool {
		a, b := m.Rules[rule].Shape, m.Rules[than].Shape
		is, ok := known[tuple.Pair(a, b)]
		if meter.Work(4); !ok {
			is = within(moves[a], moves[b], meter)
			known[tuple.Pair(a, b)] = is
			meter.Alloc(32)
		}
		return is
	}

	var order, kept []int32
	for rule, r := range m.Rules {
		if r.Name == None {
			order = append(order, int32(rule))
		}
	}
	ends := func(rule int32) uint64 { return tuple.Pair(m.Rules[rule].From, m.to[rule]) }
	slices.SortStableFunc(order, func(r, s int32) int {
		if ends(r) != ends(s) {
			return cmp.Compare(ends(r), ends(s))
		}
		return len(moves[m.Rules[r].Shape]) - len(moves[m.Rules[s].Shape])
	})
	keep := slices.Repeat([]bool{true}, len(m.Rules))
	for i, rule := range order {
		if i > 0 && ends(rule) != ends(order[i-1]) {
			kept = kept[:0]
		}
		if keep[rule] = !meter.OK() || !slices.ContainsFunc(kept, func(k int32) bool { return harder(k, rule) }); keep[rule] {
			kept = append(kept, rule)
		}
	}
	return m.keeping(keep)
}

func within(small, large []uint64, meter *quota.Meter) bool {
	for _, e := range small {
		at, found := slices.BinarySearch(large, e)
		if meter.Work(1); !found {
			return false
		}
		large = large[at:]
	}
	return true
}
