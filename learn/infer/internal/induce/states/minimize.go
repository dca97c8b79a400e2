package states

import (
	"cmp"
	"encoding/binary"
	"slices"
)

// minimize merges the locations that accept the same words, however often they take each
// edge, by Moore's algorithm. It returns them in the order of reachable.
func minimize(initial *Location) []*Location {
	locations := reachable(initial)
	for _, q := range locations {
		slices.SortFunc(q.Edges, func(a, b *Edge) int { return cmp.Compare(a.Symbol, b.Symbol) })
	}
	block := map[*Location]int{}
	var firsts []*Location // of each block
	for blocks := -1; blocks != len(firsts); {
		blocks = len(firsts)
		block, firsts = refine(locations, block)
	}
	for _, q := range locations {
		first := firsts[block[q]]
		for i, e := range q.Edges {
			if e.To != nil {
				e.To = firsts[block[e.To]]
			}
			if q != first {
				first.Edges[i].Count += e.Count
				first.visits += e.Count
			}
		}
	}
	return reachable(initial)
}

// refine splits the blocks of locations by where their edges lead.
func refine(locations []*Location, block map[*Location]int) (finer map[*Location]int, firsts []*Location) {
	finer = map[*Location]int{}
	bySignature := map[string]int{}
	for _, q := range locations {
		signature := binary.AppendUvarint(nil, uint64(q.class))
		for _, e := range q.Edges {
			signature = binary.AppendUvarint(signature, uint64(e.Symbol))
			signature = binary.AppendUvarint(signature, uint64(block[e.To]))
		}
		if _, ok := bySignature[string(signature)]; !ok {
			bySignature[string(signature)] = len(firsts)
			firsts = append(firsts, q)
		}
		finer[q] = bySignature[string(signature)]
	}
	return finer, firsts
}

// reachable lists the locations depth first, along the most taken edges first. So the main
// path comes in its order.
func reachable(initial *Location) []*Location {
	var order []*Location
	seen := map[*Location]bool{nil: true}
	var visit func(q *Location)
	visit = func(q *Location) {
		if seen[q] {
			return
		}
		seen[q] = true
		order = append(order, q)
		slices.SortFunc(q.Edges, byCount)
		for _, e := range q.Edges {
			visit(e.To)
		}
	}
	visit(initial)
	return order
}
