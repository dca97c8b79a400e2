// Package alpha finds two α-equivalent words that a DFA tells apart, without
// building its closure. If there are none, the DFA is α-closed: within its
// alphabet, its literal language is its bar language.
//
// Any word can be turned into its first-fit renaming by changing one binder at a
// time, from the left, in one of two ways. So it is enough to check those:
//
//   - u |a v is u |b v', where b is not free in v, and v' is v with a and b swapped;
//   - u |a v is u |b v, where neither is free in v. This serves a name with no plain letter.
package alpha

import (
	"context"
	"math/bits"
	"slices"

	"github.com/barsat/barsat/automata"
	"github.com/barsat/barsat/internal/numbered/table"
	"github.com/barsat/barsat/nf"
)

// A DFA is a complete deterministic word automaton, with its labels.
type DFA struct {
	*table.DFA
	labels []nf.Label
	number map[nf.Label]int
}

// NewDFA returns the DFA of a table. It reports false unless the table is sound,
// deterministic and of words.
func NewDFA(t automata.Table, labels []nf.Label) (*DFA, bool) {
	complete, ok := table.Table(t).Complete(len(labels))
	if !ok {
		return nil, false
	}
	d := &DFA{complete, labels, make(map[nf.Label]int, len(labels))}
	for i, l := range labels {
		d.number[l] = i
	}
	return d, true
}

// Accepts reports whether d accepts a word literally.
func (d *DFA) Accepts(x nf.Input) bool {
	q := d.Start
	for _, l := range x.All() {
		label, ok := d.number[l]
		if !ok {
			return false
		}
		q = d.Next(q, label)
	}
	return d.Accepting[q]
}

// A Pair is two α-equivalent words, as labels, of which a DFA accepts one.
type Pair struct{ Accepted, Rejected []int }

// Splits returns up to so many pairs of words that show d not to be α-closed. If
// it is, there are none.
func (d *DFA) Splits(ctx context.Context, most int) ([]Pair, error) {
	var pairs []Pair
	for b, second := range slices.Backward(d.labels) { // a learner knows its newest names least
		for a, first := range d.labels[:b] {
			if !first.Bar || !second.Bar || len(pairs) == most {
				continue
			}
			more, err := d.newSearch(a, b).run(ctx, most-len(pairs))
			if err != nil {
				return nil, err
			}
			pairs = append(pairs, more...)
		}
	}
	return pairs, nil
}

// A phase says where a pair of words stands: still in u, or in v with some names
// that must not be used until they are bound again.
type phase uint8

const (
	forbidA phase = 1 << iota
	forbidB
	inPrefix
)

// A search runs the DFA on both sides of a change from binder a to binder b.
type search struct {
	*DFA
	barA, barB     int
	plainA, plainB int   // -1 if there is none
	image          []int // what each label of v becomes
	afterChange    phase

	visits []visit
	// buckets and visit.sibling are a hash set of the visits. With a map
	// the search takes about 40% longer.
	buckets []int32
}

type visit struct {
	state, label [2]int32 // on each side
	phase        phase
	parent       int32
	sibling      int32 // one more than the previous visit in its bucket
}

const (
	bucketsPerState = 4
	hashMultiplier  = 40503 // 2¹⁶ divided by the golden ratio
	visitsPerCheck  = 1024  // of the context
)

func (d *DFA) newSearch(a, b int) *search {
	s := &search{
		DFA: d, barA: a, barB: b, plainA: d.plainOf(a), plainB: d.plainOf(b), afterChange: forbidA | forbidB,
		buckets: make([]int32, bucketsPerState<<bits.Len(uint(d.States()))),
	}
	for label := range d.labels {
		s.image = append(s.image, label)
	}
	if s.plainA >= 0 && s.plainB >= 0 {
		s.image[a], s.image[b] = b, a
		s.image[s.plainA], s.image[s.plainB] = s.plainB, s.plainA
		s.afterChange = forbidB
	}
	return s
}

func (d *DFA) plainOf(bar int) int {
	return slices.Index(d.labels, nf.Label{Letter: nf.Letter{Name: d.labels[bar].Name}})
}

func (s *search) run(ctx context.Context, most int) ([]Pair, error) {
	var pairs []Pair
	start := int32(s.Start)
	s.visits = append(make([]visit, 0, s.States()), visit{state: [2]int32{start, start}, phase: inPrefix})
	for i := 0; i < len(s.visits) && len(pairs) < most; i++ {
		if i%visitsPerCheck == 0 && ctx.Err() != nil {
			return nil, ctx.Err()
		}
		v := s.visits[i]
		if s.Accepting[v.state[0]] != s.Accepting[v.state[1]] {
			pairs = append(pairs, s.pair(i))
			continue
		}
		if v.phase == inPrefix {
			s.follow(i, s.barA, s.barB, s.afterChange)
		}
		for label, image := range s.image {
			switch {
			case v.phase == inPrefix:
				s.follow(i, label, label, inPrefix)
			case label == s.barA:
				s.follow(i, label, image, v.phase&^forbidA)
			case label == s.barB:
				s.follow(i, label, image, v.phase&^forbidB)
			case label == s.plainA && v.phase&forbidA != 0, label == s.plainB && v.phase&forbidB != 0:
			default:
				s.follow(i, label, image, v.phase)
			}
		}
	}
	return pairs, nil
}

// follow reads a label on each side, and adds that visit if it is new.
func (s *search) follow(from, left, right int, p phase) {
	before := s.visits[from].state
	state := [2]int32{int32(s.Next(int(before[0]), left)), int32(s.Next(int(before[1]), right))}
	hash := state[0]*hashMultiplier + state[1]*bucketsPerState + int32(p)
	bucket := &s.buckets[int(hash)&(len(s.buckets)-1)]
	for i := *bucket; i > 0; i = s.visits[i-1].sibling {
		if v := &s.visits[i-1]; v.state == state && v.phase == p {
			return
		}
	}
	s.visits = append(s.visits, visit{state, [2]int32{int32(left), int32(right)}, p, int32(from), *bucket})
	*bucket = int32(len(s.visits))
}

func (s *search) pair(end int) Pair {
	var words [2][]int
	for side := range words {
		for i := end; i > 0; i = int(s.visits[i].parent) {
			words[side] = append(words[side], int(s.visits[i].label[side]))
		}
		slices.Reverse(words[side])
	}
	if s.Accepting[s.visits[end].state[0]] {
		return Pair{words[0], words[1]}
	}
	return Pair{words[1], words[0]}
}
