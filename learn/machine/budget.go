package machine

import (
	"sync"

	"github.com/barsat/barsat/nf"
)

// The resources that this package limits, beside [nf.Queries].
const (
	Inputs    nf.Resource = "inputs sent"
	Locations nf.Resource = "locations"
)

// A purpose is why a query is asked.
type purpose int

const (
	forLearning purpose = iota
	forTesting
)

// A budget counts what reaches the system, up to the limits. It is safe for concurrent use.
type budget struct {
	maxQueries, maxInputs int

	mu              sync.Mutex
	queries, inputs [2]int // by purpose
}

func (b *budget) spendQuery(why purpose) error {
	return b.spend(&b.queries, why, nf.Queries, b.maxQueries)
}

func (b *budget) spendInput(why purpose) error { return b.spend(&b.inputs, why, Inputs, b.maxInputs) }

func (b *budget) spend(spent *[2]int, why purpose, r nf.Resource, limit int) error {
	b.mu.Lock()
	defer b.mu.Unlock()
	if spent[forLearning]+spent[forTesting] >= limit {
		return &nf.LimitError{Resource: r, Max: limit}
	}
	spent[why]++
	return nil
}

func (b *budget) counts() Counts {
	b.mu.Lock()
	defer b.mu.Unlock()
	return Counts{
		MembershipQueries: b.queries[forLearning],
		MembershipInputs:  b.inputs[forLearning],
		TestQueries:       b.queries[forTesting],
		TestInputs:        b.inputs[forTesting],
	}
}
