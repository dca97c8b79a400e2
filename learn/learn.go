package learn

import (
	"context"
	"errors"

	"github.com/barsat/barsat/automata"
	"github.com/barsat/barsat/learn/mat"
)

// Learn learns the teacher's bar language, and returns once the teacher has no
// counterexample. If the language has no bar automaton, only a limit or the end
// of ctx stops it.
//
// Beside an error, the result holds the last hypothesis and the counts so far.
// The error is the teacher's own, that of ctx, an [*nf.OptionError], an
// [*nf.LimitError], or one that shows the teacher or the learner wrong: a
// [*ContradictionError], a [*CounterexampleError], a [*ConstantError],
// [ErrBadTeacher] or [ErrBadLearner].
func Learn(ctx context.Context, t Teacher, o Options) (Result, error) {
	if ctx == nil || t == nil || t == (*Func)(nil) {
		return Result{}, errors.New("the context or the teacher is nil")
	}
	d := describe(t)
	o, err := o.complete(d)
	if err != nil {
		return Result{}, err
	}
	a := newAssistant(t, o, d.Method)
	err = a.run(ctx)
	return a.result, explainLimit(err, o, a.result.Counts)
}

// An assistant plays the teacher of a regular language to a learner: the
// teacher's bar language, restricted to the present alphabet.
type assistant struct {
	teacher  Teacher
	options  Options
	strategy strategy
	cache    cache
	result   Result
	language barLanguage // of result.Automaton

	learner        mat.Learner
	labels         *labelling
	latest         *automata.Automaton // its hypothesis, unless it has been refined since
	free           constants           // the free names of the learner's language
	told           map[string]bool     // the answers about words that it has had, by the keys of labels.coder
	given          map[string]int      // how often the learner has had each counterexample
	maxStates      int                 // the most in a hypothesis so far
	anyOrder       bool                // an α-closed DFA has used its values in any order
	diesInAnyOrder bool                // a hypothesis has let go of its values in any order

	counterexamples []fact
	corrected       int // how many of them the present learner has been right on
	lastChecked     int // an index into the cache's evidence

	incumbent *automata.Automaton // in the second run of minimizeAlphabet, the result of the first
}

func newAssistant(t Teacher, o Options, method Method) *assistant {
	a := &assistant{teacher: t, options: o, strategy: newStrategy(o, method)}
	a.cache = cache{
		oracle: t, options: &a.options, strategy: &a.strategy, constants: newConstants(o.Kind, o.Constants),
		counts: &a.result.Counts, report: func() { a.report(nil) },
	}
	// What is answered on a presumption reaches the learner alone, which starts
	// again if that may have been wrong.
	if o.Constants != nil || a.strategy.presumeNoneFree {
		a.free = o.knownFree(o.Kind, o.Alphabet)
	}
	return a
}

func (a *assistant) run(ctx context.Context) error {
	if err := a.startLearner(a.options.Alphabet); err != nil {
		return err
	}
	if err := a.converge(ctx); err != nil {
		return err
	}
	if err := a.cache.confirmAnswers(ctx); err != nil {
		return err
	}
	if err := a.shrinkResult(ctx); err != nil {
		return err
	}
	if !a.strategy.minimizeAlphabet || !a.result.Exact {
		return nil
	}
	if err := a.minimizeAlphabet(ctx); !isLimit(err) {
		return err
	}
	return nil // the result is exact, even if it may have a letter too many
}

// converge processes counterexamples until there is none.
func (a *assistant) converge(ctx context.Context) error {
	for !a.noSmallerAlphabet() {
		if err := a.nextHypothesis(ctx); err != nil {
			return err
		}
		s, err := a.findCounterexample(ctx)
		if err != nil || s == nil {
			return err
		}
		if err := a.process(ctx, s); err != nil {
			return err
		}
	}
	return nil
}

func (a *assistant) nextHypothesis(ctx context.Context) error {
	if a.strategy.alphaCloseAnyOrder && !a.diesInAnyOrder && a.result.Automaton != nil {
		a.diesInAnyOrder = diesInAnyOrder(a.result.Automaton)
	}
	h, err := a.refineUntilAlphaClosed(ctx)
	if err != nil {
		return err
	}
	if a.strategy.prune && !a.keepsAlphaClosed() {
		h, err = a.labels.cycle.prune(ctx, h)
		if err != nil {
			return err
		}
	}
	return a.setResult(h, a.keepsAlphaClosed())
}

// setResult makes h the hypothesis that the teacher sees.
func (a *assistant) setResult(h *automata.Automaton, alphaClosed bool) error {
	h, err := breadthFirst(h)
	if err != nil {
		return err
	}
	a.result.Automaton = h
	a.language = newBarLanguage(h, alphaClosed, a.options.Solver)
	if a.language.dfa != nil && !a.anyOrder {
		a.anyOrder = usesInAnyOrder(h)
	}
	return nil
}

// findCounterexample returns nil if the run is over.
func (a *assistant) findCounterexample(ctx context.Context) (*Step, error) {
	f, err := a.knownCounterexample(ctx)
	if err != nil {
		return nil, err
	}
	if f != nil {
		return &Step{Counterexample: f.input, In: f.in, Cached: true}, nil
	}

	earlierTests := a.cache.rejectedTests
	v, err := a.askEquivalence(ctx)
	if err != nil {
		return nil, err
	}
	if v.Counterexample != nil {
		return a.takeCounterexample(ctx, fact{*v.Counterexample, v.In})
	}
	f, err = a.checkRejectedTests(ctx, earlierTests)
	if err != nil {
		return nil, err
	}
	if f != nil {
		return &Step{Counterexample: f.input, Cached: true}, nil
	}
	a.result.Exact = v.Exact
	a.result.Coverage = v.Coverage
	// A tester that had no name to spare could not see whether one is missing.
	if !v.Exact && countBars(a.labels.alphabet) == a.options.MaxNames {
		a.result.MaxNames = a.options.MaxNames
	}
	return nil, nil
}

func (a *assistant) askEquivalence(ctx context.Context) (Verdict, error) {
	a.result.EquivalenceQueries++
	a.report(nil)
	return a.teacher.Check(ctx, Question{
		Hypothesis: a.result.Automaton, Ask: testOracle{&a.cache}, Options: a.options, Round: a.result.EquivalenceQueries,
	})
}

// takeCounterexample checks one from the teacher. It returns nil if that needs
// too many names, which ends the run.
func (a *assistant) takeCounterexample(ctx context.Context, f fact) (*Step, error) {
	if f.input.Kind() != a.options.Kind {
		return nil, wrongKind("counterexample", f.input, a.options.Kind)
	}
	if err := a.cache.addCounterexample(f); err != nil {
		return nil, err
	}
	wrong, err := a.isWrongOn(ctx, f)
	switch {
	case err != nil:
		return nil, err
	case !wrong:
		return nil, &CounterexampleError{f.input, f.in}
	case f.in && a.options.exceedsMaxNames(f.input):
		a.result.MaxNames = a.options.MaxNames
		return nil, nil
	}
	return &Step{Counterexample: f.input, In: f.in}, a.addCounterexample(ctx, f)
}

func (a *assistant) report(s *Step) {
	if a.options.Observe == nil {
		return
	}
	p := Progress{Counts: a.result.Counts, Step: s}
	if a.result.Automaton != nil {
		p.States = a.result.Automaton.States()
	}
	a.options.Observe(p)
}
