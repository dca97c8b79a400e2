package infer

import (
	"context"
	"errors"

	"github.com/barsat/barsat/automata"
	"github.com/barsat/barsat/learn/infer/internal/formula"
	"github.com/barsat/barsat/learn/infer/internal/merge"
	"github.com/barsat/barsat/nf"
)

// Both strategies here ask whether the lower bound is enough states.

// settle records what a strategy found out about the lower bound.
func (b *bounds) settle(ctx context.Context, found *automata.Table, refuted bool) error {
	if refuted {
		b.prove(b.LowerBound + 1)
	}
	if found == nil {
		return nil
	}
	return b.offer(ctx, *found)
}

// asking is the strategy of a SAT solver.
type asking struct {
	*bounds
	series     *formula.Series
	overflowed bool // a formula has met a limit
}

func newAsking(b *bounds) *asking {
	return &asking{bounds: b, series: formula.NewSeries(b.sample, b.options)}
}

// tooLarge reports whether a formula with every word would pass the limit: in its clauses
// for the lower bound, or in its variables for the upper one. Each letter takes a clause
// for each pair of states, and a variable for each state.
func (a *asking) tooLarge() bool {
	letters := float64(a.sample.Places + a.sample.Alphabet.Len())
	clauses := letters * float64(a.LowerBound) * float64(a.LowerBound)
	variables := letters * float64(a.States)
	return a.overflowed || max(clauses, variables) > float64(a.options.MaxClauses)
}

func (a *asking) spent() int64 { return a.series.Effort() }

func (a *asking) work(ctx context.Context, steps int64) error {
	// An outside solver cannot be held to a brief effort.
	if a.overflowed || a.options.Command != "" && a.tooLarge() || a.series.StartCost(a.LowerBound) > steps {
		return nil
	}
	found, refuted, err := a.series.Run(ctx, a.LowerBound, steps)
	if _, ok := errors.AsType[*nf.LimitError](err); ok {
		a.overflowed = true
		return nil
	}
	if err != nil {
		return err
	}
	return a.settle(ctx, found, refuted)
}

// exhausting is the strategy of trying all merges, for a sample with no renamings.
type exhausting struct {
	*bounds
	search *merge.Search
}

func (e *exhausting) spent() int64 { return e.search.Effort() }

func (e *exhausting) work(ctx context.Context, steps int64) error {
	if e.LowerBound*e.sample.Alphabet.Len() > maxFilled {
		return nil // what it found would keep its sink, and so settle nothing
	}
	found, refuted := e.search.Run(ctx, e.LowerBound, steps)
	return e.settle(ctx, found, refuted)
}
