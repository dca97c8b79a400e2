package product

import (
	"math/bits"

	"github.com/barsat/barsat/internal/step2/problem"
)

// A config is a node of the search without its place. Its low bits are the state.
// The rest are a field for each slot, with one more than its name, if those fit;
// otherwise they are a number from a table of namings.
type config uint64

const configBits = 64

// golden is 2⁶⁴ over the golden ratio, the usual multiplier for hashing.
const golden = 0x9E3779B97F4A7C15

func (c config) hash() uint32 { return uint32((c ^ c>>32) * golden >> 32) }

// configs makes and reads the configs of one problem.
type configs struct {
	p         *problem.Problem
	stateBits uint
	stateMask config
	work      int // steps that are not yet on the meter

	fieldBits       uint
	fieldMask       config
	lowest, highest config // that bit of each field

	table *namings // nil if the fields fit
}

// packable is the most bits that the fields and the state may take. Tests lower it.
var packable = configBits

func newConfigs(p *problem.Problem) *configs {
	names := p.H.Bindable
	for _, e := range p.LiveAt(0) {
		names = max(names, p.Entities[e].Fixed+1)
	}
	t := &configs{p: p, stateBits: uint(bits.Len(uint(p.H.States))), fieldBits: uint(bits.Len32(uint32(names)))}
	t.stateMask = 1<<t.stateBits - 1
	t.fieldMask = 1<<t.fieldBits - 1
	if int(t.stateBits)+p.Slots*int(t.fieldBits) > packable {
		t.table = newNamings(p.Slots, &t.work)
		return t
	}
	for slot := range int32(p.Slots) {
		t.lowest |= 1 << t.shift(slot)
	}
	t.highest = t.lowest << (max(t.fieldBits, 1) - 1)
	return t
}

func (t *configs) shift(slot int32) uint { return t.stateBits + uint(slot)*t.fieldBits }

// of returns the config of a state and some live entities.
func (t *configs) of(q int32, live []int32, nameOf func(e int32) int32) config {
	if t.table != nil {
		return config(q) | config(t.table.of(t.p, live, nameOf))<<t.stateBits
	}
	c := config(q)
	for _, e := range live {
		c = t.with(c, t.p.Entities[e].Slot, nameOf(e))
	}
	return c
}

func (t *configs) state(c config) int32 { return int32(c & t.stateMask) }

func (t *configs) inState(c config, q int32) config { return c&^t.stateMask | config(q) }

func (t *configs) naming(c config) naming { return naming(c >> t.stateBits) }

func (t *configs) name(c config, slot int32) int32 {
	if t.table != nil {
		return t.table.row(t.naming(c))[slot]
	}
	return int32(c>>t.shift(slot)&t.fieldMask) - 1
}

// holds reports whether some slot has this name.
func (t *configs) holds(c config, name int32) bool {
	if t.table != nil {
		return t.table.holds(t.naming(c), name)
	}
	// The fields with the name become zero, and only those borrow into their highest bit.
	differs := c ^ t.lowest*config(name+1)
	return (differs-t.lowest)&^differs&t.highest != 0
}

// with returns the config that differs from c only in one slot.
func (t *configs) with(c config, slot, name int32) config {
	if t.table != nil {
		return c&t.stateMask | config(t.table.with(t.naming(c), slot, name))<<t.stateBits
	}
	shift := t.shift(slot)
	return c&^(t.fieldMask<<shift) | config(name+1)<<shift
}

func (t *configs) bytes() int {
	if t.table == nil {
		return 0
	}
	return t.table.bytes()
}

// keepOnly frees the memory of all configs but those of a stack, if that saves much.
func (t *configs) keepOnly(stack []frame) {
	const worthwhile = 4 // namings for each frame
	old := t.table
	if old == nil || len(old.hashes) < worthwhile*len(stack) {
		return
	}
	t.table = newNamings(t.p.Slots, &t.work)
	keep := func(c config) config {
		n := t.naming(c)
		return c&t.stateMask | config(t.table.intern(old.row(n), old.hashes[n]))<<t.stateBits
	}
	for i, f := range stack {
		stack[i].config, stack[i].below = keep(f.config), keep(f.below)
	}
}
