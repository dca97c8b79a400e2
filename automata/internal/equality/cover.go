package equality

import (
	"context"

	"github.com/barsat/barsat/internal/limits/quota"
)

// effortPerQuestion is the work that a Prover may spend on a question, on
// average. Whether guards cover a guard is as hard as propositional logic.
const (
	effortPerQuestion = 200
	effortInReserve   = 20_000_000
)

// A Prover answers questions about guards, whatever the registers hold. A guard
// is a list of tests on constants and on any later symbols.
type Prover struct {
	store  *Store
	effort int
	local  map[Symbol]Symbol // the store's symbol for each variable, and for its complement
}

// NewProver returns a prover for guards over so many constants.
func NewProver(constants int) *Prover {
	meter := quota.New(context.Background(), 0)
	return &Prover{store: NewStore(meter, constants), effort: effortInReserve, local: map[Symbol]Symbol{}}
}

// Exhausted reports whether the prover has given up, for now, on hard questions.
func (p *Prover) Exhausted() bool { return p.effort <= 0 }

// Covered reports whether one of the others holds wherever the guard does. With
// no others, that says that the guard never holds. False may also mean that the
// question was too hard.
func (p *Prover) Covered(guard []Test, others [][]Test) bool {
	p.effort += effortPerQuestion
	p.store.Undo(Mark{})
	clear(p.local)
	covered := true
	p.store.Split(p.translate(guard), func() { covered = p.covered(others) }, nil)
	return covered && p.store.meter.OK()
}

func (p *Prover) covered(others [][]Test) bool {
	for i, other := range others {
		p.effort -= 1 + len(other)
		if p.Exhausted() {
			return false
		}
		if len(other) == 0 {
			return true
		}
		tests := p.translate(other)
		if p.store.refutes(tests) {
			continue
		}
		covered := true
		p.store.Split(tests, func() {}, func() { covered = covered && p.covered(others[i+1:]) })
		return covered
	}
	return false
}

// translate gives a guard the store's symbols. A register equals itself unless it
// is empty, which is unknown: so that test is made against a symbol of its own.
func (p *Prover) translate(guard []Test) []Test {
	tests := make([]Test, len(guard))
	for i, t := range guard {
		tests[i] = Test{p.symbol(t.X, t.X), p.symbol(t.Y, t.Y), t.Equal}
		if t.X == t.Y {
			tests[i].Y = p.symbol(t.Y, -t.Y-1)
		}
	}
	return tests
}

func (p *Prover) symbol(x, key Symbol) Symbol {
	if !p.store.IsVariable(x) {
		return x
	}
	if _, ok := p.local[key]; !ok {
		p.local[key] = Symbol(p.store.constants + len(p.local))
	}
	// Symbols that a finished case had added come back, unconstrained.
	for int(p.local[key]) >= p.store.Len() {
		p.store.Add(Met)
	}
	return p.local[key]
}
