package learn

import "context"

// minimizeAlphabet replaces an exact result by one over a smallest alphabet, if
// it has none. That costs no query: the result is the teacher for a second run,
// which gives up once it needs as many letters.
func (a *assistant) minimizeAlphabet(ctx context.Context) error {
	incumbent := a.result.Automaton
	smallest, err := addFewestLetters(ctx, a.options.Alphabet, a.positives()...)
	if err != nil || smallest.Len() >= incumbent.Alphabet().Len() {
		return err
	}
	o := a.options
	o.MaxNames = 0
	o.MaxQueries = DefaultMaxQueries
	o.Store = nil
	o.Observe = nil
	second := newAssistant(Target(incumbent), o, ByComparison)
	second.incumbent = incumbent
	second.free = a.free
	second.counterexamples = a.counterexamples
	if err := second.startLearner(smallest); err != nil {
		return err
	}
	if err := second.converge(ctx); err != nil {
		return err
	}
	if second.noSmallerAlphabet() || a.options.bindsTooMany(second.labels.alphabet) {
		return nil
	}
	err = second.shrinkResult(ctx)
	a.result.Automaton = second.result.Automaton
	return err
}

// noSmallerAlphabet reports whether the second run of minimizeAlphabet has failed.
func (a *assistant) noSmallerAlphabet() bool {
	return a.incumbent != nil && a.labels.alphabet.Len() >= a.incumbent.Alphabet().Len()
}
