package solver

import (
	"context"
	"errors"
	"time"

	"github.com/barsat/barsat/encode"
	"github.com/barsat/barsat/internal/cnf"
	"github.com/barsat/barsat/internal/problem"
	"github.com/barsat/barsat/internal/sat"
	"github.com/barsat/barsat/nf"
	"github.com/barsat/barsat/solver/internal/product"
)

func (a *attempt) byProduct(ctx context.Context, prefix, budget int) (decision, error) {
	defer clock(&a.stats.Searching)()
	p, err := problem.New(a.index(), a.x, prefix)
	if err != nil {
		return decision{}, err
	}
	out, err := product.Search(ctx, p, product.Options{MaxStates: a.options.MaxStates, Budget: budget})
	a.stats.Nodes += out.Nodes
	return decision{out.Found, Product, out.Reached}, err
}

// errUnrolled says that no bounded formula settled a lasso.
var errUnrolled = errors.New("the unrollings of the lasso have no model")

// unrollings lists the turns to add to a lasso's stem, and the turns in its
// loop, after the lasso as it stands has failed.
var unrollings = [...]struct{ stem, loop int }{{1, 2}, {2, 6}}

func (a *attempt) bySAT(ctx context.Context, prefix int) (decision, error) {
	d, err := a.byFormula(ctx, a.x, prefix)
	if err != nil || d.witness != nil || prefix != whole || a.x.Kind() != nf.Lasso {
		return d, err
	}
	// Only a prefix that no run reads lets a formula prove a lasso rejected.
	turn := a.x.Len() - a.x.Stem()
	if d, err = a.byFormula(ctx, a.x, a.x.Len()+turn); err == nil && d.witness == nil {
		return d, nil
	}
	for i := 0; i < len(unrollings) && err == nil; i++ {
		var y nf.Input
		if y, err = a.x.Cut(a.x.Stem()+unrollings[i].stem*turn, unrollings[i].loop*turn); err != nil {
			break
		}
		if d, err = a.byFormula(ctx, y, whole); d.witness != nil {
			return d, err
		}
	}
	if err == nil || isLimit(err) {
		err = errUnrolled
	}
	return decision{}, err
}

func (a *attempt) byFormula(ctx context.Context, x nf.Input, prefix int) (decision, error) {
	stop := clock(&a.stats.Encoding)
	f, err := a.encoder.Encode(ctx, x, encode.Options{NoPruning: a.options.NoPruning, Prefix: prefix, MaxClauses: a.options.MaxClauses})
	if stop(); err != nil {
		return decision{}, err
	}
	a.stats.Variables, a.stats.Clauses = f.Size()
	model, err := a.satisfy(ctx, f)
	if err != nil || model == nil {
		return decision{engine: SAT}, err
	}
	renaming, run, err := f.Decode(model)
	if err != nil {
		return decision{}, err
	}
	return decision{witness: &problem.Witness{Renaming: renaming, Run: run}, engine: SAT}, nil
}

func (a *attempt) satisfy(ctx context.Context, f *encode.Formula) (cnf.Model, error) {
	defer clock(&a.stats.Solving)()
	model, err := sat.Solve(ctx, encoded{f}, sat.Options{Command: a.options.Command, MaxClauses: a.options.MaxClauses})
	if err != nil && ctx.Err() == nil && a.options.Command != "" {
		err = &CommandError{a.options.Command, err}
	}
	return model, err
}

// encoded is a formula of package encode as one of package cnf.
type encoded struct{ *encode.Formula }

func (f encoded) Emit(ctx context.Context, sink cnf.Sink) error {
	return f.Formula.Emit(ctx, &converter{sink: sink})
}

type converter struct {
	sink   cnf.Sink
	clause []cnf.Lit
}

func (c *converter) Add(clause []encode.Lit) error {
	c.clause = c.clause[:0]
	for _, l := range clause {
		c.clause = append(c.clause, cnf.Lit(l))
	}
	return c.sink.Add(c.clause)
}

// clock returns a function that adds the time until its call to total.
func clock(total *time.Duration) func() {
	start := time.Now()
	return func() { *total += time.Since(start) }
}
