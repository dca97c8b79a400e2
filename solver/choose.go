package solver

import (
	"context"
	"errors"

	"github.com/barsat/barsat/internal/problem"
	"github.com/barsat/barsat/nf"
	"github.com/barsat/barsat/solver/internal/product"
)

// The constants of the choice come from the benchmarks in docs/performance.md.
const (
	// smallFormula bounds places × rules for a formula that gini solves in a millisecond
	// or two. A lasso may need several, which are lassoFormulas times as large.
	smallFormula  = 2500
	lassoFormulas = 8
	// The product search gives up when it has compared this many names, and so many
	// for each place. Up to five names never get there; dozens do in milliseconds.
	budget         = 1 << 19
	budgetPerPlace = 64
)

// whole is the prefix that stands for the input itself.
const whole = 0

// An attempt is the work on one input.
type attempt struct {
	*Solver
	x          nf.Input
	membership bool // only yes or no is wanted
	stats      Stats
}

// A decision is an answer to step 2.
type decision struct {
	witness *problem.Witness // nil for rejected
	engine  Engine
	reached int // from the product search: see product.Outcome
}

// decide answers step 2 or, given a prefix, whether a run reads that many places.
//
// Under Auto, gini decides small problems. On large ones the product search
// goes first, as it wins when few names are live; when many are, it soon gives
// up and gini takes over. What gini cannot settle goes to the search again.
func (a *attempt) decide(ctx context.Context, prefix int) (decision, error) {
	if a.options.Engine == Product {
		return a.byProduct(ctx, prefix, 0)
	}
	auto := a.options.Engine == Auto && a.options.Command == ""
	if auto && (a.membership || !a.small()) {
		d, err := a.byProduct(ctx, prefix, budget+budgetPerPlace*a.x.Len())
		if !errors.Is(err, product.ErrBudget) && !isLimit(err) {
			return d, err
		}
	}
	d, err := a.bySAT(ctx, prefix)
	if errors.Is(err, errUnrolled) || auto && isLimit(err) {
		return a.byProduct(ctx, prefix, 0)
	}
	return d, err
}

func (a *attempt) small() bool {
	size := a.x.Len() * len(a.h.Table().Rules)
	if a.x.Kind() == nf.Lasso {
		size *= lassoFormulas
	}
	return size <= smallFormula
}

func isLimit(err error) bool {
	var limit *nf.LimitError
	return errors.As(err, &limit)
}
