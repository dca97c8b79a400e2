package solver

import (
	"context"
	"errors"
	"slices"

	"github.com/barsat/barsat/internal/numbered/spare"
	"github.com/barsat/barsat/nf"
	"github.com/barsat/barsat/solver/internal/cover"
)

// maxAdded keeps an extended alphabet, with its copies, under 2 GiB.
var maxAdded = 2_000_000

// Extend returns the fewest letters to add to an alphabet so that each input
// has a renaming within it. New names are a, b, c and so on.
//
// Fitting is a matter of counting names at each binder. Extend meets the
// demands of the binders that have fallen short so far, at the least cost, and
// repeats until none falls short. The cost of that does not grow with the inputs.
func Extend(ctx context.Context, base nf.Alphabet, xs ...nf.Input) ([]nf.Letter, error) {
	return Options{}.Extend(ctx, base, xs...)
}

// Extend is like the function [Extend], within the limit o.MaxClauses.
func (o Options) Extend(ctx context.Context, base nf.Alphabet, xs ...nf.Input) ([]nf.Letter, error) {
	if ctx == nil {
		return nil, errors.New("the context is nil")
	}
	return extend(ctx, base, base, o.withDefaults(), xs...)
}

// extend extends base, which is a part of whole, with names that whole does not have.
func extend(ctx context.Context, base, whole nf.Alphabet, o Options, xs ...nf.Input) ([]nf.Letter, error) {
	tooMany := &nf.LimitError{Resource: nf.Letters, Max: maxAdded, Detail: "the input needs more than that added"}
	var free []nf.Letter
	for _, x := range xs {
		names := x.Free()
		if len(names)-base.Len() > maxAdded {
			return nil, tooMany
		}
		for _, name := range names {
			free = append(free, nf.Letter{Name: name})
		}
	}
	alphabet := base.With(free...)
	e := newExtension(alphabet, whole)
	for extended := alphabet; ; {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		short := false
		for _, x := range xs {
			if fault, ok := errors.AsType[*nf.FitError](nf.Fits(x, extended)); ok {
				e.demand(fault)
				short = true
			}
		}
		if !short {
			return extended.Letters()[base.Len():], nil
		}
		plan, err := cover.Cheapest(ctx, e.problem, o.MaxClauses)
		if err != nil {
			return nil, err
		}
		if alphabet.Len()-base.Len()+plan.Cost() > maxAdded {
			return nil, tooMany
		}
		extended = alphabet.With(e.letters(plan)...)
	}
}

// An extension translates between an alphabet and the problem of its cheapest extension.
type extension struct {
	alphabet, whole nf.Alphabet
	nameClasses
	problem cover.Problem
}

func newExtension(alphabet, whole nf.Alphabet) *extension {
	e := &extension{alphabet: alphabet, whole: whole, nameClasses: classify(alphabet)}
	e.problem = cover.Problem{PlainOnly: len(e.plainOnly), BarOnly: len(e.barOnly)}
	return e
}

// demand records what a binder needs beyond the alphabet.
func (e *extension) demand(binder *nf.FitError) {
	d := cover.Demand{Used: binder.Used, Names: binder.Bound + 1 - len(e.paired)}
	if !binder.Used {
		d.Names -= len(e.barOnly)
	}
	live := make(map[string]bool, len(binder.Free))
	for _, name := range binder.Free {
		live[name] = true
		if e.alphabet.Has(nf.Letter{Name: name, Bar: true}) {
			d.Names++
		}
	}
	for _, name := range e.plainOnly {
		d.Live = append(d.Live, live[name])
	}
	e.problem.Demands = append(e.problem.Demands, d)
}

func (e *extension) letters(plan cover.Plan) []nf.Letter {
	var letters []nf.Letter
	for _, i := range plan.Barred {
		letters = append(letters, nf.Letter{Name: e.plainOnly[i], Bar: true})
	}
	names := slices.Clone(e.barOnly)
	for name := range spare.Names(e.uses) {
		if len(names) == len(e.barOnly)+plan.NewBars {
			break
		}
		names = append(names, name)
	}
	for i, name := range names {
		letters = append(letters, nf.Letter{Name: name, Bar: true})
		if i < plan.Plains {
			letters = append(letters, nf.Letter{Name: name})
		}
	}
	return letters
}

func (e *extension) uses(name string) bool {
	plain := nf.Letter{Name: name}
	return e.alphabet.Has(plain) || e.whole.Has(plain) || e.whole.Has(nf.Letter{Name: name, Bar: true})
}
