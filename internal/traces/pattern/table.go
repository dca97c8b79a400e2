package pattern

import (
	"iter"
	"slices"
	"time"

	"github.com/barsat/barsat/internal/text/lex"
)

// unbound is the value of a name that has none. Like Empty it is not UTF-8.
const unbound = "\xff\x00unbound"

// maxScanned is the most entries that a table searches one by one. Most traces
// never have more, and so need no maps.
const maxScanned = 8

// An entry is a partial match, or an occurrence of one step.
type entry struct {
	values []string // by name
	began  int      // the number of its first step
	since  int      // and of its last
	due    time.Time
	steps  *notes
	again  []*entry // later occurrences with the same key, in order

	previous, next *entry
	positions      []int // in its bucket of each index
}

// notes are the caller's notes on the steps of a partial match, the last first.
type notes struct {
	before *notes
	note   string
}

func (n *notes) list() []string {
	var list []string
	for ; n != nil; n = n.before {
		list = append(list, n.note)
	}
	slices.Reverse(list)
	return list
}

// A table holds entries in order of arrival, and finds them by the values of any
// names. It builds an index for each list of names that it is asked for.
type table struct {
	first, last *entry
	size        int
	grown       int // the step that last added to it
	indexes     []index
}

type index struct {
	names   []int
	buckets map[string][]*entry
}

func (t *table) add(e *entry) {
	e.previous = t.last
	if t.last == nil {
		t.first = e
	} else {
		t.last.next = e
	}
	t.last = e
	t.size++
	for _, x := range t.indexes {
		x.add(e)
	}
}

func (x index) add(e *entry) {
	k := key(e.values, x.names)
	e.positions = append(e.positions, len(x.buckets[k]))
	x.buckets[k] = append(x.buckets[k], e)
}

func (t *table) remove(e *entry) {
	if e.previous == nil {
		t.first = e.next
	} else {
		e.previous.next = e.next
	}
	if e.next == nil {
		t.last = e.previous
	} else {
		e.next.previous = e.previous
	}
	t.size--
	for i, x := range t.indexes {
		k := key(e.values, x.names)
		bucket := x.buckets[k]
		last := bucket[len(bucket)-1]
		last.positions[i] = e.positions[i]
		bucket[e.positions[i]] = last
		bucket[len(bucket)-1] = nil
		if len(bucket) == 1 {
			delete(x.buckets, k)
		} else {
			x.buckets[k] = bucket[:len(bucket)-1]
		}
	}
}

// each calls visit with the entries that have the given values for some names, until
// it returns false. Visit may remove the entry that it is given, and change names.
func (t *table) each(names []int, values []string, visit func(*entry) bool) bool {
	if t.size > maxScanned && len(names) > 0 {
		for _, e := range slices.Backward(t.indexBy(names).buckets[key(values, names)]) {
			if !visit(e) {
				return false
			}
		}
		return true
	}
	if len(names) == 0 {
		for e := range t.all() {
			if !visit(e) {
				return false
			}
		}
		return true
	}
	found := make([]*entry, 0, maxScanned)
	for e := range t.all() {
		if !slices.ContainsFunc(names, func(name int) bool { return e.values[name] != values[name] }) {
			found = append(found, e)
		}
	}
	return !slices.ContainsFunc(found, func(e *entry) bool { return !visit(e) })
}

// all yields the entries in order. The one at hand may be removed.
func (t *table) all() iter.Seq[*entry] {
	return func(yield func(*entry) bool) {
		for e := t.first; e != nil && yield(e); {
			e = e.next
		}
	}
}

// find returns an entry that has the given values for some names, or nil.
func (t *table) find(names []int, values []string) (found *entry) {
	t.each(names, values, func(e *entry) bool {
		found = e
		return false
	})
	return found
}

func (t *table) indexBy(names []int) index {
	for _, x := range t.indexes {
		if slices.Equal(x.names, names) {
			return x
		}
	}
	x := index{slices.Clone(names), map[string][]*entry{}}
	for e := range t.all() {
		x.add(e)
	}
	t.indexes = append(t.indexes, x)
	return x
}

// key returns a text that tells apart the values of some names.
func key(values []string, names []int) string {
	if len(names) == 1 {
		return values[names[0]]
	}
	var k []byte
	for _, name := range names {
		k = lex.AppendSized(k, values[name])
	}
	return string(k)
}
