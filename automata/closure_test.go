package automata_test

import (
	"fmt"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/barsat/barsat/automata"
	"github.com/barsat/barsat/internal/testkit/naive"
	"github.com/barsat/barsat/internal/testkit/sample"
	"github.com/barsat/barsat/nf"
)

func TestClosureAcceptsEveryRenaming(t *testing.T) {
	for _, k := range sample.Kinds {
		t.Run(k.String(), func(t *testing.T) {
			renamed := 0
			for seed := range 120 {
				r := sample.Rand(seed)
				a, more := sample.Automaton(r, k, sample.Alphabet(r, 2), 3), sample.Alphabet(r, 3)
				closed := sample.Must(a.Closure(t.Context(), more, 0))
				require.Equal(t, a.Alphabet().With(more.Letters()...).Letters(), closed.Alphabet().Letters())
				require.Equal(t, closed.States(), closed.Trim().States())
				for range 15 {
					x := sample.Input(r, k, closed.Alphabet(), 4)
					got, want := sample.Must(closed.Accepts(t.Context(), x)), naive.Accepts(a, x)
					for turns := 1; k == nf.Lasso && got && !want && turns <= 3; turns++ {
						// A renaming of a lasso may need a longer stem and loop.
						loop := x.Len() - x.Stem()
						want = naive.Accepts(a, sample.Must(x.Cut(x.Len()+loop, turns*loop)))
					}
					require.Equal(t, want, got, "seed %d: %v", seed, x)
					if got && !sample.Must(a.Accepts(t.Context(), x)) {
						renamed++
					}
				}
			}
			assert.Greater(t, renamed, 30)
		})
	}
}

// tight accepts only |a1 … |ak a1^n … ak^n, the paper's example of a large closure.
func tight(k, n int) *automata.Automaton {
	t := automata.Table{States: k*(n+1) + 1, Start: []int{0}, Accept: []int{k * (n + 1)}}
	labels := make([]nf.Label, 2*k)
	var word []int
	for i := range k {
		labels[i].Letter, labels[k+i].Letter = nf.Letter{Name: fmt.Sprint("a", i), Bar: true}, nf.Letter{Name: fmt.Sprint("a", i)}
		word = append(slices.Insert(word, i, i), slices.Repeat([]int{k + i}, n)...)
	}
	for q, label := range word {
		t.Rules = append(t.Rules, automata.Rule{From: q, Label: label, To: []int{q + 1}})
	}
	return sample.Must(automata.New(t, automata.Names{Labels: labels}))
}

func TestClosureOfTheTightFamily(t *testing.T) {
	const n = 3
	for k, factorial := 1, 1; k <= 6; k, factorial = k+1, factorial*(k+1) {
		// A state holds a sequence of distinct names: one state for each that is being
		// bound, n for each that is being used, and a final one.
		sequences := 0
		for length, count := 1, k; length <= k; length, count = length+1, count*(k-length) {
			sequences += count
		}
		want := 1 + (sequences - factorial) + n*sequences + 1
		closed, err := tight(k, n).Closure(t.Context(), nf.Alphabet{}, want)
		require.NoError(t, err, "no useless state is built")
		assert.Equal(t, want, closed.States())
		assert.Equal(t, want, sample.Must(closed.Minimize(t.Context(), 0)).States(), "none can be merged")
		assert.GreaterOrEqual(t, want, n*factorial)
	}
}

func TestClosureStopsAtItsLimit(t *testing.T) {
	_, err := tight(12, 1).Closure(t.Context(), nf.Alphabet{}, 1000)
	var limit *nf.LimitError
	require.ErrorAs(t, err, &limit)
	assert.Equal(t, nf.States, limit.Resource)
	assert.Contains(t, limit.Detail, "so far")
}

// Sets of names come in blocks of 32, and the live ones here lie in different blocks.
func TestClosureWithNamesFarApart(t *testing.T) {
	var b automata.Builder
	for i := range 70 {
		b.Letters(fmt.Sprint("|a", i))
	}
	b.Start("0")
	for q, letter := range []string{"|a69", "|a0", "|a40", "a0", "a69", "a40"} {
		b.Rule(fmt.Sprint(q), letter, fmt.Sprint(q+1))
	}
	b.Accept("6")
	closure := sample.Must(sample.Must(b.Automaton()).Closure(t.Context(), nf.Alphabet{}, 0))
	for text, want := range map[string]bool{
		"|a0 |a40 |a69 a40 a0 a69": true, "|a40 |a0 |a69 a0 a40 a69": true, "|a0 |a40 |a69 a0 a40 a69": false, "|a0 |a40 |a0 a40 a0 a0": false,
	} {
		assert.Equal(t, want, sample.Must(closure.Accepts(t.Context(), sample.Must(nf.Parse(nf.Word, text)))), text)
	}
}
