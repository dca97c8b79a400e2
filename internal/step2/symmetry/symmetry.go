// Package symmetry finds permutations of names that turn each solution of a space into
// another. A solver then need only look for the least of the solutions that they relate,
// and is spared the factorially many ways to fail alike.
package symmetry

import (
	"cmp"
	"context"
	"slices"

	"github.com/barsat/barsat/internal/limits/quota"
	"github.com/barsat/barsat/internal/step2/problem"
)

// A Group is some symmetries, and the order of solutions in which the least is kept. Two
// solutions compare as the ranks of their names do, at the first of Members where they differ.
type Group struct {
	Classes    [][]int32     // of names that may be permuted at will, each in order
	Generators []Permutation // of further symmetries, which move states too

	Members []int32
	Live    int     // so many of the first members are live together, if there are classes
	Rank    []int32 // for each name, if there are generators
}

// A Permutation has the image of each name that it moves.
type Permutation map[int32]int32

// Of returns the image of a name.
func (p Permutation) Of(name int32) int32 {
	if image, moved := p[name]; moved {
		return image
	}
	return name
}

// Alike returns the symmetries that move no state. They take little to find.
func Alike(ctx context.Context, s *problem.Space) Group {
	g := Group{Classes: alikeNames(ctx, s)}
	if len(g.Classes) > 0 {
		g.Members = mostLive(s)
		g.Live = len(g.Members)
	}
	return g
}

// Find returns the symmetries of [Alike], and those that it finds within a budget
// among the automorphisms of the run's clauses.
func Find(m *quota.Meter, s *problem.Space, run Clauses) (Group, error) {
	g := Alike(m.Context(), s)
	order := tightestFirst(s)
	var err error
	g.Generators, err = generators(m, s, run, g.Classes, order)
	if len(g.Generators) == 0 {
		return g, err
	}
	isLive := make([]bool, len(s.Members))
	for _, member := range g.Members {
		isLive[member] = true
	}
	g.Members = slices.DeleteFunc(slices.Clone(order), func(member int32) bool { return !isLive[member] })
	g.Live = len(g.Members)
	g.Members = append(g.Members, slices.DeleteFunc(order, func(member int32) bool { return isLive[member] })...)
	g.rankNames(len(s.P.H.Names))
	return g, err
}

// rankNames orders the names by the mean number of the generators that move them. Where
// each generator exchanges a value with the next, all members so have their values in one
// order, however the names are spelled, and the least solution uses them in that order.
func (g *Group) rankNames(count int) {
	sum, moved, names := make([]int, count), make([]int, count), make([]int32, count)
	for i, p := range g.Generators {
		for name := range p {
			sum[name] += i
			moved[name]++
		}
	}
	for i := range names {
		names[i] = int32(i)
		moved[i] = max(moved[i], 1)
	}
	slices.SortStableFunc(names, func(a, b int32) int { return cmp.Compare(sum[a]*moved[b], sum[b]*moved[a]) })
	g.Rank = make([]int32, count)
	for rank, name := range names {
		g.Rank[name] = int32(rank)
	}
	for _, class := range g.Classes {
		slices.SortFunc(class, func(a, b int32) int { return cmp.Compare(g.Rank[a], g.Rank[b]) })
	}
}
