package mat_test

import (
	"context"
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/barsat/barsat/automata"
	"github.com/barsat/barsat/internal/testkit/sample"
	"github.com/barsat/barsat/learn/lsharp"
	"github.com/barsat/barsat/learn/lstar"
	"github.com/barsat/barsat/learn/mat"
	"github.com/barsat/barsat/learn/nlstar"
	"github.com/barsat/barsat/learn/ttt"
	"github.com/barsat/barsat/nf"
)

// learners lists each learner of words with the size that its result must have.
var learners = []struct {
	name string
	new  mat.Algorithm
	size func(dfa) int
}{
	{"lstar", lstar.New, dfa.minimalSize},
	{"ttt", ttt.New, dfa.minimalSize},
	{"lsharp", lsharp.New, dfa.minimalSize},
	{"nlstar", nlstar.New, dfa.primeResiduals},
}

// A dfa is complete, and all its states are reachable from state 0.
type dfa struct {
	next      [][]int
	accepting []bool
}

// determinize is the subset construction, over the first so many labels.
func determinize(t automata.Table, labels int) dfa {
	var d dfa
	var sets [][]int
	number := map[string]int{}
	state := func(set []int) int {
		set = slices.Compact(slices.Sorted(slices.Values(set)))
		if _, ok := number[fmt.Sprint(set)]; !ok {
			number[fmt.Sprint(set)], sets = len(sets), append(sets, set)
		}
		return number[fmt.Sprint(set)]
	}
	for q := state(t.Start); q < len(sets); q++ {
		successors, next := make([][]int, labels), make([]int, labels)
		for _, r := range t.Rules {
			if r.Label < labels && slices.Contains(sets[q], r.From) {
				successors[r.Label] = append(successors[r.Label], r.To[0])
			}
		}
		for a, set := range successors {
			next[a] = state(set)
		}
		d.next = append(d.next, next)
		d.accepting = append(d.accepting, slices.ContainsFunc(sets[q], func(p int) bool { return slices.Contains(t.Accept, p) }))
	}
	return d
}

func (d dfa) accepts(w []int) bool {
	q := 0
	for _, a := range w {
		q = d.next[q][a]
	}
	return d.accepting[q]
}

// search returns a shortest word that leads from the states to a goal.
func (d dfa) search(from []int, goal func(states []int) bool) (w []int, found bool) {
	type visit struct{ states, word []int }
	queue, seen := []visit{{from, nil}}, map[string]bool{}
	for ; len(queue) > 0; queue = queue[1:] {
		v := queue[0]
		if goal(v.states) {
			return v.word, true
		}
		for a := range d.next[0] {
			states := make([]int, len(v.states))
			for i, q := range v.states {
				states[i] = d.next[q][a]
			}
			if key := fmt.Sprint(states); !seen[key] {
				seen[key] = true
				queue = append(queue, visit{states, append(slices.Clip(v.word), a)})
			}
		}
	}
	return nil, false
}

// difference returns a shortest word on which d and e differ.
func (d dfa) difference(e dfa) (w []int, found bool) {
	both := dfa{slices.Clone(d.next), slices.Concat(d.accepting, e.accepting)}
	for _, next := range e.next {
		next = slices.Clone(next)
		for a := range next {
			next[a] += len(d.next)
		}
		both.next = append(both.next, next)
	}
	return both.search([]int{0, len(d.next)}, func(s []int) bool { return both.accepting[s[0]] != both.accepting[s[1]] })
}

// escapes reports whether q accepts a word that none of the others does.
func (d dfa) escapes(q int, others ...int) bool {
	_, found := d.search(append([]int{q}, others...), func(s []int) bool {
		return d.accepting[s[0]] && !slices.ContainsFunc(s[1:], func(p int) bool { return d.accepting[p] })
	})
	return found
}

// residuals returns one state for each language that a state has.
func (d dfa) residuals() (states []int) {
	for q := range d.next {
		if !slices.ContainsFunc(states, func(p int) bool { return !d.escapes(p, q) && !d.escapes(q, p) }) {
			states = append(states, q)
		}
	}
	return states
}

func (d dfa) minimalSize() int { return len(d.residuals()) }

// primeResiduals is the size of the canonical residual automaton, which for the
// empty language keeps an initial state.
func (d dfa) primeResiduals() (primes int) {
	residuals := d.residuals()
	for _, q := range residuals {
		smaller := slices.DeleteFunc(slices.Clone(residuals), func(p int) bool { return p == q || d.escapes(p, q) })
		if d.escapes(q, smaller...) {
			primes++
		}
	}
	return max(primes, 1)
}

// randomTable draws a DFA, or a smaller NFA.
func randomTable(r *rand.Rand, labels int) automata.Table {
	t, rules := automata.Table{States: 1 + r.IntN(14), Start: []int{0}}, func() int { return 1 }
	if r.IntN(2) == 0 {
		t.States, rules = 1+r.IntN(5), func() int { return r.IntN(3) }
	}
	for q := range t.States {
		if r.IntN(3) == 0 {
			t.Accept = append(t.Accept, q)
		}
		for a := range labels {
			for range rules() {
				t.Rules = append(t.Rules, automata.Rule{From: q, Label: a, To: []int{r.IntN(t.States)}})
			}
		}
	}
	return t
}

func task(labels int, member func(w []int) bool) mat.Task {
	return mat.Task{Arity: make([]int, labels), Member: func(_ context.Context, terms []mat.Term) ([]bool, error) {
		answers := make([]bool, len(terms))
		for i, term := range terms {
			answers[i] = member(term.Labels)
		}
		return answers, nil
	}}
}

