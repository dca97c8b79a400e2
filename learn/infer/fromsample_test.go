package infer

import (
	"context"
	"fmt"
	"math/rand/v2"
	"os/exec"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/barsat/barsat/automata"
	"github.com/barsat/barsat/internal/sat"
	"github.com/barsat/barsat/internal/testkit/naive"
	"github.com/barsat/barsat/internal/testkit/sample"
	"github.com/barsat/barsat/learn/infer/internal/formula"
	"github.com/barsat/barsat/learn/infer/internal/merge"
	"github.com/barsat/barsat/nf"
	"github.com/barsat/barsat/solver"
)

// wordsOf reads a sample whose lines are separated by semicolons.
func wordsOf(t testing.TB, text string) []Word {
	var s Sample
	require.NoError(t, s.Read(strings.NewReader(strings.ReplaceAll(text, ";", "\n")), ReadOptions{Name: "s"}))
	return s.Words
}

// drawWords returns random words that differ up to renaming, with labels.
func drawWords(r *rand.Rand, a nf.Alphabet, count, length int, label func(nf.Input) bool) []Word {
	var words []Word
	seen := map[string]bool{}
	for range count {
		x := sample.Input(r, nf.Word, a, length)
		if normal := nf.Normal(x); !seen[normal] && nf.Fits(x, a) == nil {
			seen[normal] = true
			words = append(words, Word{Input: x, Yes: label(x)})
		}
	}
	return words
}

func coin(r *rand.Rand) func(nf.Input) bool { return func(nf.Input) bool { return r.IntN(2) == 0 } }

// hiddenDFA returns the bar language of a random complete DFA.
func hiddenDFA(r *rand.Rand, a nf.Alphabet, states int) func(nf.Input) bool {
	var b automata.Builder
	b.Start("0")
	for q := range states {
		if q%2 == 1 {
			b.Accept(fmt.Sprint(q))
		}
		for _, letter := range a.Letters() {
			b.Rule(fmt.Sprint(q), letter.String(), fmt.Sprint(r.IntN(states)))
		}
	}
	s := solver.New(sample.Must(b.Automaton()), solver.Options{})
	return func(x nf.Input) bool { return sample.Must(s.Accepts(context.Background(), x)) }
}

// requireRight checks a result against the definitions, in all but its lower bound.
func requireRight(t *testing.T, words []Word, r SampleResult) {
	t.Helper()
	for _, w := range words {
		require.Equal(t, w.Yes, naive.Accepts(r.Automaton, w.Input), "%v in %v", w, words)
	}
	table, letters := r.Automaton.Table(), r.Automaton.Alphabet().Len()
	read := map[[2]int]bool{}
	for _, rule := range table.Rules {
		read[[2]int{rule.From, rule.Label}] = true
	}
	require.Len(t, read, len(table.Rules), "it is deterministic")
	require.Len(t, table.Start, 1)
	states := table.States
	if len(read) < states*letters && len(table.Accept) > 0 {
		states++
	}
	require.Equal(t, states, r.States)
	require.LessOrEqual(t, r.LowerBound, r.States)
}

// someDFA reports whether a complete DFA of so many states is right, by trying all tables.
func someDFA(words []Word, a nf.Alphabet, states int) bool {
	letters := a.Letters()
	renamings := make([][][]int, len(words))
	for i, w := range words {
		for y := range naive.Renamings(w.Input, a) {
			var word []int
			for _, l := range y.All() {
				word = append(word, slices.Index(letters, l.Letter))
			}
			renamings[i] = append(renamings[i], word)
		}
	}
	next := make([]int, states*len(letters))
	ends := func(i int) (set uint) {
		for _, word := range renamings[i] {
			q := 0
			for _, letter := range word {
				q = next[q*len(letters)+letter]
			}
			set |= 1 << q
		}
		return set
	}
	right := func() bool {
		var rejecting uint
		for i, w := range words {
			if !w.Yes {
				rejecting |= ends(i)
			}
		}
		for i, w := range words {
			if w.Yes && ends(i)&^rejecting == 0 {
				return false
			}
		}
		return true
	}
	for !right() {
		i := slices.IndexFunc(next, func(q int) bool { return q < states-1 })
		if i < 0 {
			return false
		}
		next[i]++
		clear(next[:i])
	}
	return true
}

