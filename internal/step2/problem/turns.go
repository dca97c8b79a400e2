package problem

import (
	"math/bits"
	"slices"

	"github.com/barsat/barsat/internal/numbered/graph"
)

// Sources is how many vertices one pass over a loop can start from, with a bit for each.
const Sources = 64

// A TurnGraph has a vertex for each way to stand at the start of a loop, and an edge
// for each whole turn. A run is accepting exactly if it ends in a cycle that has a
// turn through a final state.
type TurnGraph[V comparable] struct {
	Vertices []V
	Next     [][]int
	Final    [][2]int32 // the turns through a final state
	Edges    int

	number map[V]int
}

// Vertex returns the number of v, which it adds if it is new.
func (g *TurnGraph[V]) Vertex(v V) int {
	i, ok := g.number[v]
	if !ok {
		if g.number == nil {
			g.number = map[V]int{}
		}
		i = len(g.Vertices)
		g.number[v] = i
		g.Vertices = append(g.Vertices, v)
		g.Next = append(g.Next, nil)
	}
	return i
}

// AddTurns adds a turn to v from each vertex in a set. Bit i of the set stands for
// vertex first+i, and is in final too if the turn can pass a final state.
func (g *TurnGraph[V]) AddTurns(first int, set, final uint64, v V) {
	to := g.Vertex(v)
	for ; set != 0; set &= set - 1 {
		bit := bits.TrailingZeros64(set)
		from := first + bit
		g.Next[from] = append(g.Next[from], to)
		g.Edges++
		if final>>bit&1 == 1 {
			g.Final = append(g.Final, [2]int32{int32(from), int32(to)})
		}
	}
}

// Cycle returns an accepting cycle, with its first vertex at both ends, or nil.
// It prefers a single turn.
func (g *TurnGraph[V]) Cycle() []int {
	i := slices.IndexFunc(g.Final, func(e [2]int32) bool { return e[0] == e[1] })
	if i < 0 {
		component := graph.Components(g.Next)
		i = slices.IndexFunc(g.Final, func(e [2]int32) bool { return component[e[0]] == component[e[1]] })
	}
	if i < 0 {
		return nil
	}
	from, to := int(g.Final[i][0]), int(g.Final[i][1])
	return append([]int{from}, graph.Path(g.Next, []int{to}, from)...)
}
