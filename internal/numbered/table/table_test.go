package table_test

import (
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/barsat/barsat/automata"
	"github.com/barsat/barsat/internal/numbered/table"
	"github.com/barsat/barsat/internal/testkit/sample"
	"github.com/barsat/barsat/nf"
)

var letters = sample.Letters("a |a b")

// eachSample calls f with small random automata of each kind, and all short inputs.
func eachSample(t *testing.T, f func(t *testing.T, a *automata.Automaton, inputs []nf.Input)) {
	for _, kind := range sample.Kinds {
		inputs := sample.Every(kind, letters, 3)
		t.Run(kind.String(), func(t *testing.T) {
			for seed := range 80 {
				f(t, sample.Automaton(sample.Rand(seed), kind, letters, 4), inputs)
			}
		})
	}
}

func named(t table.Table, labels []nf.Label) *automata.Automaton {
	return sample.Must(automata.New(automata.Table(t), automata.Names{Labels: labels}))
}

func TestWithFreeAndLivenessAgreeWithFreeNames(t *testing.T) {
	found := map[bool]int{}
	eachSample(t, func(t *testing.T, a *automata.Automaton, inputs []nf.Input) {
		a = a.Trim()
		numbers := table.Table(a.Table())
		free := numbers.WithFree(a.Labels(), "a")
		withFree := named(free, a.Labels())
		for _, x := range inputs {
			want := sample.Must(a.Accepts(t.Context(), x)) && slices.Contains(x.Free(), "a")
			require.Equal(t, want, sample.Must(withFree.Accepts(t.Context(), x)), "%v", x)
		}
		live := numbers.Liveness(a.Labels()).Live("a")
		liveAtStart := slices.ContainsFunc(numbers.Start, func(q int) bool { return live[q] })
		require.Equal(t, liveAtStart, sample.Must(free.SomeInput(a.Labels())) != nil)
		found[liveAtStart]++
	})
	assert.Greater(t, min(found[true], found[false]), 20)
}

func TestSomeInputIsAcceptedAndAWordIsShortest(t *testing.T) {
	eachSample(t, func(t *testing.T, a *automata.Automaton, inputs []nf.Input) {
		some := sample.Must(table.Table(a.Table()).SomeInput(a.Labels()))
		if some != nil {
			require.True(t, sample.Must(a.Accepts(t.Context(), *some)), "%v", some)
		}
		for _, x := range inputs {
			if sample.Must(a.Accepts(t.Context(), x)) {
				require.NotNil(t, some)
				require.True(t, x.Kind() != nf.Word || some.Len() <= x.Len())
			}
		}
	})
}

func TestBreadthFirstKeepsTheLanguage(t *testing.T) {
	eachSample(t, func(t *testing.T, a *automata.Automaton, inputs []nf.Input) {
		renumbered, order := table.Table(a.Table()).BreadthFirst()
		require.Equal(t, a.Table().Start, order[:len(renumbered.Start)])
		b := named(renumbered, a.Labels())
		for _, x := range inputs {
			require.Equal(t, sample.Must(a.Accepts(t.Context(), x)), sample.Must(b.Accepts(t.Context(), x)), "%v", x)
		}
	})
}

func TestComplete(t *testing.T) {
	partial := table.Table{States: 2, Start: []int{1}, Accept: []int{0}, Rules: []table.Rule{{From: 1, Label: 1, To: []int{0}}}}
	d, ok := partial.Complete(2)
	require.True(t, ok)
	assert.True(t, d.Accepting[d.Run(d.Start, []int{1})])
	assert.Equal(t, d.Sink(), d.Run(d.Start, []int{0, 1}))

	_, ok = partial.Complete(1)
	assert.False(t, ok, "a label is out of range")
	partial.Rules = append(partial.Rules, table.Rule{From: 1, Label: 1, To: []int{1}})
	_, ok = partial.Complete(2)
	assert.False(t, ok, "nondeterministic")
}

func TestLivenessOfSeveralNamesAtOnce(t *testing.T) {
	names := []string{"b", "unknown", "a"}
	for seed := range 200 {
		a := sample.Automaton(sample.Rand(seed), sample.Kinds[seed%3], sample.Letters("a |a b |b"), 8)
		liveness := table.Table(a.Table()).Liveness(a.Labels())
		want, got := map[int]uint32{}, map[int]uint32{}
		for i, name := range names {
			for _, q := range liveness.States(name) {
				want[q] |= 1 << i
			}
		}
		states, masks := liveness.Among(names...)
		for i, q := range states {
			got[q] = masks[i]
		}
		require.Equal(t, want, got, "seed %d", seed)
	}
}