func TestKnownMinima(t *testing.T) {
	cases := []struct {
		words, alphabet string
		states          int
	}{
		{"yes ε", "", 1},
		{"no ε", "", 1},
		{"no a; no b", "", 1},
		{"yes a; no b", "", 2},
		{"yes a; no b", "a", 1},
		{"yes a a a; no a a; no a; no ε; no a a a a", "", 4},
		{"yes a; no ε; no a a; no a a a", "", 3},             // one is a sink
		{"yes ε; yes b a a; no a b b; no a a b", "", 2},      // equal subtrees in different states
		{"yes |x x; yes |y y; no |x", "", 2},                 // a repeat, up to renaming
		{"yes |x |y x; no |x |y y", "|a a |b b", 2},          // each renaming of the no must fail
		{"yes |x; yes |x |y |z; no |x |y; no ε", "|a |b", 2}, // binders with no plain letter
		{"yes |x a; no |x x", "|a a |b b", 2},                // a free name that could be captured
		{"yes |x x; yes |x |y x; no |x |y y; no |x; no ε", "|a a |b", 3},
	}
	for _, command := range []string{"", "cadical"} {
		for _, c := range cases {
			t.Run(command+" "+c.words, func(t *testing.T) {
				if _, err := exec.LookPath(command); command != "" && err != nil {
					t.Skip(err)
				}
				words := wordsOf(t, c.words)
				r, err := FromSample(t.Context(), words, SampleOptions{Alphabet: sample.Letters(c.alphabet), Solver: command})
				require.NoError(t, err)
				requireRight(t, words, r)
				assert.Equal(t, c.states, r.States)
				assert.True(t, r.Minimal())
			})
		}
	}
}

func TestNoSmallerDFAExists(t *testing.T) {
	// Each alphabet comes with the most states that can be tried in all ways.
	for letters, most := range map[string]int{"a": 6, "a b": 4, "a b c": 3, "|a a": 3, "|a a |b": 3, "|a |b c": 3, "|a a |b b": 2, "|a a |b b |c k": 2} {
		t.Run(letters, func(t *testing.T) {
			t.Parallel()
			a, compared := sample.Letters(letters), 0
			for seed := range 30 {
				r := sample.Rand(seed)
				words := drawWords(r, a, 4+r.IntN(16), 6, coin(r))
				result, err := FromSample(t.Context(), words, SampleOptions{Alphabet: a})
				require.NoError(t, err)
				requireRight(t, words, result)
				require.True(t, result.Minimal())
				if fewer := min(result.States-1, most); fewer > 1 {
					require.False(t, someDFA(words, a, fewer), "%v needs only %d states", words, fewer)
					compared++
				}
			}
			assert.Greater(t, compared, 5)
		})
	}
}

// Either prover might be hidden by the other, or by a good first DFA, so each is asked alone.
func TestTheProversAgreeWithThePlainSearch(t *testing.T) {
	for _, letters := range []string{"a b", "|a a |b", "|a a |b b"} {
		a := sample.Letters(letters)
		for seed := range 25 {
			r := sample.Rand(seed)
			words := drawWords(r, a, 4+r.IntN(12), 5, coin(r))
			s := sample.Must(numberSample(t.Context(), words, a))
			series, search := formula.NewSeries(s, sat.Options{}), merge.NewSearch(s.Words())
			for states := 1; states*a.Len() <= 9 && states <= 3; states++ {
				want := someDFA(words, a, states)
				found, refuted, err := series.Run(t.Context(), states, sat.Unlimited)
				require.NoError(t, err)
				require.Equal(t, [2]bool{want, !want}, [2]bool{found != nil, refuted}, "SAT: %d states for %v", states, words)
				if s.Literal {
					found, refuted = search.Run(t.Context(), states, sat.Unlimited)
					require.Equal(t, [2]bool{want, !want}, [2]bool{found != nil, refuted}, "search: %d states for %v", states, words)
				}
			}
			series.Close()
		}
	}
}

func TestTheProversAgreeWhenPaused(t *testing.T) {
	const slice = 500
	a := sample.Letters("a b")
	for seed := range 8 {
		r := sample.Rand(seed)
		s := sample.Must(numberSample(t.Context(), drawWords(r, a, 30, 7, coin(r)), a))
		series, search := formula.NewSeries(s, sat.Options{}), merge.NewSearch(s.Words())
		clique := search.Clique(s.Places)
		for states, tooFew := 1, true; tooFew; states++ {
			var found *automata.Table
			for tooFew = false; found == nil && !tooFew; {
				found, tooFew = search.Run(t.Context(), states, slice)
			}
			found = nil
			refuted := false
			for found == nil && !refuted {
				var err error
				found, refuted, err = series.Run(t.Context(), states, slice)
				require.NoError(t, err)
			}
			require.Equal(t, tooFew, refuted, "seed %d, %d states", seed, states)
			require.True(t, tooFew || clique <= states)
		}
		series.Close()
	}
}

func TestAHiddenDFABoundsTheResult(t *testing.T) {
	for letters, states := range map[string]int{"a b": 12, "a b c d e": 6, "|a a |b b": 4} {
		for seed := range 4 {
			r, a := sample.Rand(seed), sample.Letters(letters)
			words := drawWords(r, a, 40*states, 6, hiddenDFA(r, a, states))
			result, err := FromSample(t.Context(), words, SampleOptions{Alphabet: a})
			require.NoError(t, err)
			requireRight(t, words, result)
			assert.True(t, result.Minimal())
			assert.LessOrEqual(t, result.States, states)
		}
	}
}

