package ra_test

import (
	"fmt"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/barsat/barsat/automata/ra"
	"github.com/barsat/barsat/internal/testkit/machines"
	"github.com/barsat/barsat/internal/testkit/sample"
)

// anyShape varies with the seed over all that an automaton of a kind can have.
func anyShape(kind ra.Kind, seed int) machines.Shape {
	return machines.Shape{Kind: kind, Partial: seed%2 == 0, Empties: seed%3 == 0}
}

func trace(t testing.TB, text string) ra.Trace {
	t.Helper()
	steps, err := ra.ParseTrace(text)
	require.NoError(t, err)
	return steps
}

func TestStepsAgreeWithTheDefinition(t *testing.T) {
	for seed := range 500 {
		rng := sample.Rand(seed)
		machine := machines.Random(rng, anyShape(ra.Machine, seed))
		at := machine.Initial()[0]
		for i, input := range machines.Inputs(rng, machine, 12, "u", "v", "made0_0", "made1_0") {
			prefix := fmt.Sprintf("made%d_", i)
			want := machines.Moves(machine, at, input, prefix)
			got, ok := machine.Step(at, input, func(position int) string { return fmt.Sprint(prefix, position) })
			require.Equal(t, len(want) > 0, ok, "%v in\n%v", input, machine)
			if !ok {
				break
			}
			require.Equal(t, want[0], got, "%v in\n%v", input, machine)
			at = got.Next
		}

		acceptor := machines.Random(rng, anyShape(ra.Acceptor, seed))
		at = acceptor.Initial()[0]
		for _, input := range machines.Inputs(rng, acceptor, 12, "u", "v") {
			got := slices.Collect(acceptor.Moves(at, input))
			require.Equal(t, machines.Moves(acceptor, at, input, ""), got, "%v in\n%v", input, acceptor)
			if len(got) > 0 {
				at = got[rng.IntN(len(got))].Next
			}
		}
	}
}

func TestAForeignConfigurationMatchesNothing(t *testing.T) {
	queue := machines.Queue(2)
	for _, c := range []ra.Config{{Location: ra.Nowhere}, {Location: 99}, {Location: 1}} {
		_, ok := queue.Step(c, ra.Action{Name: "get"}, nil)
		assert.False(t, ok, "%v", c)
	}
}

func TestSimulator(t *testing.T) {
	s, err := ra.NewSimulator(machines.Logins(2))
	require.NoError(t, err)
	for range 2 {
		for _, step := range trace(t, "use(made1) / denied; login / token(made2); use(made2) / ok; login / token(made3); login / busy") {
			output, ok := s.Step(step.Input)
			require.True(t, ok)
			assert.Equal(t, *step.Output, output)
		}
		_, ok := s.Step(ra.Action{Name: "other"})
		assert.False(t, ok)
		_, ok = s.Step(ra.Action{Name: "login"})
		assert.False(t, ok, "the silence lasts")
		s.Reset()
	}
	_, err = ra.NewSimulator(nil)
	assert.Error(t, err)
}

func BenchmarkStep(b *testing.B) {
	cache := machines.Cache(8)
	inputs := machines.Inputs(sample.Rand(1), cache, 1024, "a", "b", "c", "d", "e", "f", "g", "h", "i", "j", "k", "l")
	at := cache.Initial()[0]
	for i := 0; b.Loop(); i++ {
		move, _ := cache.Step(at, inputs[i%len(inputs)], nil)
		at = move.Next
	}
}
