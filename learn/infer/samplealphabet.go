package infer

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"slices"

	"github.com/barsat/barsat/learn/infer/internal/labelled"
	"github.com/barsat/barsat/nf"
	"github.com/barsat/barsat/solver"
)

// numberSample checks the words, chooses the alphabet if none is given, and numbers them by it.
func numberSample(ctx context.Context, words []Word, alphabet nf.Alphabet) (*labelled.Sample, error) {
	err := checkWords(words)
	if err == nil && alphabet.Len() == 0 {
		alphabet, err = fewestLetters(ctx, words)
	}
	if err == nil {
		err = checkAlphabet(alphabet)
	}
	if err != nil {
		return nil, err
	}
	sample := labelled.New(alphabet)
	for i := range words {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		w := &words[i]
		fits := sample.Add(&w.Input, w.Yes, i)
		if w.Yes && !fits { // a no that does not fit is rejected by any DFA
			return nil, outsideAlphabet(ctx, *w, alphabet)
		}
	}
	conflict := sample.Sort()
	if conflict != nil {
		return nil, &ContradictionError{Earlier: words[conflict.Earlier], Later: words[conflict.Later]}
	}
	return sample, nil
}

func checkWords(words []Word) error {
	if len(words) == 0 {
		return errors.New("the sample has no labelled word")
	}
	places := 0
	for _, w := range words {
		if w.Input.Kind() != nf.Word {
			return fmt.Errorf("%s is a %v, and %s", w.describe(), w.Input.Kind(), onlyWords)
		}
		places += w.Input.Len()
	}
	return checkSize(len(words), places)
}

func checkAlphabet(a nf.Alphabet) error {
	names, _ := a.Bindable()
	if len(names) > labelled.MaxNames {
		return &nf.LimitError{Resource: binderNames, Max: labelled.MaxNames, Detail: "the alphabet of the sample is too large"}
	}
	return checkLetters(a.Len())
}

func checkLetters(count int) error {
	if count > maxLetters {
		return &nf.LimitError{Resource: nf.Letters, Max: maxLetters, Detail: "the sample needs more; a value that may be any can be written with a binder, as |x"}
	}
	return nil
}

// fewestLetters returns a smallest alphabet within which each word has a renaming.
func fewestLetters(ctx context.Context, words []Word) (nf.Alphabet, error) {
	free := map[string]bool{}
	var binding []nf.Input
	for _, w := range words {
		for _, name := range w.Input.Free() {
			free[name] = true
		}
		if err := errors.Join(ctx.Err(), checkLetters(len(free))); err != nil {
			return nf.Alphabet{}, err
		}
		if labelled.HasBinder(w.Input) {
			binding = append(binding, w.Input)
		}
	}
	var letters []nf.Letter
	for _, name := range slices.Sorted(maps.Keys(free)) {
		letters = append(letters, nf.Letter{Name: name})
	}
	return extendToFit(ctx, nf.NewAlphabet(letters...), binding)
}

// extendToFit is solver.Extend for many words, of which a few decide the answer.
func extendToFit(ctx context.Context, base nf.Alphabet, inputs []nf.Input) (nf.Alphabet, error) {
	alphabet := base
	var deciding []nf.Input
	// Go round until all have fitted in a row, since a new choice may withdraw a letter.
	for i, fitted := 0, 0; fitted < len(inputs); i = (i + 1) % len(inputs) {
		if err := ctx.Err(); err != nil {
			return nf.Alphabet{}, err
		}
		fitted++
		if nf.Fits(inputs[i], alphabet) == nil {
			continue
		}
		deciding = append(deciding, inputs[i])
		added, err := solver.Extend(ctx, base, deciding...)
		if err != nil {
			return nf.Alphabet{}, err
		}
		alphabet = base.With(added...)
		if err := checkAlphabet(alphabet); err != nil {
			return nf.Alphabet{}, err
		}
		fitted = 1
	}
	return alphabet, nil
}

func outsideAlphabet(ctx context.Context, w Word, alphabet nf.Alphabet) error {
	missing, err := solver.Extend(ctx, alphabet, w.Input)
	if err != nil {
		return err
	}
	cause := fmt.Sprintf("%s has no renaming within the alphabet; add %.200s", w.describe(), nf.NewAlphabet(missing...))
	return &nf.OptionError{Option: "Alphabet", Cause: cause}
}
