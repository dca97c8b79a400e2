package learn

import (
	"context"
	"errors"

	"github.com/barsat/barsat/internal/numbered/spare"
	"github.com/barsat/barsat/nf"
	"github.com/barsat/barsat/solver"
)

func plainLetters(names []string) []nf.Letter {
	letters := make([]nf.Letter, len(names))
	for i, name := range names {
		letters[i].Name = name
	}
	return letters
}

func countBars(a nf.Alphabet) int {
	names, _ := a.Bindable()
	return len(names)
}

// addFewestLetters adds the fewest letters that make some inputs fit.
func addFewestLetters(ctx context.Context, base nf.Alphabet, xs ...nf.Input) (nf.Alphabet, error) {
	more, err := solver.Extend(ctx, base, xs...)
	return base.With(more...), err
}

// addLettersBeside adds letters so that some inputs fit, but binds no constant. If
// all free names are constants, these are the fewest letters that do so: binders
// then compete only with each other.
func addLettersBeside(ctx context.Context, c constants, a nf.Alphabet, xs []nf.Input) (nf.Alphabet, error) {
	for _, x := range xs {
		a = a.With(plainLetters(x.Free())...)
	}
	for _, x := range xs {
		for ctx.Err() == nil {
			shortage, ok := errors.AsType[*nf.FitError](nf.Fits(x, a))
			if !ok {
				break
			}
			a = a.With(nextLetter(c, a, shortage.Used))
		}
	}
	return a, ctx.Err()
}

// nextLetter returns the letter that does most for a binder that has no name.
// Only a binder that is used needs a plain letter.
func nextLetter(c constants, a nf.Alphabet, used bool) nf.Letter {
	for _, l := range a.Letters() {
		other := nf.Letter{Name: l.Name, Bar: !l.Bar}
		if !a.Has(other) && !c.has(l.Name) && (used || other.Bar) {
			return other
		}
	}
	taken := func(name string) bool { return c.has(name) || a.Has(nf.Letter{Name: name, Bar: true}) }
	return nf.Letter{Name: spareNames(1, taken)[0], Bar: true}
}

// spareNames returns the first n names that are not taken.
func spareNames(n int, taken func(name string) bool) []string {
	names := make([]string, 0, n)
	for name := range spare.Names(taken) {
		if len(names) == n {
			break
		}
		names = append(names, name)
	}
	return names
}
