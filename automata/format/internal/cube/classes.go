package cube

import (
	"bytes"
	"cmp"
	"encoding/binary"
	"math"
	"slices"
)

// A Class is the valuations that lie in the same covers.
type Class struct {
	Least  Cube    // its least valuation
	Covers []int32 // the indices of those covers; never empty
}

// Classes splits the valuations only as far as the covers tell them apart. It tells
// spend the bytes that it works through, and stops at its first error.
//
// It decides the propositions in order, as a binary decision diagram does, and
// visits each distinct remainder of the covers once.
func Classes(propositions int, covers []Cover, spend func(bytes int) error) ([]Class, error) {
	s := &splitter{
		spend:     spend,
		literals:  []literals{satisfied: {proposition: math.MaxInt32}},
		number:    map[literals]int32{},
		visited:   map[string]bool{},
		valuation: bytes.Repeat([]byte{False}, propositions),
	}
	var all []remainder
	for i, cover := range covers {
		for _, c := range cover {
			known := len(s.literals)
			all = append(all, remainder{int32(i), s.intern(c)})
			if err := spend(len(c) + (len(s.literals)-known)*entryBytes); err != nil {
				return nil, err
			}
		}
	}
	err := s.split(all)
	return s.classes, err
}

// Roughly, the memory of an entry in a map, and of a remainder in its two copies.
const (
	entryBytes     = 64
	remainderBytes = 16
)

// literals is a list of literals in the order of their propositions. Equal lists
// have one number.
type literals struct {
	proposition int32
	rest        int32
	value       byte
}

// satisfied is the number of the empty list.
const satisfied = 0

// A remainder is what a cube of some cover still asks for.
type remainder struct{ cover, literals int32 }

type splitter struct {
	classes   []Class
	spend     func(int) error
	literals  []literals
	number    map[literals]int32
	visited   map[string]bool
	valuation []byte // as decided so far, and otherwise false
}

func (s *splitter) intern(c Cube) int32 {
	rest := int32(satisfied)
	for p := len(c) - 1; p >= 0; p-- {
		if c[p] == Free {
			continue
		}
		list := literals{int32(p), rest, c[p]}
		n, ok := s.number[list]
		if !ok {
			n = int32(len(s.literals))
			s.number[list] = n
			s.literals = append(s.literals, list)
		}
		rest = n
	}
	return rest
}

func (s *splitter) split(open []remainder) error {
	if len(open) == 0 {
		return nil
	}
	if err := s.spend(entryBytes + len(open)*remainderBytes); err != nil {
		return err
	}
	open = simplify(open)
	if !s.firstVisit(open) {
		return nil
	}
	next := s.literals[satisfied].proposition
	for _, r := range open {
		next = min(next, s.literals[r.literals].proposition)
	}
	if next == s.literals[satisfied].proposition {
		class := Class{Least: Cube(s.valuation)}
		for _, r := range open {
			class.Covers = append(class.Covers, r.cover)
		}
		s.classes = append(s.classes, class)
		return s.spend(len(class.Least))
	}
	if err := s.split(s.assume(open, next, False)); err != nil {
		return err
	}
	s.valuation[next] = True
	err := s.split(s.assume(open, next, True))
	s.valuation[next] = False
	return err
}

// simplify sorts the remainders, and drops those that a satisfied cover no longer needs.
func simplify(open []remainder) []remainder {
	slices.SortFunc(open, func(a, b remainder) int { return int(cmp.Or(a.cover-b.cover, a.literals-b.literals)) })
	kept := open[:1]
	for _, r := range open[1:] {
		last := kept[len(kept)-1]
		if r != last && last != (remainder{r.cover, satisfied}) {
			kept = append(kept, r)
		}
	}
	return kept
}

func (s *splitter) firstVisit(open []remainder) bool {
	var key []byte
	for _, r := range open {
		key = binary.AppendUvarint(key, uint64(r.cover))
		key = binary.AppendUvarint(key, uint64(r.literals))
	}
	if s.visited[string(key)] {
		return false
	}
	s.visited[string(key)] = true
	return true
}

// assume returns what remains once a proposition has a value.
func (s *splitter) assume(open []remainder, proposition int32, value byte) []remainder {
	var rest []remainder
	for _, r := range open {
		first := s.literals[r.literals]
		switch {
		case first.proposition != proposition:
			rest = append(rest, r)
		case first.value == value:
			rest = append(rest, remainder{r.cover, first.rest})
		}
	}
	return rest
}
