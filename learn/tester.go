package learn

import (
	"cmp"
	"context"
	"iter"
	"math/rand/v2"
	"slices"

	"github.com/barsat/barsat/automata"
	"github.com/barsat/barsat/learn/internal/suite"
	"github.com/barsat/barsat/nf"
	"github.com/barsat/barsat/solver"
)

const (
	// Batches start small, as what is asked after a failing test is wasted, and
	// grow to keep many copies of a system busy. They are the same for any
	// number of copies, so the model is too.
	firstBatch, fullBatch = 16, 256
	// The Wp-method needs an α-closed DFA, which has about k! times the states for
	// k names. Past this size it is left out.
	maxWpStates = 200_000
	// maxExtraNames is how many more names than the hypothesis a test may have.
	maxExtraNames = 32
)

// A tester answers one equivalence query.
type tester struct {
	Question
	testing  Testing
	space    suite.Space
	language barLanguage

	maxNames int         // the most that a test may need
	allowed  nf.Alphabet // has so many
	reached  nf.Alphabet // has Coverage.Names

	seen    map[string]bool // the normal forms of the tests so far
	verdict Verdict
}

func newTester(q Question, effort Testing, alphaClosed bool) *tester {
	o := q.Options
	o.Solver.Semantics = solver.Bar
	t := &tester{
		Question: q,
		testing:  Testing{cmp.Or(effort.Depth, DefaultDepth), cmp.Or(effort.RandomTests, DefaultRandomTests)},
		space:    suite.Space{Kind: q.Hypothesis.Kind(), Constants: []string{}},
		language: newBarLanguage(q.Hypothesis, alphaClosed, o.Solver),
		seen:     map[string]bool{},
	}
	alphabet := q.Hypothesis.Alphabet()
	for _, l := range nf.NewAlphabet(plainLetters(o.knownFree(t.space.Kind, alphabet))...).Letters() {
		t.space.Constants = append(t.space.Constants, l.Name)
	}
	for _, s := range o.Signature {
		t.space.Symbols = append(t.space.Symbols, nf.Label{Symbol: s.Name, Arity: s.Arity})
	}
	t.maxNames = countBars(alphabet) + 1
	if o.MaxNames > 0 {
		t.maxNames = min(o.MaxNames, countBars(alphabet)+maxExtraNames)
	}
	t.allowed = t.space.Alphabet(alphabet, t.maxNames)
	t.reached = t.space.Alphabet(alphabet, 0)
	return t
}

// How Testing.RandomTests is shared out: each suite gets at most one in so many.
// Short inputs and mutants come twice, and the second time take what is left.
const (
	firstShortShare   = 128
	firstMutantsShare = 8
	fillShare         = 8
	oneMoreShare      = 4
	walksShare        = 4
	lastShortShare    = 3
)

// Small models give the same tests again and again, so a generator has only so
// many tries for each test that it is to give.
const (
	shortTries  = 8
	randomTries = 2
)

// check runs the cheap suites first: they refute most hypotheses.
func (t *tester) check(ctx context.Context) (Verdict, error) {
	undeclared, err := constants(t.space.Constants).undeclaredInputs(t.Hypothesis)
	if err != nil {
		return Verdict{}, err
	}
	r := rand.New(rand.NewPCG(t.Options.Seed, uint64(t.Round)))
	sampler := suite.NewSampler(t.Hypothesis)
	budget := max(t.testing.RandomTests, 0)
	short := func(n int) iter.Seq[nf.Input] { return t.take(ctx, t.space.Short(), n, shortTries) }
	mutants := func(n int) iter.Seq[nf.Input] {
		return t.take(ctx, t.space.Mutants(sampler, r, randomTries*n), n, randomTries)
	}

	failed, err := t.run(ctx,
		slices.Values(undeclared),
		short(1+budget/firstShortShare),
		mutants(budget/firstMutantsShare),
		t.take(ctx, t.space.OneMore(sampler, r), budget/oneMoreShare, shortTries),
		t.take(ctx, t.space.FillAndUse(sampler, r, t.maxNames), budget/fillShare, shortTries))
	if failed || err != nil {
		return t.verdict, err
	}

	dfa, names, err := t.dfaForWp(ctx)
	if err != nil {
		return Verdict{}, err
	}
	if dfa != nil {
		before := t.verdict.Coverage.Tests
		if failed, err := t.run(ctx, t.unseen(ctx, dfa.Wp(ctx, t.testing.Depth))); failed || err != nil {
			return t.verdict, err
		}
		t.verdict.Coverage.Depth = t.testing.Depth
		t.verdict.Coverage.WpNames = names
		walks := budget / walksShare
		budget += t.verdict.Coverage.Tests - before // they are not paid from it
		if failed, err := t.run(ctx, t.take(ctx, dfa.Walks(r), walks, randomTries)); failed || err != nil {
			return t.verdict, err
		}
	}

	left := max(budget-t.verdict.Coverage.Tests, 0)
	_, err = t.run(ctx, short(left/lastShortShare), mutants(left-left/lastShortShare))
	return t.verdict, err
}

