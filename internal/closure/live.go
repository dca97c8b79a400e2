package closure

import (
	"slices"

	"github.com/barsat/barsat/internal/quota"
)

// Bits is a set of names or registers, 32 to an element, so that it can be part
// of a tuple. Those past its end are absent.
type Bits []int32

// Has reports whether n is in the set.
func (b Bits) Has(n int32) bool { return int(n>>5) < len(b) && b[n>>5]>>(n&31)&1 != 0 }

// Add puts n in the set, which must be long enough.
func (b Bits) Add(n int32) { b[n>>5] |= 1 << (n & 31) }

// NewBits returns an empty set with room for n names.
func NewBits(n int) Bits { return make(Bits, (n+31)/32) }

// bitRows is a set for each state. In the zero value they are all empty.
type bitRows struct {
	width int
	bits  Bits
}

func (r bitRows) row(q int32) Bits { return r.bits[int(q)*r.width:][:r.width] }

// liveRegisters is the least solution of: a state reads what some rule reads.
func (m *Machine) liveRegisters(meter *quota.Meter) bitRows {
	return m.flow(meter, func(int32) int32 { return 0 }, func(have, rule int32) int32 { return have | rule })
}

// Needed returns for each state the registers that every accepting run from it
// reads. A configuration that lacks one is useless.
func (m *Machine) Needed(meter *quota.Meter) func(q int32) Bits {
	return m.flow(meter, func(q int32) int32 {
		if m.Accept[q] {
			return 0
		}
		return -1
	}, func(have, rule int32) int32 { return have & rule }).row
}

// flow solves a backward data-flow problem. A rule reads its plain name, and what
// its targets read but for its bar name; merge folds that into its source's set.
func (m *Machine) flow(meter *quota.Meter, initial func(q int32) int32, merge func(have, rule int32) int32) bitRows {
	if !m.reads {
		return bitRows{}
	}
	reads := NewBits(m.names)
	if meter.Alloc(4 * len(reads) * m.States()); !meter.OK() {
		return bitRows{}
	}
	rows := bitRows{len(reads), make(Bits, len(reads)*m.States())}
	for i := range rows.bits {
		rows.bits[i] = initial(int32(i / rows.width))
	}
	queued := slices.Repeat([]bool{true}, len(m.Rules))
	todo := make([]int32, len(m.Rules))
	for i := range todo {
		todo[i] = int32(len(todo) - 1 - i) // states tend to be numbered forwards
	}
	for ; len(todo) > 0 && meter.Work(rows.width); todo = todo[1:] {
		r := &m.Rules[todo[0]]
		queued[todo[0]] = false
		clear(reads)
		for _, q := range m.To(todo[0]) {
			for i, word := range rows.row(q) {
				reads[i] |= word
			}
		}
		if r.binds() {
			reads[r.Name>>5] &^= 1 << (r.Name & 31)
		} else if r.uses() {
			reads.Add(r.Name)
		}
		have, changed := rows.row(r.From), false
		for i, old := range have {
			have[i] = merge(old, reads[i])
			changed = changed || have[i] != old
		}
		if !changed {
			continue
		}
		for _, rule := range m.Into(r.From) {
			if !queued[rule] {
				queued[rule], todo = true, append(todo, rule)
			}
		}
	}
	return rows
}
