package cnf

import (
	"context"
	"math"

	"github.com/barsat/barsat/nf"
)

const (
	// DefaultMaxClauses is the limit on clauses that users get unless they set one.
	DefaultMaxClauses = 20_000_000
	// mostClauses is the limit where none is set. It keeps variables within a Lit.
	mostClauses = math.MaxInt32 / 4
	// Pairwise is the most literals for which AtMostOne writes a clause for each pair.
	Pairwise = 6
	// pollEvery is the number of clauses between two looks at the context.
	pollEvery = 4096
)

// A Builder numbers variables, simplifies clauses and hands them to a sink. Its
// first error sticks, and it drops the clauses that follow; so an encoder need
// only look at Err in its long loops and at the end.
type Builder struct {
	ctx        context.Context
	sink       Sink
	maxClauses int
	last       Lit // the highest variable so far
	clauses    int // that reached the sink
	offered    int // with those that were simplified away
	buffer     []Lit
	err        error
}

// NewBuilder returns a builder that fails when ctx ends, when the sink does, or
// with an [*nf.LimitError] past maxClauses, if that is positive.
func NewBuilder(ctx context.Context, sink Sink, maxClauses int) *Builder {
	return &Builder{ctx: ctx, sink: sink, maxClauses: Limit(maxClauses)}
}

// Limit returns the limit on clauses that holds when maxClauses is asked for.
func Limit(maxClauses int) int {
	if maxClauses <= 0 {
		return mostClauses
	}
	return min(maxClauses, mostClauses)
}

// TooLarge returns the error of a formula that would pass maxClauses.
func TooLarge(maxClauses int) error {
	return &nf.LimitError{Resource: nf.Clauses, Max: maxClauses, Detail: "the formula is too large"}
}

// Err returns the first error.
func (b *Builder) Err() error { return b.err }

// Size returns the numbers of variables and clauses so far.
func (b *Builder) Size() (variables, clauses int) { return int(b.last), b.clauses }

// Fresh returns a new variable.
func (b *Builder) Fresh() Lit { return b.Reserve(1) }

// Reserve returns the first of n new variables in a row.
func (b *Builder) Reserve(n int) Lit {
	first := b.last + 1
	if n >= int(True-first) {
		b.fail(TooLarge(b.maxClauses))
		return first
	}
	b.last += Lit(n)
	return first
}

func (b *Builder) fail(err error) {
	if b.err == nil {
		b.err = err
	}
}

// Clause writes: one of lits.
func (b *Builder) Clause(lits ...Lit) { b.Implies(True, True, lits...) }

// Implies writes: if p and q, then one of lits. Either may be [True].
func (b *Builder) Implies(p, q Lit, lits ...Lit) {
	if b.offered%pollEvery == 0 {
		b.fail(b.ctx.Err())
	}
	b.offered++
	if b.err != nil {
		return
	}
	b.buffer = append(append(b.buffer[:0], -p, -q), lits...)
	clause := b.buffer[:0]
	for _, l := range b.buffer {
		if l == True {
			return
		}
		if l != False {
			clause = append(clause, l)
		}
	}
	if b.clauses == b.maxClauses {
		b.fail(TooLarge(b.maxClauses))
		return
	}
	b.clauses++
	b.err = b.sink.Add(clause)
}

// Or returns a literal that is true exactly if p or q is. Half of that definition
// is often sound, but a solver that guesses it true for nothing searches in vain.
func (b *Builder) Or(p, q Lit) Lit {
	switch {
	case p == False || q == True:
		return q
	case q == False || p == True:
		return p
	}
	either := b.Fresh()
	b.Clause(-p, either)
	b.Clause(-q, either)
	b.Clause(-either, p, q)
	return either
}

// And returns a literal that is true exactly if p and q are.
func (b *Builder) And(p, q Lit) Lit { return -b.Or(-p, -q) }

// AtMostOne forbids pairs among a few literals. Among many it builds a ladder
// (Sinz's sequential counter), which is linear.
func (b *Builder) AtMostOne(lits ...Lit) {
	if len(lits) <= Pairwise {
		for i, p := range lits {
			for _, q := range lits[:i] {
				b.Clause(-p, -q)
			}
		}
		return
	}
	earlier := False
	for i, l := range lits {
		b.Clause(-earlier, -l)
		if i < len(lits)-1 {
			earlier = b.Or(earlier, l)
		}
	}
}

// ExactlyOne writes that one of lits is true, and no other.
func (b *Builder) ExactlyOne(lits ...Lit) {
	b.Clause(lits...)
	b.AtMostOne(lits...)
}
