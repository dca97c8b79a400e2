package simplify

import (
	"cmp"
	"slices"

	"github.com/barsat/barsat/internal/sat/cnf"
)

// A variable stays if one of its literals is in more than mostOccurrences clauses, or if
// a resolvent would be longer than longestResolvent and than both of its parents.
const mostOccurrences, longestResolvent = 100, 20

// eliminate replaces the clauses of a variable with their resolvents, wherever those are
// no more (Eén and Biere's bounded variable elimination). It reports whether it did.
func (s *store) eliminate() (progress bool) {
	type candidate struct {
		variable cnf.Lit
		pairs    int
	}
	var candidates []candidate
	s.meter.Work(s.variables)
	for v := cnf.Lit(1); int(v) <= s.variables; v++ {
		if s.touched[v] {
			candidates = append(candidates, candidate{v, len(s.occurrences(v)) * len(s.occurrences(-v))})
		}
	}
	slices.SortStableFunc(candidates, func(a, b candidate) int { return cmp.Compare(a.pairs, b.pairs) })
	for _, c := range candidates {
		if !s.mayGoOn() {
			break
		}
		if s.paysToEliminate(c.variable) {
			s.resolveAway(c.variable)
			s.propagate()
			s.subsume()
			progress = true
		}
		s.touched[c.variable] = false
	}
	return progress
}

func (s *store) paysToEliminate(v cnf.Lit) bool {
	positive, negative := s.occurrences(v), s.occurrences(-v)
	allowed := len(positive) + len(negative)
	if len(positive) == 0 || len(negative) == 0 {
		return allowed > 0
	}
	if max(len(positive), len(negative)) > mostOccurrences {
		return false
	}
	for _, p := range positive {
		lits := s.clauses[p].lits
		s.mark(lits, true)
		for _, n := range negative {
			other := s.clauses[n].lits
			size, isTrue := s.resolventSize(len(lits), other, v)
			if size > max(longestResolvent, len(lits), len(other)) {
				allowed = -1
			} else if !isTrue {
				allowed--
			}
		}
		s.mark(lits, false)
		if allowed < 0 {
			return false
		}
	}
	return true
}

// resolventSize resolves the marked clause, which has v, with another.
func (s *store) resolventSize(marked int, other []cnf.Lit, v cnf.Lit) (size int, isTrue bool) {
	s.meter.Work(len(other))
	size = marked - 1
	for _, l := range other {
		switch {
		case l == -v || s.marked[l.Index()]:
		case s.marked[(-l).Index()]:
			return 0, true
		default:
			size++
		}
	}
	return size, false
}

func (s *store) resolveAway(v cnf.Lit) {
	first := len(s.removed)
	for _, pivot := range [...]cnf.Lit{v, -v} {
		for _, id := range s.occurrences(pivot) {
			s.removed = append(s.removed, removal{pivot, s.remove(id)})
		}
	}
	parents := s.removed[first:]
	var resolvent []cnf.Lit
	for _, p := range parents {
		for _, n := range parents {
			if p.pivot == v && n.pivot == -v {
				resolvent = append(append(resolvent[:0], p.lits...), n.lits...)
				s.add(slices.DeleteFunc(resolvent, func(l cnf.Lit) bool { return l == v || l == -v }), 0)
			}
		}
	}
}
