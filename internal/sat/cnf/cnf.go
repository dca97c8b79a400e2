// Package cnf builds formulas in conjunctive normal form, for any encoder. It
// knows no solver: clauses go to a [Sink], which may solve, count, keep or print them.
package cnf

import (
	"context"
	"fmt"
	"math"
)

// A Lit is a literal as in DIMACS: a variable, counted from 1, or its negation.
type Lit int32

// The constants stand in for what needs no variable. A [Builder] simplifies them
// away, so they never reach a sink.
const (
	True  Lit = math.MaxInt32
	False     = -True
)

// Var returns the number of the literal's variable.
func (l Lit) Var() int { return int(max(l, -l)) }

// Index numbers the literals from 2, for tables: twice the variable, and one more for its negation.
func (l Lit) Index() int {
	if l < 0 {
		return 1 - 2*int(l)
	}
	return 2 * int(l)
}

// A Sink takes clauses. It must not keep or change the slice.
type Sink interface {
	Add(clause []Lit) error
}

// Discard is a sink that drops its clauses. A [Builder] that writes to it counts them.
var Discard Sink = discard{}

type discard struct{}

func (discard) Add([]Lit) error { return nil }

// A Formula gives its clauses as often as asked, always in the same order.
type Formula interface {
	Size() (variables, clauses int)
	Emit(ctx context.Context, sink Sink) error
}

// A Model holds each variable's value at that variable's number. Variables past
// its end are false.
type Model []bool

// Holds reports whether the model makes a literal true.
func (m Model) Holds(l Lit) bool {
	if l == True || l == False {
		return l == True
	}
	value := l.Var() < len(m) && m[l.Var()]
	return value == (l > 0)
}

// Check returns an error that names the first clause of f that the model makes false.
func (m Model) Check(ctx context.Context, f Formula) error { return f.Emit(ctx, checker{m}) }

type checker struct{ model Model }

func (c checker) Add(clause []Lit) error {
	for _, l := range clause {
		if c.model.Holds(l) {
			return nil
		}
	}
	return fmt.Errorf("the model makes the clause %v false", clause)
}

// Clauses is a formula held in memory. As a sink, it collects one. The zero value is empty.
type Clauses struct {
	// Variables is the highest variable so far. Raise it to declare some that are in no clause.
	Variables int

	lits  []Lit // each clause ends with a 0
	count int
}

// Add appends a copy of the clause. It never fails.
func (c *Clauses) Add(clause []Lit) error {
	for _, l := range clause {
		c.Variables = max(c.Variables, l.Var())
	}
	c.lits = append(append(c.lits, clause...), 0)
	c.count++
	return nil
}

// Size returns the numbers of variables and clauses.
func (c *Clauses) Size() (variables, clauses int) { return c.Variables, c.count }

// Emit gives each clause to the sink.
func (c *Clauses) Emit(ctx context.Context, sink Sink) error {
	start := 0
	for emitted := range c.count {
		if emitted%pollEvery == 0 && ctx.Err() != nil {
			return ctx.Err()
		}
		end := start
		for c.lits[end] != 0 {
			end++
		}
		if err := sink.Add(c.lits[start:end]); err != nil {
			return err
		}
		start = end + 1
	}
	return nil
}
