package product

import (
	"slices"

	"github.com/barsat/barsat/internal/numbered/hashindex"
	"github.com/barsat/barsat/internal/step2/problem"
)

// A naming stands for a row of names, one for each slot. Equal rows have one naming.
type naming uint32

const (
	bytesPerCell, bytesPerNaming = 4, 28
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
	index   hashindex.Index
	scratch []int32
	work    *int
}

func newNamings(slots int, work *int) *namings {
	return &namings{slots: slots, index: hashindex.New(), work: work}
}

func (t *namings) bytes() int { return bytesPerCell*len(t.cells) + bytesPerNaming*len(t.hashes) }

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
	known, found := t.index.Find(hash, func(n int32) bool { return slices.Equal(t.row(naming(n)), row) })
	if found {
		return naming(known)
	}
	*t.work += stepsPerNewCell * t.slots
	t.cells = append(t.cells, row...)
	t.hashes = append(t.hashes, hash)
	return naming(t.index.Add(hash))
}

func cellHash(slot, name int32) uint32 {
	return ((config(slot)<<32 | config(uint32(name))) * golden).hash()
}
