package symmetry

import (
	"context"
	"slices"

	"github.com/barsat/barsat/internal/limits/quota"
	"github.com/barsat/barsat/internal/numbered/tuple"
	"github.com/barsat/barsat/internal/step2/problem"
)

// alikeNames returns the classes of several names that are alike: exchanging two of them,
// and no states, turns each move into a move and each domain into itself. It splits the
// names by the members and by the moves that have them.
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

// Narrow returns a space that has a solution if s has one, and whose solutions are those of s.
//
// Where a class has a name for each slot, its members never compete for names. So each is
// left the one name of its slot, and no solver has to find out that they are enough.
func Narrow(ctx context.Context, s *problem.Space) *problem.Space {
	classes := alikeNames(ctx, s)
	if len(classes) == 0 {
		return s
	}
	classOf := slices.Repeat([]int{problem.None}, len(s.P.H.Names))
	for class, names := range classes {
		for _, name := range names {
			classOf[name] = class
		}
	}
	// Entities that are live together differ in their slots. Those with none are never live.
	type seat struct {
		class int
		slot  int32
	}
	rank, wanted := map[seat]int{}, make([]int, len(classes))
	for _, member := range s.Members {
		for _, name := range member.Names {
			class := classOf[name]
			if class == problem.None || name != classes[class][0] {
				continue
			}
			key := seat{class, s.P.Entities[member.Entity].Slot}
			if _, ok := rank[key]; !ok {
				rank[key] = wanted[class]
				wanted[class]++
			}
		}
	}
	return s.Restricted(func(member problem.Member, name int32) bool {
		class := classOf[name]
		if class == problem.None || wanted[class] > len(classes[class]) {
			return true
		}
		return name == classes[class][rank[seat{class, s.P.Entities[member.Entity].Slot}]]
	})
}
