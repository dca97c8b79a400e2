package formula

import (
	"context"
	"slices"

	"github.com/barsat/barsat/internal/limits/quota"
	"github.com/barsat/barsat/internal/numbered/tuple"
	"github.com/barsat/barsat/internal/sat/cnf"
	"github.com/barsat/barsat/internal/step2/problem"
)

// Two names are alike if exchanging them, and no states, turns each move into a
// move and each domain into itself. Then any solution can be renamed so that, along
// some list of members, alike names first appear in their own order. Requiring that
// is value precedence; it spares a solver the factorially many ways to fail.
type symmetry struct {
	classes [][]int32 // of alike names
	members []int32   // the most that are live together, where precedence decides most
}

func findSymmetry(ctx context.Context, s *problem.Space) symmetry {
	classes := alikeNames(ctx, s)
	if len(classes) == 0 {
		return symmetry{}
	}
	return symmetry{classes, mostLive(s)}
}

// alikeNames splits the names by the members and by the moves that have them.
func alikeNames(ctx context.Context, s *problem.Space) [][]int32 {
	h := s.P.H
	names := newPartition(len(h.Names))
	for _, member := range s.Members {
		names.split(member.Names)
	}
	shapes := tuple.NewTable(quota.New(ctx, 0)) // the moves of one node, without their names
	var shape []int32
	var readers [][]int32 // for each shape, its names
	for _, n := range s.Nodes {
		if !slices.ContainsFunc(s.Members[n.Member].Names, names.hasCompany) {
			continue
		}
		shapes.Reset()
		readers = readers[:0]
		for _, move := range n.Moves {
			e := &h.Edges[move]
			shape = append(shape[:0], e.From)
			for rank := range int(s.P.Places[n.Place].Arity) {
				shape = append(shape, h.Target(e, rank))
			}
			id, isNew := shapes.Add(shape)
			if isNew {
				readers = append(readers, nil)
			}
			readers[id] = append(readers[id], e.Name)
		}
		for _, some := range readers {
			names.split(some)
		}
	}
	return names.classes()
}

// A partition of names, which is refined step by step. Class 0 has those that no split has named.
type partition struct {
	class []int32 // for each name
	size  []int32 // for each class
	count []int32 // for each class, its names in the present split
	into  []int32 // for each class, where those names go
}

func newPartition(names int) *partition {
	return &partition{class: make([]int32, names), size: []int32{int32(names) + 1}, count: []int32{0}, into: []int32{0}}
}

func (p *partition) hasCompany(name int32) bool { return p.size[p.class[name]] > 1 }

// split parts some different names from the others of their classes.
func (p *partition) split(some []int32) {
	for _, name := range some {
		p.count[p.class[name]]++
	}
	for _, name := range some {
		old := p.class[name]
		if p.count[old] > 0 {
			p.into[old] = old
			if p.count[old] < p.size[old] {
				p.into[old] = int32(len(p.size))
				p.size[old] -= p.count[old]
				p.size = append(p.size, p.count[old])
				p.count, p.into = append(p.count, 0), append(p.into, 0)
			}
			p.count[old] = 0
		}
		p.class[name] = p.into[old]
	}
}

// classes returns those with several names.
func (p *partition) classes() [][]int32 {
	all := make([][]int32, len(p.size))
	for name, class := range p.class {
		if class != 0 {
			all[class] = append(all[class], int32(name))
		}
	}
	return slices.DeleteFunc(all, func(names []int32) bool { return len(names) < 2 })
}

// mostLive returns the members at the last binder at which the most are live.
func mostLive(s *problem.Space) []int32 {
	count := problem.Ledger[int]{Values: []int{0}}
	most, at := 0, 0
	count.Walk(s.P, s.Part, problem.Visitor{
		Bind: func(place int, _ int32, used bool) bool {
			if count.Values[0] >= most {
				most, at = count.Values[0], place
			}
			if used {
				count.Set(0, count.Values[0]+1)
			}
			return true
		},
		Release: func(int, int32) { count.Set(0, count.Values[0]-1) },
	})
	var members []int32
	for _, e := range s.P.LiveAt(at) {
		members = append(members, s.MemberOf(e))
	}
	if s.P.Places[at].Binds {
		members = append(members, s.Nodes[s.NodeAt(at)].Member)
	}
	return members
}

// writePrecedence lets a member take a name only if an earlier one has the name before it.
func (f *Formula) writePrecedence(b *cnf.Builder) {
	for _, names := range f.symmetry.classes {
		used := slices.Repeat([]cnf.Lit{cnf.False}, len(names)) // by an earlier member
		for i, member := range f.symmetry.members {
			if f.named(member, names[0]) == cnf.False || b.Err() != nil {
				continue
			}
			for j := len(names) - 1; j > 0; j-- {
				b.Clause(-f.named(member, names[j]), used[j-1])
			}
			if i == len(f.symmetry.members)-1 {
				break
			}
			for j := range names[:len(names)-1] {
				wasPossible := used[j] != cnf.False
				used[j] = b.Or(used[j], f.named(member, names[j]))
				if !wasPossible {
					break // no later name can have been taken yet
				}
			}
		}
	}
}
