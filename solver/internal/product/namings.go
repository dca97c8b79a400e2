package product

import (
	"slices"

	"github.com/barsat/barsat/internal/problem"
)

// A naming stands for a row of names, one for each slot. Equal rows have one naming.
type naming uint32

const (
	leastTable = 64
	// cellsPerStep is how many names are compared or copied in one step.
	cellsPerStep    = 2
	stepsPerLookup  = 8
	stepsPerNewCell = 3 // fresh memory is slow, and the collector copies it
)

// namings holds the rows met so far. A row's hash is the exclusive or of its
// cells' hashes, so changing one cell costs no pass over the row.
type namings struct {
	slots   int
	cells   []int32
	hashes  []uint32
	table   []naming // open addressing; one more than the naming, or 0
	scratch []int32
	work    *int
}

func newNamings(slots int, work *int) *namings {
	return &namings{slots: slots, table: make([]naming, leastTable), work: work}
}

func (t *namings) bytes() int { return 4 * (len(t.cells) + len(t.hashes) + len(t.table)) }

func (t *namings) row(n naming) []int32 { return t.cells[int(n)*t.slots:][:t.slots] }

func (t *namings) holds(n naming, name int32) bool {
	*t.work += t.slots / cellsPerStep / 2
	return slices.Contains(t.row(n), name)
}

// of returns the naming of some live entities.
func (t *namings) of(p *problem.Problem, live []int32, nameOf func(e int32) int32) naming {
	row := slices.Repeat([]int32{problem.None}, t.slots)
	for _, e := range live {
		row[p.Entities[e].Slot] = nameOf(e)
	}
	var hash uint32
	for slot, name := range row {
		hash ^= cellHash(int32(slot), name)
	}
	return t.intern(row, hash)
}

// with returns the naming that differs from n only in one slot.
func (t *namings) with(n naming, slot, name int32) naming {
	t.scratch = append(t.scratch[:0], t.row(n)...)
	hash := t.hashes[n] ^ cellHash(slot, t.scratch[slot]) ^ cellHash(slot, name)
	t.scratch[slot] = name
	return t.intern(t.scratch, hash)
}

func (t *namings) intern(row []int32, hash uint32) naming {
	*t.work += stepsPerLookup + t.slots/cellsPerStep
	mask := uint32(len(t.table) - 1)
	i := hash & mask
	for ; t.table[i] != 0; i = (i + 1) & mask {
		n := t.table[i] - 1
		if t.hashes[n] == hash && slices.Equal(t.row(n), row) {
			return n
		}
	}
	*t.work += stepsPerNewCell * t.slots
	n := naming(len(t.hashes))
	t.cells = append(t.cells, row...)
	t.hashes = append(t.hashes, hash)
	t.table[i] = n + 1
	if 2*len(t.hashes) > len(t.table) {
		t.grow()
	}
	return n
}

func cellHash(slot, name int32) uint32 {
	return ((config(slot)<<32 | config(uint32(name))) * golden).hash()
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
