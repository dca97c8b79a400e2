package simplify

import (
	"slices"

	"github.com/barsat/barsat/internal/sat/cnf"
)

// mostCandidates is the most clauses that one is tried on, as in MiniSat.
const mostCandidates = 1000

// subsume lets each new clause remove those that contain it. From one that contains
// it but for one negated literal, it removes that literal (self-subsuming resolution).
func (s *store) subsume() {
	var shorter []removal
	for ; s.subsuming < len(s.clauses) && s.mayGoOn(); s.subsuming++ {
		c := s.clauses[s.subsuming]
		if c.lits == nil {
			continue
		}
		rarest := slices.MinFunc(c.lits, func(a, b cnf.Lit) int { return s.listed(a) - s.listed(b) })
		if s.listed(rarest) > mostCandidates {
			continue
		}
		shorter = shorter[:0]
		s.mark(c.lits, true)
		for _, l := range [...]cnf.Lit{rarest, -rarest} {
			for _, id := range s.occurrences(l) {
				other := &s.clauses[id]
				if int(id) == s.subsuming || c.signature&^other.signature != 0 || len(other.lits) < len(c.lits) {
					continue
				}
				if negated, ok := s.hasMarked(other.lits, len(c.lits)); ok && negated != 0 {
					shorter = append(shorter, removal{negated, s.remove(id)})
				} else if ok {
					s.remove(id)
				}
			}
		}
		s.mark(c.lits, false)
		for _, r := range shorter {
			s.add(r.lits, r.pivot)
		}
		s.propagate()
	}
}

// listed bounds the number of clauses with a literal's variable.
func (s *store) listed(l cnf.Lit) int { return len(s.occurs[l.Index()]) + len(s.occurs[(-l).Index()]) }

// hasMarked reports whether lits has all of the marked literals, of which one may be negated.
func (s *store) hasMarked(lits []cnf.Lit, marked int) (negated cnf.Lit, ok bool) {
	s.meter.Work(len(lits))
	for _, l := range lits {
		switch {
		case s.marked[l.Index()]:
			marked--
		case s.marked[(-l).Index()] && negated == 0:
			negated = l
			marked--
		}
	}
	return negated, marked == 0
}