// dfaForWp returns the hypothesis ready for the Wp-method, and its number of
// names: one more than its own, unless that is too many or too large. It returns
// nil if the method does not apply.
func (t *tester) dfaForWp(ctx context.Context) (*suite.DFA, int, error) {
	if t.space.Kind != nf.Word || t.testing.Depth < 0 {
		return nil, 0, nil
	}
	names := min(countBars(t.Hypothesis.Alphabet())+1, t.maxNames)
	alphabet := t.space.Alphabet(t.Hypothesis.Alphabet(), names)
	closure, err := t.closure(ctx, alphabet)
	if isLimit(err) {
		names--
		alphabet = t.space.Alphabet(t.Hypothesis.Alphabet(), names)
		if !t.isOwnClosure(alphabet) {
			return nil, 0, nil
		}
		closure, err = t.closure(ctx, alphabet)
	}
	if err != nil {
		return nil, 0, err
	}
	dfa, err := suite.NewDFA(ctx, closure, alphabet)
	return dfa, names, err
}

// closure returns a DFA for the hypothesis's bar language within an alphabet.
func (t *tester) closure(ctx context.Context, a nf.Alphabet) (*automata.Automaton, error) {
	if t.isOwnClosure(a) {
		return t.Hypothesis, nil
	}
	closure, err := t.Hypothesis.Closure(ctx, a, maxWpStates)
	if err != nil {
		return nil, err
	}
	return closure.Minimize(ctx, maxWpStates)
}

// isOwnClosure reports whether the hypothesis is α-closed, and lacks only constants of an alphabet.
func (t *tester) isOwnClosure(a nf.Alphabet) bool {
	return t.language.dfa != nil && !slices.ContainsFunc(a.Letters(), func(l nf.Letter) bool {
		return !t.Hypothesis.Alphabet().Has(l) && !slices.Contains(t.space.Constants, l.Name)
	})
}

// take returns up to n unseen tests, and looks at so many tries for each.
func (t *tester) take(ctx context.Context, tests iter.Seq[nf.Input], n, tries int) iter.Seq[nf.Input] {
	return suite.Take(t.unseen(ctx, suite.Take(tests, min(n, unlimited/tries)*tries)), n)
}

// unseen keeps the tests that need no more names than are allowed, and are
// α-equivalent to no earlier one.
func (t *tester) unseen(ctx context.Context, tests iter.Seq[nf.Input]) iter.Seq[nf.Input] {
	return func(yield func(nf.Input) bool) {
		for x := range tests {
			if ctx.Err() != nil {
				return
			}
			normal := nf.Normal(x)
			if t.seen[normal] || !t.admit(x) {
				continue
			}
			t.seen[normal] = true
			if !yield(x) {
				return
			}
		}
	}
}

// admit reports whether x needs no more names than are allowed, and if so counts
// it towards the coverage.
func (t *tester) admit(x nf.Input) bool {
	c := &t.verdict.Coverage
	for nf.Fits(x, t.reached) != nil {
		if c.Names == t.maxNames || nf.Fits(x, t.allowed) != nil {
			return false
		}
		c.Names++
		t.reached = t.space.Alphabet(t.Hypothesis.Alphabet(), c.Names)
	}
	c.Length = max(c.Length, x.Len())
	return true
}

// run reports whether a test of the suites fails. That test, shortened, is then
// the verdict's counterexample.
func (t *tester) run(ctx context.Context, suites ...iter.Seq[nf.Input]) (failed bool, err error) {
	for _, tests := range suites {
		failed, err := t.search(ctx, tests)
		if err != nil {
			return false, err
		}
		if failed {
			return true, t.shorten(ctx)
		}
	}
	return false, nil
}

// shorten cuts parts out of the counterexample for as long as it still is one.
func (t *tester) shorten(ctx context.Context) error {
	for {
		clear(t.seen) // a shorter input may have failed in the same batch
		failed, err := t.search(ctx, t.unseen(ctx, suite.Shorter(*t.verdict.Counterexample)))
		if !failed || err != nil {
			return err
		}
	}
}

// search asks batches of tests until one has a test that fails.
func (t *tester) search(ctx context.Context, tests iter.Seq[nf.Input]) (failed bool, err error) {
	var batch []nf.Input
	size := firstBatch
	for x := range tests {
		batch = append(batch, x)
		if len(batch) < size {
			continue
		}
		if failed, err := t.compare(ctx, batch); failed || err != nil {
			return failed, err
		}
		batch = nil
		size = min(2*size, fullBatch)
	}
	// A suite that ctx has cut short must not count as passed.
	if len(batch) == 0 || ctx.Err() != nil {
		return false, ctx.Err()
	}
	return t.compare(ctx, batch)
}

// compare makes the shortest test that fails the counterexample.
func (t *tester) compare(ctx context.Context, batch []nf.Input) (failed bool, err error) {
	slices.SortStableFunc(batch, func(x, y nf.Input) int { return x.Len() - y.Len() })
	answers, err := t.Ask.Member(ctx, batch)
	if err != nil {
		return false, err
	}
	if len(answers) != len(batch) {
		return false, miscount(len(answers), len(batch))
	}
	t.verdict.Coverage.Tests += len(batch)
	for i, x := range batch {
		accepted, err := t.language.contains(ctx, x)
		if err != nil {
			return false, err
		}
		if accepted != answers[i] {
			t.verdict.Counterexample = &x
			t.verdict.In = answers[i]
			return true, nil
		}
	}
	return false, nil
}
