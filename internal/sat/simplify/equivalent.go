package simplify

import (
	"github.com/barsat/barsat/internal/limits/quota"
	"github.com/barsat/barsat/internal/numbered/graph"
	"github.com/barsat/barsat/internal/sat/cnf"
)

// mergeEquivalents finds the literals that imply each other through clauses of two
// literals, and lets the one with the lowest variable stand for all. It reports whether
// there were any.
func (s *store) mergeEquivalents() (progress bool) {
	component := graph.Components(s.implications())
	leaders := make([]cnf.Lit, len(component)) // for each component
	replacement := make([]cnf.Lit, s.variables+1)
	var merged []cnf.Lit
	for v := cnf.Lit(1); int(v) <= s.variables; v++ {
		mine, opposite := component[v.Index()], component[(-v).Index()]
		if mine == opposite {
			s.add([]cnf.Lit{v}, 0)
			s.add(nil, 0)
			return false
		}
		if leaders[mine] == 0 {
			leaders[mine], leaders[opposite] = v, -v
		}
		replacement[v] = leaders[mine]
		if replacement[v] != v {
			merged = append(merged, v)
			s.removed = append(s.removed, removal{v, []cnf.Lit{-leaders[mine]}})
		}
	}
	var lits []cnf.Lit
	for _, v := range merged {
		for _, l := range [...]cnf.Lit{v, -v} {
			for _, id := range s.occurrences(l) {
				lits = translate(lits[:0], s.remove(id), replacement)
				s.add(lits, 0)
			}
		}
	}
	s.propagate()
	return len(merged) > 0
}

// implications lists for each literal those that it implies through one clause.
func (s *store) implications() [][]int {
	s.meter.Work(2 * quota.Lookup * (len(s.clauses) + len(s.occurs)))
	implied := make([][]int, len(s.occurs))
	for _, c := range s.clauses {
		if len(c.lits) == 2 {
			for i, l := range c.lits {
				implied[(-l).Index()] = append(implied[(-l).Index()], c.lits[1-i].Index())
			}
		}
	}
	return implied
}