// teach refines a learner until it is right, or for so many rounds. Where it
// can, it gives long random counterexamples.
func teach(t *testing.T, r *rand.Rand, l mat.Learner, target dfa, rounds int) (h automata.Table, right bool) {
	labels := len(target.next[0])
	for range rounds {
		h, err := l.Hypothesis(t.Context())
		require.NoError(t, err)
		guess := determinize(h, labels)
		w, found := target.difference(guess)
		if !found {
			return h, true
		}
		for try := 0; try < 3 && labels > 0; try++ {
			long := make([]int, r.IntN(30))
			for i := range long {
				long[i] = r.IntN(labels)
			}
			if target.accepts(long) != guess.accepts(long) {
				w = long
			}
		}
		require.NoError(t, l.Refine(t.Context(), mat.Term{Labels: w}))
	}
	return h, false
}

func TestLearnersFindTheCanonicalAutomaton(t *testing.T) {
	for _, c := range learners {
		t.Run(c.name, func(t *testing.T) {
			for seed := range 300 {
				r := sample.Rand(seed)
				labels := r.IntN(4)
				target := determinize(randomTable(r, labels), labels)
				l := sample.Must(c.new(task(labels, target.accepts)))
				h, right := teach(t, r, l, target, 1000)
				require.True(t, right, "seed %d", seed)
				require.Equal(t, c.size(target), h.States, "seed %d", seed)
			}
		})
	}
}

func TestLearnersGrowInPlace(t *testing.T) {
	for _, c := range learners {
		t.Run(c.name, func(t *testing.T) {
			for seed := range 100 {
				r := sample.Rand(seed)
				table := randomTable(r, 3)
				target := determinize(table, 3)
				l := sample.Must(c.new(task(0, target.accepts))).(mat.Grower)
				for labels := range 3 {
					teach(t, r, l, determinize(table, labels), r.IntN(4))
					require.NoError(t, l.Grow(t.Context(), []int{0}))
				}
				h, right := teach(t, r, l, target, 1000)
				require.True(t, right, "seed %d", seed)
				require.Equal(t, c.size(target), h.States, "seed %d", seed)
			}
		})
	}
}

func TestLearnersStopAtTheFirstError(t *testing.T) {
	target := determinize(nthFromEnd(3), 2)
	for _, c := range learners {
		for budget := range 30 {
			failing, calls := task(2, target.accepts), 0
			answer := failing.Member
			failing.Member = func(ctx context.Context, terms []mat.Term) ([]bool, error) {
				calls++
				if calls > budget {
					return nil, assert.AnError
				}
				return answer(ctx, terms)
			}
			l, err := c.new(failing)
			require.Zero(t, calls)
			for err == nil {
				var h automata.Table
				h, err = l.Hypothesis(t.Context())
				if err == nil {
					w, found := target.difference(determinize(h, 2))
					if !found {
						break
					}
					err = l.Refine(t.Context(), mat.Term{Labels: w})
				}
			}
			if err != nil {
				require.ErrorIs(t, err, assert.AnError, c.name)
				require.Equal(t, budget+1, calls, c.name)
			} else {
				require.LessOrEqual(t, calls, budget, c.name)
			}
		}
	}
}

// nthFromEnd accepts the words over 0 and 1 whose nth label from the end is 1.
func nthFromEnd(n int) automata.Table {
	t := automata.Table{States: n + 1, Start: []int{0}, Accept: []int{n}}
	t.Rules = []automata.Rule{{Label: 0, To: []int{0}}, {Label: 1, To: []int{0}}, {Label: 1, To: []int{1}}}
	for q := 1; q < n; q++ {
		t.Rules = append(t.Rules, automata.Rule{From: q, Label: 0, To: []int{q + 1}}, automata.Rule{From: q, Label: 1, To: []int{q + 1}})
	}
	return t
}

func TestResidualAutomataCanBeExponentiallySmaller(t *testing.T) {
	target := determinize(nthFromEnd(6), 2)
	h, right := teach(t, sample.Rand(1), sample.Must(nlstar.New(task(2, target.accepts))), target, 100)
	require.True(t, right)
	assert.Equal(t, []int{64, 7}, []int{len(target.next), h.States})
}

// A query about a new label is an access word, that label and a discriminator.
func TestTTTKeepsNoLongDiscriminator(t *testing.T) {
	target, longest := determinize(nthFromEnd(3), 3), 0
	l := sample.Must(ttt.New(task(2, func(w []int) bool {
		longest = max(longest, len(w))
		return target.accepts(w)
	}))).(mat.Grower)
	_, right := teach(t, sample.Rand(1), l, determinize(nthFromEnd(3), 2), 100)
	require.True(t, right)
	require.Greater(t, longest, 15)
	longest = 0
	require.NoError(t, l.Grow(t.Context(), []int{0}))
	sample.Must(l.Hypothesis(t.Context()))
	assert.LessOrEqual(t, longest, 7+1+2)
}

func TestLearnersRefuseUnknownLabels(t *testing.T) {
	never := func(_ context.Context, terms []mat.Term) ([]bool, error) { return make([]bool, len(terms)), nil }
	for _, algorithm := range []mat.Algorithm{ttt.New, lstar.New, lsharp.New, nlstar.New} {
		l, err := algorithm(mat.Task{Arity: make([]int, 2), Member: never})
		require.NoError(t, err)
		assert.ErrorIs(t, l.Refine(t.Context(), mat.Term{Labels: []int{0, 2}}), mat.ErrBadTerm)
	}
}

func TestLearnersRefuseOtherKinds(t *testing.T) {
	for _, c := range learners {
		_, err := c.new(mat.Task{Kind: nf.Tree})
		assert.ErrorContains(t, err, c.name+" learns languages of words, not of trees")
	}
}