func TestTheOrderOfTheWordsDoesNotMatter(t *testing.T) {
	for _, letters := range []string{"a b c", "|a a |b b k"} {
		r := sample.Rand(1)
		words := drawWords(r, sample.Letters(letters), 20, 5, coin(r))
		o := SampleOptions{Alphabet: sample.Letters(letters)}
		first := sample.Must(FromSample(t.Context(), words, o))
		slices.Reverse(words)
		second := sample.Must(FromSample(t.Context(), words, o))
		assert.Equal(t, first.Automaton.Table(), second.Automaton.Table())
		assert.Equal(t, first.Automaton.Labels(), second.Automaton.Labels())
	}
}

func TestTheAlphabetIsASmallestOne(t *testing.T) {
	for seed := range 100 {
		r := sample.Rand(seed)
		words := drawWords(r, sample.Letters("|a a |b b |c c"), 8, 6, coin(r))
		var inputs []nf.Input
		for _, w := range words {
			inputs = append(inputs, w.Input)
		}
		s := sample.Must(numberSample(t.Context(), words, nf.Alphabet{}))
		assert.Len(t, s.Classes, len(words))
		assert.Len(t, sample.Must(solver.Extend(t.Context(), nf.Alphabet{}, inputs...)), s.Alphabet.Len())
	}
}

func TestAStoppedRunGivesItsBestDFA(t *testing.T) {
	for _, letters := range []string{"a b", "|a a |b b"} {
		r := sample.Rand(1)
		words := drawWords(r, sample.Letters(letters), 200, 7, coin(r))
		ctx, stop := context.WithCancel(t.Context())
		result, err := FromSample(ctx, words, SampleOptions{Observe: func(SampleResult) { stop() }})
		require.ErrorIs(t, err, context.Canceled)
		requireRight(t, words, result)
		assert.False(t, result.Minimal())

		unmerged := &bounds{sample: sample.Must(numberSample(t.Context(), words, nf.Alphabet{}))}
		require.ErrorIs(t, unmerged.narrow(ctx), context.Canceled)
		requireRight(t, words, unmerged.SampleResult)
		assert.Greater(t, unmerged.States, result.States)
	}
}

func TestASampleTooLargeForSATGetsTheGreedyDFA(t *testing.T) {
	r := sample.Rand(1)
	words := drawWords(r, sample.Letters("|a a |b b"), 30, 5, coin(r))
	result, err := FromSample(t.Context(), words, SampleOptions{MaxClauses: 10})
	require.NoError(t, err)
	requireRight(t, words, result)
	assert.False(t, result.Minimal())
}

func TestASolverThatIsProvedWrongIsNamed(t *testing.T) {
	b := &bounds{sample: sample.Must(numberSample(t.Context(), wordsOf(t, "yes a"), nf.Alphabet{}))}
	b.options.Command = "liar"
	b.LowerBound = 2
	var fault *solver.CommandError
	require.ErrorAs(t, newMerging(b).first(t.Context()), &fault)
	assert.Equal(t, "liar", fault.Command)
}

func TestRefusals(t *testing.T) {
	infer := func(words []Word, alphabet string) error {
		r, err := FromSample(t.Context(), words, SampleOptions{Alphabet: sample.Letters(alphabet)})
		assert.Nil(t, r.Automaton)
		return err
	}
	var contradiction *ContradictionError
	require.ErrorAs(t, infer(wordsOf(t, "no a; yes |x |y x; yes |z |y z; no |u |v u; yes a"), ""), &contradiction)
	assert.Equal(t, [2]int{2, 4}, [2]int{contradiction.Earlier.Line, contradiction.Later.Line})

	var option *nf.OptionError
	require.ErrorAs(t, infer(wordsOf(t, "yes |x x; yes |x |y x"), "|a a"), &option)
	assert.Contains(t, option.Cause, "s:2: yes |x |y x has no renaming within the alphabet; add |b")

	assert.ErrorContains(t, infer(nil, ""), "no labelled word")
	assert.ErrorContains(t, infer([]Word{{Input: sample.Must(nf.Parse(nf.Tree, "f(c)"))}}, ""), "is a tree")

	var binders, uses, free strings.Builder
	for i := range maxLetters + 1 {
		fmt.Fprint(&free, " v", i)
		if i <= 300 {
			fmt.Fprint(&binders, " |v", i)
			fmt.Fprint(&uses, " v", i)
		}
	}
	var limit *nf.LimitError
	require.ErrorAs(t, infer(wordsOf(t, "yes"+binders.String()+uses.String()), ""), &limit)
	assert.Equal(t, binderNames, limit.Resource)
	require.ErrorAs(t, infer(wordsOf(t, "yes"+free.String()), ""), &limit)
	assert.Equal(t, nf.Letters, limit.Resource)
	require.ErrorAs(t, infer(slices.Repeat([]Word{wordsOf(t, "yes"+free.String())[0]}, 200), ""), &limit)
	assert.Equal(t, nf.Places, limit.Resource)
}
