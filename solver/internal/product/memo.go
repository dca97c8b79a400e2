package product

import "math/bits"

// A verdict is what is known of a node: nothing, that it fails, or the edge
// with which it succeeds.
type verdict int32

const (
	unknown verdict = iota
	fails
	succeeds // and above: with the edge verdict-succeeds
)

// A memo holds verdicts in a small hash table for each place. The search moves
// between neighbouring places, so these stay in the cache as one large table
// would not.
type memo struct {
	tables    []table
	entries   []entry
	spare     [32][]uint32 // the starts of outgrown tables, by the logarithm of their size
	widest    int          // the largest table
	low, high int          // the places between these have tables
}

func newMemo(places, entries int) memo {
	return memo{tables: make([]table, places), entries: make([]entry, 0, entries), low: places}
}

// forget empties the memo.
func (m *memo) forget() {
	if m.low < len(m.tables) {
		clear(m.tables[m.low : m.high+1])
	}
	*m = memo{tables: m.tables, entries: m.entries[:0], low: len(m.tables)}
}

type table struct{ start, size, used uint32 } // size is 0 or a power of two

// An entry has its config in halves, which saves a quarter of its size.
type entry struct {
	low, high uint32
	verdict   verdict
}

func (e *entry) config() config { return config(e.high)<<32 | config(e.low) }

// find returns the entry of c, or else an empty one; or nil if the table is full.
func (m *memo) find(t table, c config) *entry {
	for i, hash := uint32(0), c.hash(); i < t.size; i++ {
		e := &m.entries[t.start+(hash+i)&(t.size-1)]
		if e.verdict == unknown || e.config() == c {
			return e
		}
	}
	return nil
}

func (m *memo) get(place int, c config) verdict {
	e := m.find(m.tables[place], c)
	if e != nil {
		return e.verdict
	}
	return unknown
}

// put records the verdict of a node that had none.
func (m *memo) put(place int, c config, v verdict) {
	t := &m.tables[place]
	t.used++
	if t.used > t.size-t.size/8*2 { // a small table fills up, and a larger one to three quarters
		m.low, m.high = min(m.low, place), max(m.high, place)
		m.grow(t)
	}
	*m.find(*t, c) = entry{uint32(c), uint32(c >> 32), v}
}

func (m *memo) grow(t *table) {
	old := *t
	t.size = max(1, 2*old.size)
	m.widest = max(m.widest, int(t.size))
	spare := m.spare[bits.Len32(t.size)]
	if len(spare) > 0 {
		t.start = spare[len(spare)-1]
		m.spare[bits.Len32(t.size)] = spare[:len(spare)-1]
		clear(m.entries[t.start:][:t.size])
	} else {
		t.start = uint32(len(m.entries))
		m.entries = append(m.entries, make([]entry, t.size)...)
	}
	if old.size == 0 {
		return
	}
	for _, e := range m.entries[old.start:][:old.size] {
		if e.verdict != unknown {
			*m.find(*t, e.config()) = e
		}
	}
	m.spare[bits.Len32(old.size)] = append(m.spare[bits.Len32(old.size)], old.start)
}
