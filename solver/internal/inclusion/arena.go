package inclusion

import "slices"

type player bool

const (
	spoiler    player = false
	duplicator player = true
)

// A region is a set of vertices.
type region []bool

// An arena is the graph of a game. A player with no move loses.
type arena struct {
	work              func(steps int) bool
	owner             []player
	first, next       []int32 // the moves from v are next[first[v]:first[v+1]]
	firstBack, before []int32 // and likewise those to v
}

func (a *arena) reverse() {
	a.firstBack = make([]int32, len(a.owner)+1)
	a.before = make([]int32, len(a.next))
	for _, w := range a.next {
		a.firstBack[w]++
	}
	for v := range a.owner {
		a.firstBack[v+1] += a.firstBack[v]
	}
	for v := range a.owner {
		for _, w := range a.next[a.first[v]:a.first[v+1]] {
			a.firstBack[w]--
			a.before[a.firstBack[w]] = int32(v)
		}
	}
}

// without returns the part of a region from which a player cannot force the play
// into the goal: what is left without its attractor.
func (a *arena) without(in region, p player, goal region) region {
	a.work(len(in) + len(a.next))
	rest := slices.Clone(in)
	needed := make([]int32, len(in)) // how many more moves must lead there
	var todo []int32
	attract := func(v int32) {
		rest[v] = false
		todo = append(todo, v)
	}
	for v, inside := range in {
		if !inside {
			continue
		}
		if a.owner[v] == p {
			needed[v] = 1
		} else {
			for _, w := range a.next[a.first[v]:a.first[v+1]] {
				if in[w] {
					needed[v]++
				}
			}
		}
		if goal[v] || needed[v] == 0 {
			attract(int32(v))
		}
	}
	for ; len(todo) > 0; todo = todo[1:] {
		for _, v := range a.before[a.firstBack[todo[0]]:a.firstBack[todo[0]+1]] {
			needed[v]--
			if rest[v] && needed[v] == 0 {
				attract(v)
			}
		}
	}
	return rest
}
