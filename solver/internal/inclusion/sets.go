package inclusion

import (
	"github.com/barsat/barsat/internal/quota"
	"github.com/barsat/barsat/internal/tuple"
)

// empty is the number of the empty set.
const empty = 0

// mapEntry is about the bytes that an entry of a map between numbers takes.
const mapEntry = 32

// sets numbers sets of configurations.
type sets struct {
	*tuple.Table
	meter *quota.Meter
	// A set's signature has a bit for each member, modulo 64, and so refutes most inclusions.
	signature []uint64
	accepting []bool // whether some member is
	isFinal   func(config int32) bool
}

func newSets(meter *quota.Meter, isFinal func(config int32) bool) *sets {
	s := &sets{Table: tuple.NewTable(meter), meter: meter, isFinal: isFinal}
	s.number(nil)
	return s
}

// number returns the number of a set, which it sorts in place.
func (s *sets) number(members []int32) int32 {
	s.meter.Work(4 * len(members))
	members = tuple.Set(members)
	id, added := s.Add(members)
	if added {
		signature, accepting := uint64(0), false
		for _, c := range members {
			signature, accepting = signature|1<<(c&63), accepting || s.isFinal(c)
		}
		s.signature, s.accepting = append(s.signature, signature), append(s.accepting, accepting)
		s.meter.Alloc(9)
	}
	return id
}

// within reports whether set a is a subset of set b.
func (s *sets) within(a, b int32) bool {
	if a == b || s.signature[a]&^s.signature[b] != 0 {
		return a == b
	}
	small, large := s.At(a), s.At(b)
	s.meter.Work(len(small))
	j := 0
	for i, c := range small {
		for j < len(large) && large[j] < c {
			j++
		}
		if len(large)-j < len(small)-i || large[j] != c {
			return false
		}
	}
	return true
}
