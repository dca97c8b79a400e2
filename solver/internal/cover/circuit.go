package cover

import (
	"context"
	"math/bits"
	"slices"

	// The project's brief names irifrance/gini/logic for cardinality constraints. It
	// is gini under its earlier path, and serves only to build the sorting networks.
	"github.com/irifrance/gini/logic"
	"github.com/irifrance/gini/z"

	"github.com/barsat/barsat/internal/sat"
	"github.com/barsat/barsat/internal/sat/cnf"
	"github.com/barsat/barsat/nf"
)

// clausesPerGate is what package logic writes for each gate.
const clausesPerGate = 3

// A circuit has an input for each letter that a plan may add beyond its floor.
type circuit struct {
	floor   Plan // what every plan needs, even one that bars all it can
	names   []int
	barred  []z.Lit // for each of names
	letters *logic.CardSort

	gates   *logic.C
	clauses cnf.Clauses
	open    []cnf.Lit // the clause being written
}

func newCircuit(p Problem, idle []int, classes [][]int, maxClauses int) (*circuit, error) {
	c := &circuit{gates: logic.NewC()}
	most := p.complete(idle)
	for _, class := range classes {
		class = class[:min(len(class), max(most.NewBars, most.Plains))]
		c.names = append(c.names, class...)
		c.barred = append(c.barred, c.counter(len(class))...)
	}
	c.floor = p.complete(slices.Concat(idle, c.names))
	c.floor.Barred = idle
	plains := c.counter(most.Plains - c.floor.Plains)
	newBars := c.counter(most.NewBars - c.floor.NewBars)
	all := slices.Concat(c.barred, plains, newBars)

	depth, networks := bits.Len(uint(len(all))), len(p.Demands)+1
	if clausesPerGate*len(all)*depth*depth*networks > maxClauses {
		return nil, &nf.LimitError{Resource: nf.Clauses, Max: maxClauses, Detail: "too many free names compete for the fewest letters to be found"}
	}
	for i, l := range plains { // a plain letter needs a bar-only name to go with
		newBar := c.floor.Plains + i - p.BarOnly - c.floor.NewBars
		if newBar >= 0 {
			c.require(l.Not(), newBars[newBar])
		}
	}
	for _, d := range p.Demands {
		if d.Used {
			c.meet(d, plains, d.lacks(idle)-c.floor.Plains)
		} else {
			c.meet(d, newBars, d.lacks(idle)-c.floor.NewBars)
		}
	}
	c.letters = c.gates.CardSort(all)
	c.gates.ToCnf(c)
	c.require(c.gates.T)
	return c, nil
}

// counter returns n inputs that are true from the first on, which breaks symmetries.
func (c *circuit) counter(n int) []z.Lit {
	lits := make([]z.Lit, n)
	for i := range lits {
		lits[i] = c.gates.Lit()
		if i > 0 {
			c.require(lits[i].Not(), lits[i-1])
		}
	}
	return lits
}

// meet requires so many names for a demand, from the added ones and the barred ones that it can use.
func (c *circuit) meet(d Demand, added []z.Lit, need int) {
	if need <= 0 {
		return
	}
	usable := slices.Clone(added)
	for i, name := range c.names {
		if !d.Live[name] {
			usable = append(usable, c.barred[i])
		}
	}
	c.require(c.gates.CardSort(usable).Geq(need))
}

// Add takes a clause from package logic, literal by literal.
func (c *circuit) Add(l z.Lit) {
	if l != z.LitNull {
		c.open = append(c.open, cnf.Lit(l.Dimacs()))
		return
	}
	_ = c.clauses.Add(c.open) // it cannot fail
	c.open = c.open[:0]
}

func (c *circuit) require(clause ...z.Lit) {
	for _, l := range clause {
		c.Add(l)
	}
	c.Add(z.LitNull)
}

// solve returns the barred names of some plan that costs at most bound.
func (c *circuit) solve(ctx context.Context, s *sat.Solver, bound int) (barred []int, ok bool, err error) {
	withinBound := c.letters.Leq(bound - c.floor.Cost())
	model, err := s.Solve(ctx, cnf.Lit(withinBound.Dimacs()))
	if model == nil {
		return nil, false, err
	}
	barred = slices.Clone(c.floor.Barred)
	for i, l := range c.barred {
		if model.Holds(cnf.Lit(l.Dimacs())) {
			barred = append(barred, c.names[i])
		}
	}
	return barred, true, nil
}
