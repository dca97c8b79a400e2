package inclusion

import (
	"slices"

	"github.com/barsat/barsat/internal/limits/quota"
	"github.com/barsat/barsat/internal/numbered/tuple"
)

// empty is the number of the empty set.
const empty = 0

// numberBytes is what the number of a state, a set or a node takes.
const numberBytes = 4

// A signature has a bit for each member of a set, modulo 64. Comparing two
// refutes most inclusions.
type signature uint64

func signatureOf(member int32) signature { return 1 << (member & 63) }

func (s signature) within(t signature) bool { return s&^t == 0 }

// sets numbers sets of configurations.
type sets struct {
	*tuple.Table
	meter     *quota.Meter
	signature []signature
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
	s.meter.Work(quota.Step * len(members))
	members = tuple.Set(members)
	id, added := s.Add(members)
	if added {
		const bytes = 9 // of the two entries
		var all signature
		for _, c := range members {
			all |= signatureOf(c)
		}
		s.signature = append(s.signature, all)
		s.accepting = append(s.accepting, slices.ContainsFunc(members, s.isFinal))
		s.meter.Alloc(bytes)
	}
	return id
}

// within reports whether set a is a subset of set b.
func (s *sets) within(a, b int32) bool {
	if a == b || !s.signature[a].within(s.signature[b]) {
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
