package ra_test

import (
	"context"
	"fmt"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/barsat/barsat/automata/ra"
	"github.com/barsat/barsat/internal/testkit/machines"
	"github.com/barsat/barsat/internal/testkit/sample"
	"github.com/barsat/barsat/nf"
)

// requireShortest holds Equiv to the naive search.
func requireShortest(t *testing.T, a, b *ra.Automaton, mustSpeak bool) (differ bool) {
	t.Helper()
	want := machines.Difference(a, b, mustSpeak)
	if other := machines.Difference(b, a, mustSpeak); want == nil || other != nil && len(other) < len(want) {
		want = other
	}
	got, err := ra.Equiv(t.Context(), a, b, ra.EquivOptions{MustSpeak: mustSpeak})
	require.NoError(t, err, "%v\n%v", a, b)
	require.Equal(t, want == nil, got == nil, "%v, %v in\n%v\n%v", want, got, a, b)
	if got != nil {
		require.Len(t, got.Trace, len(want)-1, "%v, %v in\n%v\n%v", want, got, a, b)
	}
	return got != nil
}

func TestEquivAgreesWithTheNaiveSearch(t *testing.T) {
	differ := 0
	const pairs = 1500
	for seed := range pairs {
		rng, shape := sample.Rand(seed), anyShape(ra.Machine, seed)
		shape.Registers = 2 + seed%5/4
		a := machines.Random(rng, shape)
		b := machines.Mutate(rng, a, shape)
		if seed%7 == 0 {
			b = machines.Scramble(rng, a, 1)
		}
		if requireShortest(t, a, b, seed%4 < 2) {
			differ++
		}
	}
	assert.InDelta(t, pairs/2, differ, pairs/4, "both answers must be common")
}

func TestEquivOfScrambledMutantsIsShortest(t *testing.T) {
	for seed := range 150 {
		rng := sample.Rand(seed)
		base := []*ra.Automaton{machines.Set(4), machines.Logins(4)}[seed%2]
		mutant := machines.Mutate(rng, base, machines.Shape{Partial: true})
		requireShortest(t, machines.Scramble(rng, base, 1), machines.Scramble(rng, mutant, 1), false)
		requireShortest(t, machines.Scramble(rng, mutant, 1), base, seed%4 < 2)
	}
}

// endless makes a container say nothing once it has refused an entry.
func endless(a *ra.Automaton) *ra.Automaton {
	d := a.Definition().Clone()
	last := len(d.Lines) - 1
	for d.Lines[last].From != len(d.Locations)-1 || d.Lines[last].Input != 0 {
		last--
	}
	d.Lines = append(d.Lines[:last], d.Lines[last+1:]...)
	b, _ := ra.New(d)
	return b
}

func TestEquivOfLargeMachinesTakesFewStates(t *testing.T) {
	few := ra.EquivOptions{MaxStates: 5000}
	for _, family := range machines.Families() {
		ten, other := family.Of(10), family.Of(11)
		switch family.Name {
		case "set", "logins":
			other = machines.Scramble(sample.Rand(1), other, 1)
		case "table":
			other = machines.Scramble(sample.Rand(1), other, 2)
		}
		d, err := ra.Equiv(t.Context(), ten, other, few)
		require.NoError(t, err, family.Name)
		assert.GreaterOrEqual(t, len(d.Trace), 10, family.Name)

		d, err = ra.Equiv(t.Context(), family.Of(11), other, few)
		require.NoError(t, err, family.Name)
		assert.Nil(t, d, family.Name)

		d, err = ra.Equiv(t.Context(), endless(ten), other, few)
		require.NoError(t, err, family.Name)
		assert.Nil(t, d, family.Name)
	}
}

func TestEquivCountsSilenceOnRequest(t *testing.T) {
	short, long := endless(machines.Queue(1)), machines.Queue(2)
	for _, c := range []struct {
		first, second *ra.Automaton
		options       ra.EquivOptions
		differ        bool
	}{
		{short, long, ra.EquivOptions{MustSpeak: true}, true},
		{short, long, ra.EquivOptions{}, false},
		{long, short, ra.EquivOptions{}, false},
		{long, short, ra.EquivOptions{MustSpeak: true}, true},
	} {
		d, err := ra.Equiv(t.Context(), c.first, c.second, c.options)
		require.NoError(t, err)
		assert.Equal(t, c.differ, d != nil, "%+v", c.options)
	}
}

func TestEquivStopsAtItsLimits(t *testing.T) {
	queue := machines.Queue(5)
	_, err := ra.Equiv(t.Context(), queue, queue, ra.EquivOptions{MaxStates: 3})
	var limit *nf.LimitError
	require.ErrorAs(t, err, &limit)
	assert.Equal(t, nf.States, limit.Resource)

	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	_, err = ra.Equiv(ctx, queue, queue, ra.EquivOptions{})
	assert.ErrorIs(t, err, context.Canceled)
}

func BenchmarkEquiv(b *testing.B) {
	for name, pair := range map[string][2]*ra.Automaton{
		"queue 10":           {machines.Queue(10), machines.Queue(10)},
		"cache 10":           {machines.Cache(10), machines.Cache(10)},
		"set 10 scrambled":   {machines.Set(10), machines.Scramble(sample.Rand(1), machines.Set(10), 1)},
		"set 20 scrambled":   {machines.Set(20), machines.Scramble(sample.Rand(1), machines.Set(20), 1)},
		"table 10 scrambled": {machines.Table(10), machines.Scramble(sample.Rand(1), machines.Table(10), 2)},
		"set 10 endless":     {endless(machines.Set(10)), machines.Scramble(sample.Rand(1), machines.Set(12), 1)},
	} {
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				d, err := ra.Equiv(b.Context(), pair[0], pair[1], ra.EquivOptions{})
				require.NoError(b, err)
				require.Nil(b, d)
			}
		})
	}
}

// BenchmarkEquivOfManyConstants has a state for each constant, and from each a transition to each.
func BenchmarkEquivOfManyConstants(b *testing.B) {
	var text strings.Builder
	for i := range 600 {
		fmt.Fprintf(&text, "constants: c%d\np(a) f(c%d) / ok -> p(c%d)\n", i, i, i)
	}
	a := machines.MustParse(text.String() + "p(a) f(x) / no -> p(a)\np(a) get / is(a) -> p(a)\ninitial: p(c0)")
	for b.Loop() {
		require.Nil(b, sample.Must(ra.Equiv(b.Context(), a, a, ra.EquivOptions{})))
	}
}
