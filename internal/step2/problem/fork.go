package problem

import "github.com/barsat/barsat/internal/numbered/tuple"

// WithOwnSets returns a copy of p to which another goroutine may add sets. Those that are
// there keep their numbers.
func (p *Problem) WithOwnSets() *Problem {
	own := *p
	own.Sets = &Sets{Quota: p.Sets.Quota.Fresh()}
	own.Sets.table = tuple.NewTable(own.Sets.Quota)
	own.Sets.low = append(own.Sets.low, p.Sets.low...)
	for set := range p.Sets.table.Len() {
		own.Sets.table.Add(p.Sets.Members(Set(set)))
	}
	return &own
}
