package automata_test

import (
	"fmt"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/barsat/barsat/automata"
	"github.com/barsat/barsat/internal/testkit/sample"
	"github.com/barsat/barsat/nf"
)

// step returns a rule in the direction in which it can be deterministic.
func step(k nf.Kind, r automata.Rule) (sources []int, target int) {
	if k == nf.Tree {
		return r.To, r.From
	}
	return []int{r.From}, r.To[0]
}

// mooreClasses counts the states that some context tells apart, by Moore's
// algorithm. It fails the test if a is not deterministic.
func mooreClasses(t *testing.T, a *automata.Automaton) int {
	t.Helper()
	sides := map[string]bool{}
	for _, r := range a.Table().Rules {
		sources, _ := step(a.Kind(), r)
		sides[fmt.Sprint(r.Label, sources)] = true
	}
	require.Len(t, sides, len(a.Table().Rules))
	class, classes := make([]int, a.States()), 0
	for {
		futures := make([][]string, a.States())
		for _, r := range a.Table().Rules {
			sources, target := step(a.Kind(), r)
			for i, q := range sources {
				futures[q] = append(futures[q], fmt.Sprint(r.Label, sources[:i], sources[i+1:], class[target]))
			}
		}
		number := map[string]int{}
		for q, future := range futures {
			slices.Sort(future)
			key := fmt.Sprint(future, a.Accepting(q), a.Kind() == nf.Tree && slices.Contains(a.Table().Start, q))
			if _, ok := number[key]; !ok {
				number[key] = len(number)
			}
			class[q] = number[key]
		}
		if len(number) == classes {
			return classes
		}
		classes = len(number)
	}
}

func TestMinimizeKeepsTheLiteralLanguage(t *testing.T) {
	alphabet := sample.Letters("a |a")
	for _, k := range sample.Kinds {
		t.Run(k.String(), func(t *testing.T) {
			inputs, shrunk := sample.Every(k, alphabet, 5), 0
			states := map[nf.Kind]int{nf.Word: 6, nf.Lasso: 6, nf.Tree: 3}[k]
			for seed := range 150 {
				a := sample.Automaton(sample.Rand(seed), k, alphabet, states)
				m := sample.Must(a.Minimize(t.Context(), 0))
				for _, x := range inputs {
					if sample.Must(a.Accepts(t.Context(), x)) != sample.Must(m.Accepts(t.Context(), x)) {
						require.Failf(t, "another language", "seed %d: %v", seed, x)
					}
				}
				require.Equal(t, m.States(), m.Trim().States(), "seed %d", seed)
				require.Equal(t, alphabet.Letters(), m.Alphabet().Letters())
				if k == nf.Lasso {
					require.LessOrEqual(t, m.States(), a.Trim().States(), "seed %d", seed)
				} else {
					require.Equal(t, m.States(), mooreClasses(t, m), "seed %d", seed)
				}
				if m.States() < a.Trim().States() {
					shrunk++
				}
			}
			assert.Positive(t, shrunk)
		})
	}
}

// fromTheEnd accepts the words whose nth letter from the end is a.
func fromTheEnd(n int) *automata.Automaton {
	t := automata.Table{States: n + 1, Start: []int{0}, Accept: []int{n}, Rules: []automata.Rule{{From: 0, To: []int{1}}}}
	for label := range 2 {
		t.Rules = append(t.Rules, automata.Rule{From: 0, Label: label, To: []int{0}})
		for q := 1; q < n; q++ {
			t.Rules = append(t.Rules, automata.Rule{From: q, Label: label, To: []int{q + 1}})
		}
	}
	return sample.Must(automata.New(t, automata.Names{Labels: sample.Labels(nf.Word, sample.Letters("a b"))}))
}

func TestMinimizeCanTakeExponentiallyManyStates(t *testing.T) {
	assert.Equal(t, 1<<10, sample.Must(fromTheEnd(10).Minimize(t.Context(), 0)).States())
	_, err := fromTheEnd(40).Minimize(t.Context(), 1000)
	var limit *nf.LimitError
	require.ErrorAs(t, err, &limit)
	assert.Contains(t, limit.Detail, "so far")
}

func TestMinimizeTakesAWideNodeInLinearSpace(t *testing.T) {
	const arity = 50_000
	a := sample.Must(automata.New(
		automata.Table{Kind: nf.Tree, States: 2, Start: []int{1}, Rules: []automata.Rule{{}, {From: 1, Label: 1, To: make([]int, arity)}}},
		automata.Names{Labels: []nf.Label{{Symbol: "c"}, {Symbol: "f", Arity: arity}}}))
	assert.Equal(t, a.Table(), sample.Must(a.Minimize(t.Context(), 0)).Table())
}
