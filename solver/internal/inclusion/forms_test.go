package inclusion

import (
	"fmt"
	"math/bits"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/barsat/barsat/automata"
	"github.com/barsat/barsat/internal/limits/quota"
	"github.com/barsat/barsat/internal/numbered/closure"
	"github.com/barsat/barsat/internal/testkit/sample"
	"github.com/barsat/barsat/nf"
)

// setsOfNames returns an automaton whose states are the sets of so many names. It binds any name that
// it lacks, and lets go of any that it holds; a tree may also share them out between two children.
func setsOfNames(k nf.Kind, names int) *automata.Automaton {
	b := automata.Builder{Kind: k}
	b.Start("0")
	symbol := map[nf.Kind]string{nf.Tree: ".g"}[k]
	if k == nf.Tree {
		b.Rule("0", "end.c")
	} else {
		b.Accept("0")
	}
	for held := range 1 << names {
		for i := range names {
			letter := fmt.Sprint("x", i, symbol)
			if held>>i&1 == 0 {
				letter = "|" + letter
			}
			b.Rule(fmt.Sprint(held), letter, fmt.Sprint(held^1<<i))
			if k == nf.Tree && held>>i&1 == 1 && bits.OnesCount(uint(held)) > 1 {
				b.Rule(fmt.Sprint(held), "pair.f", fmt.Sprint(1<<i), fmt.Sprint(held^1<<i))
			}
		}
	}
	return sample.Must(b.Automaton())
}

// damaged returns a with up to two transitions dropped or sent to another state, which breaks some symmetries.
func damaged(r *rand.Rand, a *automata.Automaton) *automata.Automaton {
	t := a.Table()
	t.Rules = slices.Clone(t.Rules)
	for range r.IntN(3) {
		i := r.IntN(len(t.Rules))
		if len(t.Rules[i].To) == 1 && r.IntN(2) == 0 {
			t.Rules[i].To = []int{r.IntN(t.States)}
		} else {
			t.Rules = slices.Delete(t.Rules, i, i+1)
		}
	}
	return sample.Must(automata.New(t, automata.Names{Labels: a.Labels()}))
}

func TestNormalFormsChangeNoVerdict(t *testing.T) {
	for _, k := range sample.Kinds {
		answers := map[bool]int{}
		for seed := range 150 {
			r, meter := sample.Rand(seed), quota.New(t.Context(), 0)
			left, right := compile(damaged(r, setsOfNames(k, 3)), damaged(r, setsOfNames(k, 3)))
			included := func(right *closure.Machine) bool {
				var s search = newDownwardSearch(left, right, meter)
				if k != nf.Tree {
					s = linearMethods[k][0](newProduct(left, right, meter))
				}
				return sample.Must(finish(s, meter)) == nil
			}
			want := included(right)
			require.Equal(t, want, included(right.WithNormalForms(meter)), "%v, seed %d", k, seed)
			answers[want]++
		}
		assert.Greater(t, min(answers[true], answers[false]), 15, k)
	}
}

// The registers of a ring all have one colour, but only its rotations are symmetries.
func TestARingOfNamesIsNotSorted(t *testing.T) {
	ring := func(after map[string]string) *automata.Automaton {
		b := automata.Builder{Kind: nf.Word}
		b.Start("0")
		b.Accept("3")
		for i, name := range []string{"a", "b", "c"} {
			b.Rule(fmt.Sprint(i), "|"+name, fmt.Sprint(i+1))
			b.Rule("3", name, name)
			b.Rule(name, after[name], "3")
		}
		return sample.Must(b.Automaton())
	}
	clockwise, counter := ring(map[string]string{"a": "b", "b": "c", "c": "a"}), ring(map[string]string{"a": "c", "b": "a", "c": "b"})
	for _, a := range []*automata.Automaton{clockwise, counter} {
		for _, b := range []*automata.Automaton{clockwise, counter} {
			left, right := compile(a, b)
			assert.Equal(t, a == b, sample.Must(Decide(t.Context(), left, right, Options{})) == nil)
		}
	}
}

// With 9 names, the orders alone would be 362,880 states.
func TestNamesThatServeAlikeCostNoOrders(t *testing.T) {
	for _, k := range sample.Kinds {
		many, fewer := compile(setsOfNames(k, 9), setsOfNames(k, 8))
		o := Options{MaxStates: 20_000}
		assert.NotNil(t, sample.Must(Decide(t.Context(), many, fewer, o)), k)
		assert.Nil(t, sample.Must(Decide(t.Context(), fewer, many, o)), k)
	}
}

func TestACrowdedTreeIsAWitness(t *testing.T) {
	found := 0
	for seed := range 100 {
		r := sample.Rand(seed)
		a, b := damaged(r, setsOfNames(nf.Tree, 3)), damaged(r, setsOfNames(nf.Tree, 2+seed%2))
		d := &decider{}
		d.machines[0], d.machines[1] = compile(a, b)
		w, err := d.searchCrowded(quota.New(t.Context(), 0), 0)
		if err != nil {
			require.ErrorIs(t, err, quota.ErrGaveUp)
			continue
		}
		found++
		require.True(t, sample.Must(a.Accepts(t.Context(), w.Input)), "seed %d", seed)
		require.False(t, sample.Must(sample.Must(b.Closure(t.Context(), a.Alphabet(), 0)).Accepts(t.Context(), w.Input)), "seed %d", seed)
	}
	assert.InDelta(t, 50, found, 15)
}
