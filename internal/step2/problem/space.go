package problem

import (
	"cmp"
	"slices"

	"github.com/barsat/barsat/internal/limits/quota"
	"github.com/barsat/barsat/internal/numbered/tuple"
	"github.com/barsat/barsat/internal/sat/cnf"
)

// The steps for each move that a space lists, and for each of its places.
const stepsPerMove, stepsPerNode = 3, 40

// A Space lists what a part of a problem leaves to choose: a move at each place,
// and a name for each entity. A move is an edge that may be used at a place.
//
// Its places and entities are numbered from 0, and are then called nodes and members.
type Space struct {
	P       *Problem
	Part    Part
	Nodes   []Node
	Members []Member
	Moves   int // at all nodes

	member map[int32]int32
	starts []int // the first node of each window
}

// A Node is a place of a space.
type Node struct {
	Place  int
	Member int32
	Root   bool    // no earlier node hands it a state
	Moves  []int32 // sorted indexes into the edges
}

// A Member is an entity that occurs in a space, or is live in it.
type Member struct {
	Entity int32
	Names  []int32 // sorted
}

// A Boundary fixes some names and states around a part. Its methods return None for the rest.
type Boundary interface {
	Name(entity int32) int32
	State(place int) int32
}

type noBoundary struct{}

func (noBoundary) Name(int32) int32 { return None }
func (noBoundary) State(int) int32  { return None }

// A Solution has a move for each node of a space, and a name for each member.
type Solution struct{ Moves, Names []int32 }

// NewSpace lists the moves that runs can make within the domains of p and the
// boundary, which may be nil. Past maxClauses moves, the error is a limit.
func NewSpace(m *quota.Meter, p *Problem, part Part, boundary Boundary, maxClauses int) (*Space, error) {
	s := &Space{P: p, Part: part, member: map[int32]int32{}}
	b := spaceBuilder{Space: s, boundary: cmp.Or[Boundary](boundary, noBoundary{})}
	for _, w := range part {
		if err := m.Spend(stepsPerNode * w.Len()); err != nil {
			return nil, err
		}
		s.starts = append(s.starts, len(s.Nodes))
		s.Nodes = slices.Grow(s.Nodes, w.Len())
		for place := w.From; place < w.To; place++ {
			s.Nodes = append(s.Nodes, Node{Place: place, Member: b.join(p.Places[place].Entity), Root: true})
		}
	}
	for _, w := range part {
		for root := w.From; root < w.To; root = p.X.End(root) {
			for _, e := range p.LiveAt(root) {
				b.join(e)
			}
		}
	}
	for i := range s.Nodes {
		b.explore(&s.Nodes[i])
		s.Moves += len(s.Nodes[i].Moves)
		if s.Moves > cnf.Limit(maxClauses) {
			return nil, cnf.TooLarge(cnf.Limit(maxClauses))
		}
		if err := m.Spend(stepsPerMove * len(s.Nodes[i].Moves)); err != nil {
			return nil, err
		}
	}
	return s, nil
}

// Restricted returns the space in which each member keeps only some of its names. Its
// nodes and members have the same numbers. It is s itself if no name is lost.
func (s *Space) Restricted(keeps func(member Member, name int32) bool) *Space {
	r := *s
	r.Members = slices.Clone(s.Members)
	var arena arena
	var kept []int32
	changed := false
	for i, member := range s.Members {
		kept = slices.DeleteFunc(append(kept[:0], member.Names...), func(name int32) bool { return !keeps(member, name) })
		if len(kept) < len(member.Names) {
			r.Members[i].Names = arena.keep(kept)
			changed = true
		}
	}
	if !changed {
		return s
	}
	r.Nodes, r.Moves = slices.Clone(s.Nodes), 0
	for i, n := range s.Nodes {
		kept = slices.DeleteFunc(append(kept[:0], n.Moves...), func(move int32) bool {
			_, found := slices.BinarySearch(r.Members[n.Member].Names, s.P.H.Edges[move].Name)
			return !found
		})
		r.Nodes[i].Moves = arena.keep(kept)
		r.Moves += len(kept)
	}
	return &r
}

// NodeAt returns the node at a place, or None.
func (s *Space) NodeAt(place int) int {
	i := 0
	if len(s.Part) > 1 {
		i, _ = slices.BinarySearchFunc(s.Part, place, func(w Window, place int) int { return w.To - 1 - place })
	}
	if i == len(s.Part) || !s.Part[i].Has(place) {
		return None
	}
	return s.starts[i] + place - s.Part[i].From
}

// MemberOf returns the member that an entity of the space is.
func (s *Space) MemberOf(entity int32) int32 { return s.member[entity] }

