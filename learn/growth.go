package learn

import (
	"context"
	"slices"

	"github.com/barsat/barsat/learn/mat"
	"github.com/barsat/barsat/nf"
)

// growToFit changes the learner's task, if need be, so that a counterexample
// that the teacher's language contains is in the learner's too.
func (a *assistant) growToFit(ctx context.Context, s *Step) error {
	x := s.Counterexample
	newlyFree := a.free.undeclared(x)
	a.free = append(a.free, newlyFree...)
	newSymbols, err := a.options.addSymbols(symbolsOf(x))
	if err != nil {
		return err
	}
	alphabet := a.labels.alphabet
	presumedWrongly := slices.ContainsFunc(plainLetters(newlyFree), alphabet.Has)
	fits := nf.Fits(x, alphabet) == nil
	if !fits {
		alphabet, err = a.nextAlphabet(ctx, x)
		if err != nil {
			return err
		}
	}
	s.Grew = newSymbols || !fits
	s.Restarted = presumedWrongly || s.Grew && !a.growsInPlace(alphabet)
	switch {
	case s.Restarted:
		a.result.Restarts++
		return a.startLearner(alphabet)
	case s.Grew:
		a.latest = nil
		return a.learner.(mat.Grower).Grow(ctx, a.labels.grow(alphabet, a.options.Signature))
	}
	return nil
}

func (a *assistant) growsInPlace(to nf.Alphabet) bool {
	_, canGrow := a.learner.(mat.Grower)
	withdrawsLetter := to.With(a.labels.alphabet.Letters()...).Len() > to.Len()
	if !canGrow || withdrawsLetter || a.strategy.growth == Restart {
		return false
	}
	// States that were learned from rotations are of no use in a longer cycle, and
	// cost queries for ever after; a restart has the cache.
	paired := a.labels.cycle.paired
	staleRotations := a.givesRotations() && paired > 1 && newNameCycle(to).paired > paired
	return a.strategy.growth == InPlace || !staleRotations
}

// nextAlphabet returns an alphabet to replace the present one, which x does not fit.
//
// The paper adds the fewest letters each time. That can waste some: a name added
// for |x is not needed if a free b comes later, whose bar letter would have
// served. So the letters are also chosen afresh, and that choice wins if it is smaller.
func (a *assistant) nextAlphabet(ctx context.Context, x nf.Input) (nf.Alphabet, error) {
	next, err := a.addLetters(ctx, a.labels.alphabet, x)
	if err != nil {
		return next, err
	}
	if a.strategy.rechooseAlphabet {
		afresh, err := a.addLetters(ctx, a.options.Alphabet, a.positives()...)
		if err != nil {
			return next, err
		}
		if afresh.Len() < next.Len() {
			next = afresh
		}
	}
	if a.options.bindsTooMany(next) {
		return fewestBars(ctx, a.options.Alphabet, a.positives())
	}
	return next, nil
}

// positives returns the counterexamples that the teacher's language contains.
// The others need not fit a smallest alphabet.
func (a *assistant) positives() []nf.Input {
	var positives []nf.Input
	for _, f := range a.counterexamples {
		if f.in {
			positives = append(positives, f.input)
		}
	}
	return positives
}

// addLetters adds letters so that some inputs fit. The very fewest would bind any
// free name that is not live, as in put |put get put, and most such letters are
// withdrawn soon. So at first only those that the teacher binds too are bound.
func (a *assistant) addLetters(ctx context.Context, base nf.Alphabet, xs ...nf.Input) (nf.Alphabet, error) {
	if a.incumbent != nil || a.free == nil {
		return addFewestLetters(ctx, base, xs...)
	}
	bound := map[string]bool{}
	for _, x := range a.positives() {
		for _, l := range x.All() {
			if l.Bar {
				bound[l.Name] = true
			}
		}
	}
	neverBound := slices.DeleteFunc(slices.Clone(a.free), func(name string) bool { return bound[name] })
	return addLettersBeside(ctx, neverBound, base, xs)
}
