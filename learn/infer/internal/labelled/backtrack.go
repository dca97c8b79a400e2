package labelled

import (
	"slices"

	"github.com/barsat/barsat/automata"
)

// A backtracker takes words of at most longestWord letters, and gives up after stepsPerLetter.
const (
	longestWord    = 1000
	stepsPerLetter = 32
)

// A backtracker is step 2 for a DFA and a short word, which is most of a sample. It
// allocates nothing, where package solver would state a problem for each word.
//
// It renames the renaming that step 1 gave, whose names it calls slots.
type backtracker struct {
	sample *Sample
	dfa    *automata.Automaton

	letters   []int32
	lastUse   []int // for the place of a binder, that of its last use, or its own
	nameIn    []int // for each slot
	liveUntil []int // for each name, the place of its last use
	renaming  []int32
	stepsLeft int
}

// search returns a renaming that the DFA accepts, which the next search overwrites, or nil.
// If it gives up, decided is false.
func (b *backtracker) search(letters []int32) (renaming []int32, steps int, decided bool) {
	if len(letters) > longestWord {
		return nil, 0, false
	}
	b.prepare(letters)
	allowed := stepsPerLetter * len(letters)
	b.stepsLeft = allowed
	if b.accepts(b.dfa.Table().Start[0], 0) {
		return b.renaming, allowed - b.stepsLeft, true
	}
	return nil, allowed - b.stepsLeft, b.stepsLeft > 0
}

// prepare finds the live ranges, from the end. What is live at the start is free.
func (b *backtracker) prepare(letters []int32) {
	const unused = -1
	b.letters = letters
	b.lastUse = slices.Grow(b.lastUse[:0], len(letters))[:len(letters)]
	b.renaming = append(b.renaming[:0], letters...)
	b.nameIn = b.nameIn[:0]
	b.liveUntil = b.liveUntil[:0]
	for slot := range b.sample.Names {
		b.nameIn = append(b.nameIn, slot)
		b.liveUntil = append(b.liveUntil, unused)
	}
	for place, letter := range slices.Backward(letters) {
		slot := b.sample.nameOf[letter]
		if slot == constant {
			continue
		}
		b.liveUntil[slot] = max(b.liveUntil[slot], place)
		if b.sample.labels[letter].Bar {
			b.lastUse[place] = b.liveUntil[slot]
			b.liveUntil[slot] = unused
		}
	}
}

// accepts reports whether the DFA, in state q, accepts a renaming of the rest of the word.
func (b *backtracker) accepts(q, place int) bool {
	for ; place < len(b.letters); place++ {
		if q == rejected || b.stepsLeft <= 0 {
			return false
		}
		b.stepsLeft--
		letter := b.letters[place]
		slot := b.sample.nameOf[letter]
		switch {
		case slot == constant:
		case b.sample.labels[letter].Bar:
			return b.bind(q, place, slot)
		default:
			b.renaming[place] = b.sample.Names[b.nameIn[slot]].Plain
		}
		q = step(b.dfa, q, b.renaming[place])
	}
	return q != rejected && b.dfa.Accepting(q)
}

// bind tries each name that is not live for the binder at a place.
func (b *backtracker) bind(q, place, slot int) bool {
	used := b.lastUse[place] > place
	earlierName := b.nameIn[slot]
	for i, name := range b.sample.Names {
		until := b.liveUntil[i]
		if until > place || used && !name.Paired {
			continue
		}
		b.nameIn[slot] = i
		b.liveUntil[i] = b.lastUse[place]
		b.renaming[place] = name.Bar
		if b.accepts(step(b.dfa, q, name.Bar), place+1) {
			return true
		}
		b.liveUntil[i] = until
	}
	b.nameIn[slot] = earlierName
	return false
}