// States returns for each node the sorted states that its moves start from.
func (s *Space) States() [][]int32 {
	states := make([][]int32, len(s.Nodes))
	var arena arena
	var from []int32
	for i, n := range s.Nodes {
		from = from[:0]
		for _, move := range n.Moves {
			from = append(from, s.P.H.Edges[move].From)
		}
		states[i] = arena.keep(slices.Compact(from))
	}
	return states
}

// Conflicts yields each member, where it is bound, with each other one that is live there.
func (s *Space) Conflicts(yield func(member, other int32) bool) {
	holders := Ledger[int32]{Values: slices.Repeat([]int32{None}, s.P.Slots)}
	holders.Walk(s.P, s.Part, Visitor{
		Bind: func(_ int, e int32, used bool) bool {
			member := s.MemberOf(e)
			for _, other := range holders.Values {
				if other != None && !yield(member, other) {
					return false
				}
			}
			if used {
				holders.Set(s.P.Entities[e].Slot, member)
			}
			return true
		},
		Release: func(_ int, e int32) { holders.Set(s.P.Entities[e].Slot, None) },
	})
}

type spaceBuilder struct {
	*Space
	boundary       Boundary
	bindable       []int32
	arena          arena
	moves, targets []int32
}

// join makes an entity a member, if it is none yet.
func (b *spaceBuilder) join(e int32) int32 {
	i, ok := b.member[e]
	if !ok {
		i = int32(len(b.Members))
		b.member[e] = i
		b.Members = append(b.Members, Member{e, b.namesOf(e)})
	}
	return i
}

func (b *spaceBuilder) namesOf(e int32) []int32 {
	p := b.P
	only := max(p.Entities[e].Fixed, b.boundary.Name(e))
	switch {
	case only != None:
		return b.arena.keep([]int32{only})
	case p.Names != nil && p.Names[e] != Any:
		return p.Sets.Members(p.Names[e])
	case b.bindable == nil:
		b.bindable = p.Sets.Members(p.Sets.Below(p.H.Bindable))
	}
	return b.bindable
}

// entries returns the states in which a run may come to a root.
func (b *spaceBuilder) entries(place int) []int32 {
	p, fixed := b.P, b.boundary.State(place)
	switch {
	case place == 0:
		return p.H.Start
	case fixed != None:
		return []int32{fixed}
	case p.States != nil && p.States[place] != Any:
		return p.Sets.Members(p.States[place])
	}
	return p.Sets.Members(p.Sets.Below(int32(p.H.States)))
}

// explore lists the moves of a node. Until then, its Moves hold the states that its parent hands it.
func (b *spaceBuilder) explore(n *Node) {
	p, at := b.P, &b.P.Places[n.Place]
	states := n.Moves
	if n.Root {
		states = b.entries(n.Place)
	}
	b.moves = b.moves[:0]
	for _, q := range states {
		if b.mayBeIn(n.Place, q) {
			b.moves = p.H.AppendCandidates(b.moves, q, at, b.Members[n.Member].Names)
		}
	}
	b.moves = slices.DeleteFunc(b.moves, func(move int32) bool { return !p.MayName(at.Entity, p.H.Edges[move].Name) })
	for rank, next := range p.Next(n.Place) {
		b.moves = slices.DeleteFunc(b.moves, func(move int32) bool { return !b.mayBeIn(next, p.H.Target(&p.H.Edges[move], rank)) })
	}
	n.Moves = b.arena.keep(b.moves)
	for rank, next := range p.Next(n.Place) {
		child := b.NodeAt(next)
		if child == None || next <= n.Place {
			continue
		}
		b.targets = b.targets[:0]
		for _, move := range n.Moves {
			b.targets = append(b.targets, p.H.Target(&p.H.Edges[move], rank))
		}
		b.Nodes[child].Root = false
		b.Nodes[child].Moves = b.arena.keep(tuple.Set(b.targets))
	}
}

func (b *spaceBuilder) mayBeIn(place int, q int32) bool {
	fixed := b.boundary.State(place)
	return (fixed == None || fixed == q) && b.P.MayBeIn(place, q)
}

// An arena makes many small slices out of a few large ones.
type arena struct{ chunk []int32 }

// keep returns a copy of s.
func (a *arena) keep(s []int32) []int32 {
	const smallest, largest = 1 << 6, 1 << 16
	if len(s) > cap(a.chunk)-len(a.chunk) {
		a.chunk = make([]int32, 0, max(len(s), smallest, min(2*cap(a.chunk), largest)))
	}
	a.chunk = append(a.chunk, s...)
	return slices.Clip(a.chunk[len(a.chunk)-len(s):])
}
