package learn

import (
	"context"
	"errors"

	"github.com/barsat/barsat/internal/spare"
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

func countBars(a nf.Alphabet) (bars int) {
	for _, l := range a.Letters() {
		if l.Bar {
			bars++
		}
	}
	return bars
}

// enlargeBeside adds letters so that some inputs fit, but binds no constant. If
// all free names are constants, these are the fewest letters that do so: binders
// then compete only with each other.
func enlargeBeside(ctx context.Context, c constants, a nf.Alphabet, xs []nf.Input) (nf.Alphabet, error) {
	for _, x := range xs {
		a = a.With(plainLetters(x.Free())...)
	}
	for _, x := range xs {
		var short *nf.FitError
		for ctx.Err() == nil && errors.As(nf.Fits(x, a), &short) {
			a = a.With(nextLetter(c, a, short.Used))
		}
	}
	return a, ctx.Err()
}

// nextLetter returns the letter that does most for a binder that has no name.
func nextLetter(c constants, a nf.Alphabet, used bool) (next nf.Letter) {
	for _, l := range a.Letters() {
		if other := (nf.Letter{Name: l.Name, Bar: !l.Bar}); !a.Has(other) && !c.has(l.Name) && (used || other.Bar) {
			return other
		}
	}
	for name := range spare.Names(c.has) {
		if next = (nf.Letter{Name: name, Bar: true}); !a.Has(next) {
			break
		}
	}
	return next
}

func fewest(ctx context.Context, base nf.Alphabet, xs ...nf.Input) (nf.Alphabet, error) {
	more, err := solver.Extend(ctx, base, xs...)
	return base.With(more...), err
}
