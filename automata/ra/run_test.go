package ra_test

import (
	"context"
	"io"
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
		"ε":                             ra.Accepted,
		"login / token(7); use(7) / ok": ra.Accepted,
		"login; use(made1) / denied":    ra.Accepted,
		"login; use(abc) / ok":          ra.Accepted,
		"login; use(a) / denied; use(b) / ok; use(b) / ok": ra.Accepted,
		"login; use(a) / denied; use(a) / ok":              ra.Rejected,
		"login; use(a) / ok; use(b) / ok":                  ra.Rejected,
		"use(a); login; use(a) / ok":                       ra.Rejected,
		"login / token(7); use(7) / denied":                ra.Rejected,
		"use(7); login / token(7)":                         ra.Rejected,
		"login / token(7); logout(7); login / token(7)":    ra.Rejected,
		"login / token":                                    ra.Rejected,
		"login / token(7); quit / ok":                      ra.Unchecked,
	} {
		assert.Equal(t, want, verdict(t, logins, trace(t, text)), text)
	}
	run, err := logins.Run(t.Context(), trace(t, "login / token(7); login / busy"), 0)
	require.NoError(t, err)
	assert.Equal(t, []int{0}, run.Lines)
	assert.Equal(t, "step 2 is login / busy, but the model answers token(|new)", run.Reason)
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

		along := a.Initial()
		for i, line := range run.Lines {
			var next []ra.Config
			for _, c := range along {
				for _, move := range machines.Moves(a, c, inputs[i], "") {
					if move.Line == line {
						next = append(next, move.Next)
					}
				}
			}
			require.NotEmpty(t, next, "the lines must be a run")
			along = next
		}
		if run.Verdict == ra.Accepted {
			require.Len(t, run.Lines, len(inputs))
			require.True(t, slices.ContainsFunc(along, isFinal))
		}
	}
}

func TestRunStopsAtItsLimit(t *testing.T) {
	a := machines.MustParse("initial: p(_)\nfinal: p\np(a) f(x) -> p(x)\np(a) f(x) if x != a -> p(a)")
	_, err := a.Run(t.Context(), trace(t, "f(1); f(2); f(3); f(4)"), 3)
	var limit *nf.LimitError
	assert.ErrorAs(t, err, &limit)
}

func TestNilArgumentsGetErrors(t *testing.T) {
	queue, p := machines.Queue(1), mustPattern(t, "get")
	errorsOf := func(ctx context.Context, a *ra.Automaton) []error {
		_, run := a.Run(ctx, nil, 0)
		_, find := a.Find(ctx, p, 0)
		_, trim := a.Trim(ctx, 0)
		_, toBar := a.ToBar(ctx, 0)
		_, equiv := ra.Equiv(ctx, queue, a, ra.EquivOptions{})
		return []error{run, find, trim, toBar, equiv, a.Draw(ctx, io.Discard, nil)}
	}
	var none *ra.Automaton
	_, noPattern := queue.Find(t.Context(), nil, 0)
	_, zeroPattern := queue.Find(t.Context(), &ra.Pattern{}, 0)
	_, fromBar := ra.FromBar(t.Context(), nil, 0)
	_, simulator := ra.NewSimulator(nil)
	_, marshal := none.MarshalJSON()
	others := []error{noPattern, zeroPattern, fromBar, simulator, marshal, none.CheckInput(ra.Action{}), queue.Draw(t.Context(), nil, nil)}
	var noContext context.Context
	for i, err := range slices.Concat(errorsOf(noContext, queue), errorsOf(t.Context(), none), errorsOf(t.Context(), &ra.Automaton{}), others) {
		assert.Error(t, err, i)
	}
}
