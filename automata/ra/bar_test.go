package ra_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/barsat/barsat/automata"
	"github.com/barsat/barsat/automata/ra"
	"github.com/barsat/barsat/internal/testkit/machines"
	"github.com/barsat/barsat/internal/testkit/sample"
	"github.com/barsat/barsat/nf"
	"github.com/barsat/barsat/solver"
)

func accepts(t *testing.T, b *automata.Automaton, semantics solver.Semantics, letters []string) bool {
	t.Helper()
	s := solver.New(b, solver.Options{Semantics: semantics})
	yes, err := s.Accepts(t.Context(), sample.Must(nf.Parse(nf.Word, strings.Join(letters, " "))))
	require.NoError(t, err)
	return yes
}

func TestFromBarKeepsTheStatesAndTheLocalLanguage(t *testing.T) {
	accepted := 0
	for seed := range 300 {
		rng := sample.Rand(seed)
		b := sample.Automaton(rng, nf.Word, sample.Alphabet(rng, 3), 1+rng.IntN(4))
		a, err := ra.FromBar(t.Context(), b, 0)
		require.NoError(t, err)
		require.Len(t, a.Definition().Locations, b.States())
		for range 20 {
			inputs := machines.Inputs(rng, a, rng.IntN(7), "a", "b", "c", "u")
			var word []string
			for _, input := range inputs {
				word = append(word, input.Values...)
			}
			want := accepts(t, b, solver.Local, word)
			require.Equal(t, want, verdict(t, a, withoutOutputs(inputs)) == ra.Accepted, "%v in\n%v", word, a)
			if want {
				accepted++
			}
		}
	}
	assert.Greater(t, accepted, 500)
}

func TestFromBarRefusesOtherKinds(t *testing.T) {
	_, err := ra.FromBar(t.Context(), sample.Automaton(sample.Rand(1), nf.Lasso, sample.Letters("a"), 1), 0)
	assert.ErrorContains(t, err, "finite words")
}

// barred spells an action, with a bar on each value that is not yet in seen.
func barred(a ra.Action, seen map[string]bool) []string {
	letters := []string{a.Name}
	for _, v := range a.Values {
		switch {
		case v == ra.Empty:
			letters = append(letters, "_")
		case seen[v]:
			letters = append(letters, v)
		default:
			seen[v] = true
			letters = append(letters, "|"+v)
		}
	}
	return letters
}

func TestBarAcceptsTheTracesOfNewAndHeldValues(t *testing.T) {
	for seed := range 200 {
		rng := sample.Rand(seed)
		a := machines.Random(rng, anyShape(ra.Machine, seed))
		b, err := a.ToBar(t.Context(), 0)
		require.NoError(t, err, a)
		var word []string
		at, seen := a.Initial()[0], map[string]bool{"zero": true, "one": true}
		for i := range 6 {
			inputs := machines.AllInputs(slices.Concat(at.Registers, a.Definition().Constants), fmt.Sprint("new", i, "_"), a)
			input := inputs[rng.IntN(len(inputs))]
			word = append(word, barred(input, seen)...)
			require.False(t, accepts(t, b, solver.Bar, word), "half a step: %v in\n%v", word, a)
			moves := machines.Moves(a, at, input, fmt.Sprint("made", i, "_"))
			if len(moves) == 0 || moves[0].Output.Name != "ok" {
				require.False(t, accepts(t, b, solver.Bar, append(word, "ok")), "%v in\n%v", word, a)
			}
			if len(moves) == 0 {
				break
			}
			word = append(word, barred(moves[0].Output, seen)...)
			require.True(t, accepts(t, b, solver.Bar, word), "%v in\n%v", word, a)
			at = moves[0].Next
		}
	}
}

func TestBarOfAnAcceptor(t *testing.T) {
	a := machines.MustParse("initial: p\nfinal: q\np f(x) -> p\np f(x) -> h(x)\nh(a) f(x) -> h(a)\nh(a) f(a) -> q")
	b, err := a.ToBar(t.Context(), 0)
	require.NoError(t, err)
	for word, want := range map[string]bool{"f |x f |y f |z f y": true, "f |x f x": true, "f |x f |y": false, "": false} {
		assert.Equal(t, want, accepts(t, b, solver.Bar, []string{word}), word)
	}
}

func TestBarNamesAQueueInFewWaysAndStopsAtItsLimit(t *testing.T) {
	onlyNew := machines.MustParse(strings.ReplaceAll(machines.Queue(10).String(), "put(x)", "put(|x)"))
	_, err := onlyNew.ToBar(t.Context(), 1000)
	require.NoError(t, err)
	_, err = machines.Cache(10).ToBar(t.Context(), 1000)
	var limit *nf.LimitError
	assert.ErrorAs(t, err, &limit)
}
