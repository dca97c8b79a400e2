package solver

import (
	"context"
	"errors"
	"slices"

	"github.com/barsat/barsat/internal/spare"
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
	e := newExtension(alphabet)
	for extended := alphabet; ; {
		short := false
		for _, x := range xs {
			var fault *nf.FitError
			if errors.As(nf.Fits(x, extended), &fault) {
				e.demand(fault)
				short = true
			}
		}
		if !short {
			return extended.Letters()[base.Len():], nil
		}
		plan, err := cover.Cheapest(ctx, e.problem, DefaultMaxClauses)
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
	alphabet           nf.Alphabet
	plainOnly, barOnly []string
	paired             int
	problem            cover.Problem
}

func newExtension(a nf.Alphabet) *extension {
	e := &extension{alphabet: a}
	for _, l := range a.Letters() {
		switch hasBoth := a.Has(nf.Letter{Name: l.Name, Bar: !l.Bar}); {
		case hasBoth && l.Bar:
			e.paired++
		case l.Bar:
			e.barOnly = append(e.barOnly, l.Name)
		case !hasBoth:
			e.plainOnly = append(e.plainOnly, l.Name)
		}
	}
	e.problem = cover.Problem{PlainOnly: len(e.plainOnly), BarOnly: len(e.barOnly)}
	return e
}

// demand records what a binder needs beyond the alphabet.
func (e *extension) demand(binder *nf.FitError) {
	d := cover.Demand{Used: binder.Used, Names: binder.Bound + 1 - e.paired}
	if !binder.Used {
		d.Names -= len(e.barOnly)
	}
	live := make(map[string]bool, len(binder.Free))
	for _, name := range binder.Free {
		if live[name] = true; e.alphabet.Has(nf.Letter{Name: name, Bar: true}) {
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
		if letters = append(letters, nf.Letter{Name: name, Bar: true}); i < plan.Plains {
			letters = append(letters, nf.Letter{Name: name})
		}
	}
	return letters
}

func (e *extension) uses(name string) bool {
	return e.alphabet.Has(nf.Letter{Name: name}) || e.alphabet.Has(nf.Letter{Name: name, Bar: true})
}
