package problem

import (
	"context"
	"slices"

	"github.com/barsat/barsat/internal/limits/quota"
	"github.com/barsat/barsat/internal/numbered/tuple"
)

// Domains say what is left to choose from. Without them, everything is.
type Domains struct {
	Sets   *Sets
	Names  []Set // for each entity
	States []Set // for each place that a run must read
}

// WithOwnDomains returns a copy of p whose domains may be changed.
func (p *Problem) WithOwnDomains() *Problem {
	own := *p
	own.Names, own.States = make([]Set, len(p.Entities)), make([]Set, p.Stop)
	copy(own.Names, p.Names)
	copy(own.States, p.States)
	return &own
}

// MayName reports whether entity e may have this name.
func (p *Problem) MayName(e, name int32) bool { return p.Names == nil || p.Sets.Has(p.Names[e], name) }

// MayBeIn reports whether a run may be in state q at a place, or past the last one.
func (p *Problem) MayBeIn(place int, q int32) bool {
	if place >= p.Stop {
		return p.Open || p.H.Final[q]
	}
	return p.States == nil || p.Sets.Has(p.States[place], q)
}

// A Set is a set of names or of states. Equal sets have one number, so a long
// input, whose places have few different sets, takes four bytes for each.
type Set int32

// The sets that are always there.
const (
	Any Set = iota // it has everything, and no list of members
	Empty
)

// wordBits is how many of the lowest members a set also keeps as bits.
const wordBits = 64

// Sets numbers sets. It belongs to one goroutine at a time.
type Sets struct {
	Quota *quota.Meter // of memory; once it has failed, no more sets should be added
	table *tuple.Table
	low   []uint64
}

// NewSets returns a table whose memory grows with maxStates.
func NewSets(ctx context.Context, maxStates int) *Sets {
	s := &Sets{Quota: quota.New(ctx, maxStates), low: []uint64{Any: 1<<wordBits - 1}}
	s.table = tuple.NewTable(s.Quota)
	s.table.Add([]int32{None})
	s.Add(nil)
	return s
}

// Add returns the set with these sorted members.
func (s *Sets) Add(members []int32) Set {
	id, added := s.table.Add(members)
	if added {
		var low uint64
		for _, v := range members {
			low |= 1 << v
		}
		s.low = append(s.low, low)
	}
	return Set(id)
}

// Members returns the sorted members of a set other than Any. They must not be changed.
func (s *Sets) Members(set Set) []int32 { return s.table.At(int32(set)) }

// Only returns the member of a set that has just one, or else None.
func (s *Sets) Only(set Set) int32 {
	members := s.Members(set)
	if len(members) != 1 {
		return None
	}
	return members[0]
}

// Has reports whether v is in a set.
func (s *Sets) Has(set Set, v int32) bool {
	if v < wordBits {
		return s.low[set]>>uint(v)&1 == 1
	}
	return s.search(set, v)
}

func (s *Sets) search(set Set, v int32) bool {
	_, found := slices.BinarySearch(s.Members(set), v)
	return found || set == Any
}

// Intersect returns the members that two sets share.
func (s *Sets) Intersect(a, b Set) Set {
	switch {
	case a == Any:
		return b
	case b == Any || a == b:
		return a
	}
	return s.Add(slices.DeleteFunc(slices.Clone(s.Members(a)), func(v int32) bool { return !s.Has(b, v) }))
}

// Below returns the set of the numbers from 0 up to n.
func (s *Sets) Below(n int32) Set {
	members := make([]int32, n)
	for i := range members {
		members[i] = int32(i)
	}
	return s.Add(members)
}
