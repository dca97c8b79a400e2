package product

import "slices"

// A naming stands for a row of names, one for each slot. Equal rows have one
// naming. The naming 0 is the one at the start of the input.
type naming uint32

// namings holds the rows met so far. A row's hash is the exclusive or of its
// cells' hashes, so changing one cell costs no pass over the row.
type namings struct {
	slots   int
	cells   []int32
	hashes  []uint32
	scratch []int32
	work    int      // the cells looked at so far
	table   []naming // open addressing; one more than the naming, or 0

	// With few names, the same few changes recur, and are worth remembering.
	names   int      // how many can be bound, and one for None; 0 if there are many
	changed []naming // for each naming, slot and name: one more than the result, or 0
	held    []uint64 // for each naming, a bit for each name in it
}

func newNamings(start []int32, names int) *namings {
	t := &namings{slots: len(start), table: make([]naming, 64)}
	if names < 64 && names*t.slots < 128 {
		t.names = names + 1
	}
	t.table[0] = t.add(start, 0) + 1
	return t
}

func (t *namings) add(row []int32, hash uint32) naming {
	t.cells, t.hashes = append(t.cells, row...), append(t.hashes, hash)
	if t.names > 0 {
		var held uint64
		for _, name := range row {
			held |= 1 << (name + 1)
		}
		t.held, t.changed = append(t.held, held), append(t.changed, make([]naming, t.slots*t.names)...)
	}
	return naming(len(t.hashes) - 1)
}

func (t *namings) row(n naming) []int32 { return t.cells[int(n)*t.slots:][:t.slots] }

func (t *namings) name(n naming, slot int32) int32 { return t.cells[int(n)*t.slots+int(slot)] }

func (t *namings) holds(n naming, name int32) bool {
	if t.names > 0 {
		return t.held[n]>>uint32(name+1)&1 == 1
	}
	t.work += t.slots
	return slices.Contains(t.row(n), name)
}

// with returns the naming that differs from n only in one slot.
func (t *namings) with(n naming, slot, name int32) naming {
	if t.names == 0 {
		return t.intern(n, slot, name)
	}
	i := (int(n)*t.slots+int(slot))*t.names + int(name) + 1
	if t.changed[i] == 0 {
		m := t.intern(n, slot, name) // it may move t.changed
		t.changed[i] = m + 1
	}
	return t.changed[i] - 1
}

func (t *namings) intern(n naming, slot, name int32) naming {
	row := t.row(n)
	t.work += t.slots
	hash := t.hashes[n] ^ cellHash(slot, row[slot]) ^ cellHash(slot, name)
	mask := uint32(len(t.table) - 1)
	i := hash & mask
	for ; t.table[i] != 0; i = (i + 1) & mask {
		if m := t.table[i] - 1; t.hashes[m] == hash && sameBut(t.row(m), row, slot, name) {
			return m
		}
	}
	t.scratch = append(t.scratch[:0], row...)
	t.scratch[slot] = name
	m := t.add(t.scratch, hash)
	if t.table[i] = m + 1; 2*len(t.hashes) > len(t.table) {
		t.grow()
	}
	return m
}

// sameBut reports whether a is b with name in one slot.
func sameBut(a, b []int32, slot, name int32) bool {
	for i := range a {
		if a[i] != b[i] && int32(i) != slot {
			return false
		}
	}
	return a[slot] == name
}

func cellHash(slot, name int32) uint32 {
	x := (uint64(slot)<<32 | uint64(uint32(name))) * 0x9E3779B97F4A7C15
	return uint32((x ^ x>>32) * 0xD6E8FEB86659FD93 >> 32)
}

func (t *namings) grow() {
	t.table = make([]naming, 2*len(t.table))
	mask := uint32(len(t.table) - 1)
	for n, hash := range t.hashes {
		i := hash & mask
		for t.table[i] != 0 {
			i = (i + 1) & mask
		}
		t.table[i] = naming(n) + 1
	}
}
