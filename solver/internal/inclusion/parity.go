package inclusion

import (
	"fmt"
	"slices"

	"github.com/barsat/barsat/internal/limits/quota"
	"github.com/barsat/barsat/internal/numbered/graph"
	"github.com/barsat/barsat/internal/numbered/tuple"
)

// A paritySearch builds the product of the left-hand machine and the determinised
// closure, and looks for a cycle that only the first accepts. It beats FORQ where
// runs are many but soon meet again, as in models of protocols.
type paritySearch struct {
	*safra
	vertices *tuple.Table // a state and a tree
	roots    []int
	edges    [][]edge // for each vertex that has been expanded
}

type edge struct{ to, rule, priority int32 }

// edgeBytes is about what an edge takes, with its share of the search for cycles.
const edgeBytes = 96

func newParitySearch(p *product) search {
	s := &paritySearch{safra: newSafra(p), vertices: tuple.NewTable(p.meter)}
	for _, state := range p.left.Start {
		s.roots = append(s.roots, int(s.vertex(state, s.root(p.start(state)))))
	}
	return s
}

func (s *paritySearch) vertex(state, tree int32) int32 {
	v, _ := s.vertices.Add([]int32{state, tree})
	s.meter.States(s.vertices.Len())
	return v
}

func (s *paritySearch) progress() progress {
	return progress{text: fmt.Sprintf("determinising had reached %d states", s.vertices.Len())}
}

func (s *paritySearch) step() (found *run, done bool) {
	if len(s.edges) == s.vertices.Len() {
		return s.findCycle(), true
	}
	at := s.vertices.At(int32(len(s.edges)))
	var edges []edge
	if !s.provedTree(at[0], at[1]) {
		for rule, end := s.left.From(at[0]); rule < end && s.meter.Work(2*quota.Lookup); rule++ {
			step := s.next(at[1], rule)
			edges = append(edges, edge{s.vertex(s.left.Next(rule), step.tree), rule, step.priority})
		}
	}
	s.edges = append(s.edges, edges)
	s.meter.Alloc(edgeBytes * (1 + len(edges)))
	return nil, false
}

// findCycle takes the components apart. One with a final state and an even least
// priority has a witness; if that priority is odd, a witness must avoid it.
func (s *paritySearch) findCycle() *run {
	for edges := s.edges; s.meter.OK(); {
		component := graph.Components(targets(edges))
		lowest := slices.Repeat([]int32{uneventful}, len(edges))
		final := make([]bool, len(edges))
		for v, out := range edges {
			for _, e := range out {
				if c := component[v]; c == component[e.to] {
					lowest[c] = min(lowest[c], e.priority)
					final[c] = final[c] || s.isFinal(v)
				}
			}
			s.meter.Work(quota.Lookup * len(out))
		}
		if !slices.Contains(final, true) {
			break
		}
		rest := make([][]edge, len(edges))
		for v, out := range edges {
			c := component[v]
			for _, e := range out {
				switch {
				case !final[c] || c != component[e.to]:
				case e.priority > lowest[c]:
					rest[v] = append(rest[v], e)
				case e.priority%2 == 0:
					return s.lasso(edges, component, v, e)
				}
			}
		}
		edges = rest
	}
	return nil
}

func (s *paritySearch) isFinal(v int) bool { return s.left.Accept[s.vertices.At(int32(v))[0]] }

// lasso returns a run whose loop starts with an edge from v, keeps to these edges,
// and passes a final state.
func (s *paritySearch) lasso(edges [][]edge, component []int, v int, first edge) *run {
	final := 0
	for component[final] != component[v] || !s.isFinal(final) {
		final++
	}
	stem := rulesOnPath(s.edges, s.roots, v)
	out, back := rulesOnPath(edges, []int{int(first.to)}, final), rulesOnPath(edges, []int{final}, v)
	return &run{s.left, slices.Concat(stem, []int32{first.rule}, out, back), len(stem)}
}

func rulesOnPath(edges [][]edge, sources []int, goal int) (rules []int32) {
	path := graph.Path(targets(edges), sources, goal)
	for i, v := range path[1:] {
		out := edges[path[i]]
		rules = append(rules, out[slices.IndexFunc(out, func(e edge) bool { return int(e.to) == v })].rule)
	}
	return rules
}

func targets(edges [][]edge) [][]int {
	next := make([][]int, len(edges))
	for v, out := range edges {
		for _, e := range out {
			next[v] = append(next[v], int(e.to))
		}
	}
	return next
}
