// Package hashindex finds keys by their hashes, for a caller that stores the keys
// itself and numbers them from 0.
//
// Unlike a map, an index takes keys of any shape, holds no pointers for the
// garbage collector to follow, and grows without reading its keys again.
package hashindex

// An Index is a hash table with open addressing. The zero Index is not ready: use [New].
type Index struct {
	slots []slot // a power of two, at most half full
	keys  int32
}

type slot struct {
	hash uint32
	key  int32 // one more than its number, or 0 in an empty slot
}

const leastSlots = 16

// New returns an empty index.
func New() Index { return Index{slots: make([]slot, leastSlots)} }

// Find returns the number of the key with this hash for which equal is true. It is
// small enough to be inlined, and equal with it.
func (x *Index) Find(hash uint32, equal func(key int32) bool) (key int32, found bool) {
	for i := hash; ; i++ {
		s := x.slots[i&uint32(len(x.slots)-1)]
		if s.key == 0 || s.hash == hash && equal(s.key-1) {
			return s.key - 1, s.key != 0
		}
	}
}

// Add returns the number of a new key, which is the number of those before it.
func (x *Index) Add(hash uint32) (key int32) {
	x.keys++
	if 2*int(x.keys) > len(x.slots) {
		old := x.slots
		x.slots = make([]slot, 2*len(old))
		for _, s := range old {
			if s.key != 0 {
				x.place(s)
			}
		}
	}
	x.place(slot{hash, x.keys})
	return x.keys - 1
}

func (x *Index) place(s slot) {
	mask := uint32(len(x.slots) - 1)
	i := s.hash & mask
	for x.slots[i].key != 0 {
		i = (i + 1) & mask
	}
	x.slots[i] = s
}

// Reset empties the index, in time that is linear in what it held.
func (x *Index) Reset() {
	const sparse = 8 // slots for each key
	if len(x.slots) > sparse*max(int(x.keys), leastSlots) {
		*x = New()
	}
	clear(x.slots)
	x.keys = 0
}
