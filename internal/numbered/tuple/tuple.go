// Package tuple numbers sequences of small integers, such as sets of states, so
// that searches can compare and store them as one integer.
package tuple

import (
	"slices"

	"github.com/barsat/barsat/internal/limits/quota"
	"github.com/barsat/barsat/internal/numbered/hashindex"
)

// A Table numbers tuples from 0, in the order in which they are first added. It
// holds no pointers for the garbage collector to follow.
type Table struct {
	meter *quota.Meter
	data  []int32
	end   []int // tuple i is data[end[i]:end[i+1]]
	index hashindex.Index
}

const (
	overhead     = 32 // the bytes of end and index for each tuple
	elementBytes = 4
)

// NewTable returns an empty table, whose work and memory count on a meter.
func NewTable(m *quota.Meter) *Table {
	return &Table{meter: m, end: []int{0}, index: hashindex.New()}
}

// Len returns the number of tuples.
func (t *Table) Len() int { return len(t.end) - 1 }

// Bytes returns what the table counts as on its meter.
func (t *Table) Bytes() int { return overhead*t.Len() + elementBytes*len(t.data) }

// At returns a tuple, which must not be changed. It is valid until Reset.
func (t *Table) At(id int32) []int32 { return t.data[t.end[id]:t.end[id+1]:t.end[id+1]] }

// Add returns the number of a tuple, and whether it is new. It keeps a copy.
func (t *Table) Add(tuple []int32) (id int32, added bool) {
	t.meter.Work(quota.Lookup + len(tuple))
	h := hash(tuple)
	id, found := t.index.Find(h, func(id int32) bool { return slices.Equal(t.At(id), tuple) })
	if found {
		return id, false
	}
	t.meter.Alloc(overhead + elementBytes*len(tuple))
	t.data = append(t.data, tuple...)
	t.end = append(t.end, len(t.data))
	return t.index.Add(h), true
}

// Reset empties the table, in time that is linear in what it held.
func (t *Table) Reset() {
	t.meter.Alloc(-t.Bytes())
	t.index.Reset()
	t.data = t.data[:0]
	t.end = t.end[:1]
}

// hash is Fibonacci hashing, with the high bits folded down after each element.
func hash(tuple []int32) uint32 {
	const goldenRatio = 0x9e3779b97f4a7c15 // 2⁶⁴ divided by it
	h := uint64(len(tuple))
	for _, v := range tuple {
		h = (h ^ uint64(uint32(v))) * goldenRatio
		h ^= h >> 32
	}
	return uint32(h)
}

// Set sorts s in place and drops its repeats.
func Set(s []int32) []int32 {
	slices.Sort(s)
	return slices.Compact(s)
}

// Pair packs two numbers into one key for a map.
func Pair(a, b int32) uint64 { return uint64(uint32(a))<<32 | uint64(uint32(b)) }

// Unpair returns the numbers of a [Pair].
func Unpair(pair uint64) (a, b int32) { return int32(pair >> 32), int32(pair) }
