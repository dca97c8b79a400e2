package ra_test

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/barsat/barsat/automata/ra"
	"github.com/barsat/barsat/internal/testkit/machines"
	"github.com/barsat/barsat/internal/testkit/sample"
	"github.com/barsat/barsat/nf"
)

func verdict(t testing.TB, a *ra.Automaton, steps ra.Trace) ra.Verdict {
	t.Helper()
	run, err := a.Run(t.Context(), steps, 0)
	require.NoError(t, err)
	return run.Verdict
}

func withoutOutputs(inputs []ra.Action) ra.Trace {
	steps := make(ra.Trace, len(inputs))
	for i, input := range inputs {
		steps[i].Input = input
	}
	return steps
}

// requireSameTraces compares machines exactly, and acceptors on random traces.
func requireSameTraces(t *testing.T, rng *rand.Rand, a, b *ra.Automaton) {
	t.Helper()
	if a.Kind() == ra.Machine {
		require.Nil(t, machines.Difference(a, b, true), "%v\n%v", a, b)
		require.Nil(t, machines.Difference(b, a, true), "%v\n%v", a, b)
		return
	}
	for range 30 {
		steps := withoutOutputs(machines.Inputs(rng, a, rng.IntN(6), "u", "v", "w"))
		require.Equal(t, verdict(t, a, steps), verdict(t, b, steps), "%v in\n%v\n%v", steps, a, b)
	}
}

func TestRunOfAMachine(t *testing.T) {
	logins := machines.Logins(2)
	for text, want := range map[string]ra.Verdict{
		"ε":                                             ra.Accepted,
		"login / token(7); use(7) / ok":                 ra.Accepted,
		"login; use(made1) / denied":                    ra.Accepted,
		"login / token(7); use(7) / denied":             ra.Rejected,
		"use(7); login / token(7)":                      ra.Rejected,
		"login / token(7); logout(7); login / token(7)": ra.Rejected,
		"login / token":                                 ra.Rejected,
		"login / token(7); quit / ok":                   ra.Unchecked,
	} {
		assert.Equal(t, want, verdict(t, logins, trace(t, text)), text)
	}
	run, err := logins.Run(t.Context(), trace(t, "login / token(7); login / busy"), 0)
	require.NoError(t, err)
	assert.Equal(t, ra.Run{Verdict: ra.Rejected, Lines: []int{0}, Expected: &ra.Action{Name: "token", Values: []string{"made1"}}}, run)
}

func TestRunOfAnAcceptorAgreesWithAllRuns(t *testing.T) {
	for seed := range 1000 {
		rng := sample.Rand(seed)
		a := machines.Random(rng, anyShape(ra.Acceptor, seed))
		inputs := machines.Inputs(rng, a, rng.IntN(6), "u", "v")
		isFinal := func(c ra.Config) bool { return c.Location != ra.Nowhere && a.Definition().Locations[c.Location].Final }
		all := a.Initial()
		for _, input := range inputs {
			var next []ra.Config
			for _, c := range all {
				for _, move := range machines.Moves(a, c, input, "") {
					next = append(next, move.Next)
				}
			}
			all = next
		}
		run, err := a.Run(t.Context(), withoutOutputs(inputs), 0)
		require.NoError(t, err)
		require.Equal(t, slices.ContainsFunc(all, isFinal), run.Verdict == ra.Accepted, "%v in\n%v", inputs, a)

		at := a.Initial()[run.Start]
		for i, line := range run.Lines {
			moves := machines.Moves(a, at, inputs[i], "")
			taken := slices.IndexFunc(moves, func(m ra.Move) bool { return m.Line == line })
			require.GreaterOrEqual(t, taken, 0, "the lines must be a run")
			at = moves[taken].Next
		}
		require.Equal(t, run.Verdict == ra.Accepted, isFinal(at) && len(run.Lines) == len(inputs))
	}
}

func TestRunStopsAtItsLimit(t *testing.T) {
	a := machines.MustParse("initial: p(_)\nfinal: p\np(a) f(x) -> p(x)\np(a) f(x) if x != a -> p(a)")
	_, err := a.Run(t.Context(), trace(t, "f(1); f(2); f(3); f(4)"), 3)
	var limit *nf.LimitError
	assert.ErrorAs(t, err, &limit)
}
