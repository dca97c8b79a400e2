package symmetry

import (
	"cmp"
	"slices"

	"github.com/barsat/barsat/internal/step2/problem"
)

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

// mostOrdered is the most members that are put in order by their links. By then a
// solution has all but surely told the names apart, and the order takes quadratic time.
const mostOrdered = 256

// tightestFirst returns the members with a choice of names. Each next one has the most links to
// those before it (maximum cardinality search), and then the most places. So a clique comes
// first, whose names an order fixes outright.
func tightestFirst(s *problem.Space) []int32 {
	links, places := linksOf(s), make([]int, len(s.Members))
	for _, n := range s.Nodes {
		places[n.Member]++
	}
	var order []int32
	for i, member := range s.Members {
		if len(member.Names) > 1 {
			order = append(order, int32(i))
		}
	}
	slices.SortStableFunc(order, func(a, b int32) int { return cmp.Compare(places[b], places[a]) })
	toEarlier := make([]int, len(s.Members))
	for i := range min(len(order), mostOrdered) {
		next := slices.MaxFunc(order[i:], func(a, b int32) int { return cmp.Compare(toEarlier[a], toEarlier[b]) })
		copy(order[i+1:], order[i:i+slices.Index(order[i:], next)])
		order[i] = next
		for _, other := range links[next] {
			toEarlier[other]++
		}
	}
	return order
}

// linksOf links each member that has a choice with the one before it in the input, wherever
// the run may be in several states, and so may remember that one's name.
func linksOf(s *problem.Space) [][]int32 {
	links := make([][]int32, len(s.Members))
	previous := int32(problem.None)
	for i, states := range s.States() {
		member := s.Nodes[i].Member
		if len(s.Members[member].Names) < 2 {
			continue
		}
		if len(states) > 1 && previous != problem.None {
			links[previous] = append(links[previous], member)
			links[member] = append(links[member], previous)
		}
		previous = member
	}
	return links
}
