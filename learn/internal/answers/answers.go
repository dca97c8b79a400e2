// Package answers is the table behind a cache of queries. It keeps one answer
// for each key, notices a second answer that differs, and remembers which
// answers were given twice.
package answers

// An Entry is the number of a key. Keys are numbered from 0 in the order in
// which they are added, so that a caller can keep more about them in a slice.
// In a prefix tree, the entry of an edge can stand for the node that it leads to.
type Entry int32

// A Table holds answers by key. The zero value is empty and ready to use. It is
// not safe for concurrent use.
type Table[K, A comparable] struct {
	entries map[K]Entry
	rows    []row[A]
}

type row[A comparable] struct {
	answer    A
	answered  bool
	confirmed bool
}

// Len returns the number of keys, with or without an answer.
func (t *Table[K, A]) Len() int { return len(t.rows) }

// Find returns the entry of a key, if it has been added.
func (t *Table[K, A]) Find(key K) (e Entry, ok bool) {
	e, ok = t.entries[key]
	return e, ok
}

// Add returns the entry of a key. If the key is new, the entry has no answer yet.
func (t *Table[K, A]) Add(key K) Entry {
	if e, ok := t.entries[key]; ok {
		return e
	}
	if t.entries == nil {
		t.entries = map[K]Entry{}
	}
	e := Entry(len(t.rows))
	t.entries[key] = e
	t.rows = append(t.rows, row[A]{})
	return e
}

// Answer returns the answer of an entry, if it has one.
func (t *Table[K, A]) Answer(e Entry) (answer A, ok bool) {
	return t.rows[e].answer, t.rows[e].answered
}

// Lookup returns the answer for a key, if there is one.
func (t *Table[K, A]) Lookup(key K) (answer A, ok bool) {
	e, ok := t.entries[key]
	if !ok {
		return answer, false
	}
	return t.Answer(e)
}

// Record gives an entry its answer, and reports whether that agrees with what
// was known. If not, the table keeps the earlier answer.
func (t *Table[K, A]) Record(e Entry, answer A) (agrees bool) {
	r := &t.rows[e]
	if r.answered {
		return r.answer == answer
	}
	r.answer = answer
	r.answered = true
	return true
}

// Confirm is like [Table.Record], for an answer that the system has just given.
// If the entry had the same answer already, it is now confirmed.
func (t *Table[K, A]) Confirm(e Entry, answer A) (agrees bool) {
	r := &t.rows[e]
	if r.answered && r.answer == answer {
		r.confirmed = true
	}
	return t.Record(e, answer)
}

// Confirmed reports whether the system has given an entry's answer twice.
func (t *Table[K, A]) Confirmed(e Entry) bool { return t.rows[e].confirmed }

// Overrule replaces an entry's answer by one that won a vote, and so is confirmed.
func (t *Table[K, A]) Overrule(e Entry, answer A) {
	t.rows[e] = row[A]{answer: answer, answered: true, confirmed: true}
}
