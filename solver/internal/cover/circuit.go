package cover

import (
	"context"
	"math/bits"
	"slices"

	"github.com/irifrance/gini/logic"
	"github.com/irifrance/gini/z"

	"github.com/barsat/barsat/encode"
	"github.com/barsat/barsat/internal/sat"
	"github.com/barsat/barsat/nf"
)

// A circuit has an input for each letter that a plan may add beyond its floor.
type circuit struct {
	floor    Plan // what every plan needs, even one that bars all it can
	names    []int
	barred   []z.Lit // for each of names
	letters  *logic.CardSort
	clauses  sat.Clauses
	building []encode.Lit
}

func newCircuit(p Problem, idle []int, classes [][]int, maxClauses int) (*circuit, error) {
	k, c := &circuit{}, logic.NewC()
	most := p.complete(idle)
	// counter returns inputs that are true from the first on, which breaks symmetries.
	counter := func(n int) []z.Lit {
		lits := make([]z.Lit, n)
		for i := range lits {
			if lits[i] = c.Lit(); i > 0 {
				k.require(lits[i].Not(), lits[i-1])
			}
		}
		return lits
	}
	for _, class := range classes {
		class = class[:min(len(class), max(most.NewBars, most.Plains))]
		k.names, k.barred = append(k.names, class...), append(k.barred, counter(len(class))...)
	}
	k.floor = p.complete(slices.Concat(idle, k.names))
	k.floor.Barred = idle
	plains, newBars := counter(most.Plains-k.floor.Plains), counter(most.NewBars-k.floor.NewBars)
	all := slices.Concat(k.barred, plains, newBars)
	if depth := bits.Len(uint(len(all))); 3*len(all)*depth*depth*(len(p.Demands)+1) > maxClauses {
		return nil, &nf.LimitError{Resource: nf.Clauses, Max: maxClauses, Detail: "too many free names compete for the fewest letters to be found"}
	}
	for i, l := range plains { // a plain letter needs a bar-only name to go with
		if j := k.floor.Plains + i - p.BarOnly - k.floor.NewBars; j >= 0 {
			k.require(l.Not(), newBars[j])
		}
	}
	for _, d := range p.Demands {
		helps, need := slices.Clone(newBars), d.lacks(idle)-k.floor.NewBars
		if d.Used {
			helps, need = slices.Clone(plains), d.lacks(idle)-k.floor.Plains
		}
		for i, name := range k.names {
			if !d.Live[name] {
				helps = append(helps, k.barred[i])
			}
		}
		if need > 0 {
			k.require(c.CardSort(helps).Geq(need))
		}
	}
	k.letters = c.CardSort(all)
	c.ToCnf(k)
	k.require(c.T)
	k.clauses.Variables = max(k.clauses.Variables, c.Len())
	return k, nil
}

// Add takes a clause from package logic, literal by literal.
func (k *circuit) Add(l z.Lit) {
	if l != z.LitNull {
		k.building = append(k.building, encode.Lit(l.Dimacs()))
		return
	}
	k.clauses.List, k.building = append(k.clauses.List, k.building), nil
}

func (k *circuit) require(clause ...z.Lit) {
	for _, l := range clause {
		k.Add(l)
	}
	k.Add(z.LitNull)
}

// solve returns the barred names of some plan that costs at most bound.
func (k *circuit) solve(ctx context.Context, bound int) (barred []int, ok bool, err error) {
	k.require(k.letters.Leq(bound - k.floor.Cost()))
	model, err := sat.Gini(ctx, &k.clauses)
	k.clauses.List = k.clauses.List[:len(k.clauses.List)-1]
	if model == nil {
		return nil, false, err
	}
	barred = slices.Clone(k.floor.Barred)
	for i, l := range k.barred {
		if model[l.Var()] {
			barred = append(barred, k.names[i])
		}
	}
	return barred, true, nil
}
