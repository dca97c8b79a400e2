package learn_test

import (
	"context"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/barsat/barsat/automata"
	"github.com/barsat/barsat/internal/testkit/naive"
	"github.com/barsat/barsat/internal/testkit/sample"
	"github.com/barsat/barsat/learn"
	"github.com/barsat/barsat/learn/mat"
	"github.com/barsat/barsat/nf"
	"github.com/barsat/barsat/solver"
)

// A counter counts the queries of one inner learner.
type counter struct {
	mat.Learner
	labels, membership, equivalence int
	last                            automata.Table
}

func (a *counter) Hypothesis(ctx context.Context) (t automata.Table, err error) {
	a.equivalence++
	a.last, err = a.Learner.Hypothesis(ctx)
	return a.last, err
}

// countedRun runs the paper's assistant, and returns a counter for each alphabet
// that it tried. It checks the step that the paper's proof rests on: each
// processed counterexample is one for the hypothesis's literal language.
func countedRun(t *testing.T, target *automata.Automaton, inner mat.Algorithm, alphabet nf.Alphabet) (learn.Result, []*counter) {
	var counters []*counter
	o := learn.Options{Plain: true, Alphabet: alphabet}
	o.Algorithm = func(task mat.Task) (_ mat.Learner, err error) {
		a, member := &counter{labels: len(task.Arity)}, task.Member
		task.Member = func(ctx context.Context, terms []mat.Term) ([]bool, error) {
			a.membership += len(terms)
			return member(ctx, terms)
		}
		counters = append(counters, a)
		a.Learner, err = inner(task)
		return a, err
	}
	o.Observe = func(p learn.Progress) {
		if s := p.Step; s != nil && !s.Grew {
			h := sample.Must(automata.New(counters[len(counters)-1].last, automata.Names{Labels: sample.Labels(nf.Word, s.Alphabet)}))
			require.Equal(t, nf.Normal(s.Counterexample), nf.Normal(s.Renaming))
			require.True(t, naive.Within(s.Renaming, s.Alphabet))
			require.NotEqual(t, s.In, sample.Must(h.Accepts(t.Context(), s.Renaming)))
		}
	}
	r, err := learn.Learn(t.Context(), disguised{learn.Target(target)}, o)
	require.NoError(t, err)
	requireSameLanguage(t, target, r.Automaton)
	return r, counters
}

// The theorem "Correctness and Complexity". For the learners of DFAs, the
// inner learner's own bound is the size of the minimal DFA of the closure.
func TestPlainAsksNoMoreThanItsLearner(t *testing.T) {
	for seed := range 60 {
		r, c := sample.Rand(seed), wordLearners[seed%4]
		target := sample.Automaton(r, nf.Word, sample.Alphabet(r, 2), 2)
		result, counters := countedRun(t, target, c.new, target.Alphabet())
		require.Len(t, counters, 1)
		assert.Equal(t, learn.Counts{MembershipQueries: counters[0].membership, EquivalenceQueries: counters[0].equivalence}, result.Counts)
		if c.name != "nlstar" {
			closure := sample.Must(target.Closure(t.Context(), target.Alphabet(), solver.DefaultMaxStates))
			withSink := sample.Must(closure.Minimize(t.Context(), solver.DefaultMaxStates)).States() + 1
			assert.LessOrEqual(t, result.EquivalenceQueries, withSink, "%s, seed %d", c.name, seed)
		}
	}
}

// The theorem on unknown alphabets: there is at most one run for each size of alphabet.
func TestPlainAsksNoMoreThanTheSumOverAlphabets(t *testing.T) {
	restarts := 0
	for seed := range 60 {
		r := sample.Rand(seed)
		target := sample.Automaton(r, nf.Word, sample.Alphabet(r, 2), 2)
		result, counters := countedRun(t, target, wordLearners[seed%4].new, nf.Alphabet{})
		sum, size := learn.Counts{Restarts: len(counters) - 1}, -1
		for _, a := range counters {
			require.Greater(t, a.labels, size)
			size = a.labels
			sum.MembershipQueries += a.membership
			sum.EquivalenceQueries += a.equivalence
		}
		assert.Equal(t, sum, result.Counts)
		restarts += result.Restarts
	}
	assert.Greater(t, restarts, 60)
}

// The paper says that its growth ends at a smallest alphabet; with free names it may not.
func TestPlainCanWasteALetter(t *testing.T) {
	target := barFile("regex: |x + b b + b |x x")
	for plain, letters := range map[bool]int{true: 3, false: 2} {
		r, err := learn.Learn(t.Context(), learn.Target(target), learn.Options{Plain: plain})
		require.NoError(t, err)
		assert.Equal(t, letters, r.Automaton.Alphabet().Len())
	}
}
