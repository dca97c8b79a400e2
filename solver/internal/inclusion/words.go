package inclusion

import "fmt"

// A wordSearch looks at the words of one length at each step, so two of them that
// take turns find a shortest witness.
type wordSearch struct {
	*walk
	cleared int // no shorter word is a witness
}

func newWordSearch(p *product) search { return &wordSearch{walk: p.stems(least)} }

func (s *wordSearch) step() (found *run, done bool) {
	if s.cleared > 0 {
		s.advance()
	}
	for n, hi := s.level(); n < hi; n++ {
		if s.left.Accept[s.nodes[n].state] && !s.sets.accepting[s.value(n)[0]] {
			return &run{of: s.left, rules: s.path(n)}, true
		}
	}
	if s.meter.OK() {
		s.cleared++
	}
	return nil, s.done()
}

func (s *wordSearch) progress() progress {
	return progress{s.cleared, fmt.Sprintf("any counterexample has length %d or more", s.cleared)}
}
