package ra_test

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/barsat/barsat/automata/ra"
	"github.com/barsat/barsat/internal/limits/quota"
	"github.com/barsat/barsat/internal/testkit/machines"
	"github.com/barsat/barsat/internal/testkit/sample"
	"github.com/barsat/barsat/nf"
)

// naiveDiff tries every equality of every value. It returns the length of a shortest trace
// of each kind, and whether it met a place where a machine says nothing.
func naiveDiff(first, second *ra.Automaton, known []ra.DifferenceKind) (lengths map[ra.DifferenceKind]int, silent bool) {
	type pair struct {
		p, q  ra.Config
		steps int
	}
	lengths = map[ra.DifferenceKind]int{}
	seen := map[string]bool{}
	for queue := []pair{{p: first.Initial()[0], q: second.Initial()[0]}}; len(queue) > 0; queue = queue[1:] {
		at := queue[0]
		var values []string
		key := fmt.Sprint(at.p.Location, at.q.Location)
		for _, v := range slices.Concat(first.Definition().Constants, second.Definition().Constants, at.p.Registers, at.q.Registers) {
			if v != ra.Empty && !slices.Contains(values, v) {
				values = append(values, v)
			}
			key += fmt.Sprint(" ", slices.Index(values, v))
		}
		if seen[key] {
			continue
		}
		seen[key] = true
		madeUp := fmt.Sprintf("made%d_", at.steps)
		for _, input := range machines.AllInputs(values, fmt.Sprintf("new%d_", at.steps), first, second) {
			p, q := machines.Moves(first, at.p, input, madeUp), machines.Moves(second, at.q, input, madeUp)
			if len(p) == 0 || len(q) == 0 {
				silent = true
				continue
			}
			kind := ra.DifferenceKind{Input: input.Name, First: p[0].Output.Name, Second: q[0].Output.Name}
			if p[0].Output.Equal(q[0].Output) || slices.Contains(known, kind) {
				queue = append(queue, pair{p[0].Next, q[0].Next, at.steps + 1})
			} else if lengths[kind] == 0 {
				lengths[kind] = at.steps + 1
			}
		}
	}
	return lengths, silent
}

func lengthsOf(r ra.DiffResult) map[ra.DifferenceKind]int {
	lengths := map[ra.DifferenceKind]int{}
	for _, d := range r.Differences {
		lengths[d.Kind()] = len(d.Trace) + 1
	}
	return lengths
}

// requireAllKinds holds Diff to the naive search, and again with what it found as known.
func requireAllKinds(t *testing.T, a, b *ra.Automaton) (rounds int) {
	t.Helper()
	var known []ra.DifferenceKind
	for ; ; rounds++ {
		want, silent := naiveDiff(a, b, known)
		got, err := ra.Diff(t.Context(), a, b, ra.DiffOptions{Known: known})
		require.NoError(t, err, "%v\n%v", a, b)
		require.Equal(t, want, lengthsOf(got), "beyond %v in\n%v\n%v", known, a, b)
		require.Len(t, got.Differences, len(want))
		if len(want) == 0 {
			require.Equal(t, silent, got.Uncompared != nil, "%v\n%v", a, b)
			if rounds == 0 {
				require.Equal(t, silent, sample.Must(ra.FirstDifference(t.Context(), a, b, 0)).Uncompared != nil, "%v\n%v", a, b)
			}
			return rounds
		}
		known = slices.AppendSeq(known, maps.Keys(want))
	}
}

func TestDiffAgreesWithTheNaiveSearch(t *testing.T) {
	hidden := 0
	for seed := range 400 {
		rng, shape := sample.Rand(seed), anyShape(ra.Machine, seed)
		a := machines.Random(rng, shape)
		if requireAllKinds(t, a, machines.Mutate(rng, machines.Mutate(rng, a, shape), shape)) > 1 {
			hidden++
		}
	}
	assert.Greater(t, hidden, 20, "kinds behind other kinds must be common")
}

func TestForgettingTheOrderOfValuesLosesNoKind(t *testing.T) {
	exact, all := 0, 0
	for seed := range 300 {
		rng, shape := sample.Rand(seed), anyShape(ra.Machine, seed)
		a := machines.Random(rng, shape)
		if seed%3 == 0 {
			a = []*ra.Automaton{machines.Set(3), machines.Cache(3), machines.Queue(2), machines.Table(1)}[seed%4]
		}
		b := machines.Mutate(rng, machines.Scramble(rng, a, 1), shape)
		var known []ra.DifferenceKind
		for range 2 {
			want, silent := naiveDiff(a, b, known)
			for side := range 2 {
				got, maySilence, err := ra.DiffUnordered(t.Context(), a, b, known, side)
				all++
				if errors.Is(err, quota.ErrEffort) {
					continue
				}
				require.NoError(t, err)
				require.Subset(t, slices.Collect(maps.Keys(got)), slices.Collect(maps.Keys(want)), "seed %d, beyond %v in\n%v\n%v", seed, known, a, b)
				require.True(t, maySilence || !silent, "seed %d", seed)
				if len(got) == len(want) {
					exact++
				}
			}
			known = slices.Collect(maps.Keys(want))
		}
	}
	assert.Greater(t, exact, all*3/4, "it must rule out most other kinds")
}

// firstInFirstOut returns a cache in which a use does not change the order of the entries.
func firstInFirstOut(cache *ra.Automaton) *ra.Automaton {
	d := cache.Definition().Clone()
	for _, l := range d.Lines {
		if l.To.Location == l.From && len(l.Guard) > 0 {
			for i := range l.To.Terms {
				l.To.Terms[i] = ra.Term{Origin: ra.Register, Index: i}
			}
		}
	}
	return sample.Must(ra.New(d))
}

// edited returns a machine with a text replaced in its transitions.
func edited(a *ra.Automaton, old, replacement string) *ra.Automaton {
	return machines.MustParse(strings.ReplaceAll(a.String(), old, replacement))
}

func largePairs() map[string][2]*ra.Automaton {
	set, table := machines.Set(10), machines.Table(5)
	faultySet := edited(machines.Scramble(sample.Rand(1), set, 1), "has(v7) / yes", "has(v7) / lost")
	return map[string][2]*ra.Automaton{
		"queue and stack":     {machines.Queue(10), machines.Stack(10)},
		"LRU and FIFO cache":  {machines.Cache(10), firstInFirstOut(machines.Cache(10))},
		"set and faulty set":  {set, faultySet},
		"faulty set and set":  {faultySet, set},
		"table and new table": {table, edited(machines.Scramble(sample.Rand(1), table, 2), "/ full", "/ ok")},
	}
}

func TestDiffOfTenRegistersTakesFewStates(t *testing.T) {
	for name, pair := range largePairs() {
		r, err := ra.Diff(t.Context(), pair[0], pair[1], ra.DiffOptions{MaxStates: 50_000})
		require.NoError(t, err, name)
		assert.NotEmpty(t, r.Differences, name)
	}
}

func TestDiffKeepsWhatItFoundAtALimit(t *testing.T) {
	queue := machines.Queue(9)
	r, err := ra.Diff(t.Context(), queue, edited(edited(queue, "/ empty", "/ none"), "/ full", "/ ok"), ra.DiffOptions{MaxStates: 4})
	var limit *nf.LimitError
	require.ErrorAs(t, err, &limit)
	assert.Equal(t, map[ra.DifferenceKind]int{{Input: "get", First: "empty", Second: "none"}: 1}, lengthsOf(r))
}

// manyConstants returns a machine whose transitions are mostly cases for constants.
func manyConstants(seed int) *ra.Automaton {
	rng := sample.Rand(seed)
	text := "constants: c0 c1 c2 c3 c4 c5 c6 c7 c8 c9 c10 c11\ninitial: p(_)\np(a) get / is(a) -> p(a)\n"
	for range 30 {
		c := rng.IntN(12)
		text += fmt.Sprintf("p(a) f(c%d) / o%d %s -> p(c%d)\n", c, rng.IntN(2), []string{"", "if a != c3", "if a = c0"}[rng.IntN(3)], c)
	}
	return machines.MustParse(text + "p(a) f(x) / no -> p(x)\n")
}

func TestDiffOfLinesForManyConstants(t *testing.T) {
	for seed := range 10 {
		requireAllKinds(t, manyConstants(seed), manyConstants(seed+1))
	}
}

func BenchmarkDiff(b *testing.B) {
	for name, pair := range largePairs() {
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				sample.Must(ra.Diff(b.Context(), pair[0], pair[1], ra.DiffOptions{}))
			}
		})
	}
}

func ExampleDiff() {
	before, _ := ra.Parse("initial: p\np open / ok -> q\nq open / busy -> q\nq close / ok -> p\np close / error -> p")
	after, _ := ra.Parse("initial: p\np open / ok -> q\nq open / ok -> q\nq close / ok -> p\np close / ok -> p")
	r, _ := ra.Diff(context.Background(), before, after, ra.DiffOptions{})
	for _, d := range r.Differences {
		fmt.Println(d.Kind(), "after", d.Trace)
	}
	// Output:
	// close: error or ok after ε
	// open: busy or ok after open / ok
}

func ExampleFirstDifference() {
	whole, _ := ra.Parse("initial: p\np open / ok -> q\nq open / busy -> q")
	short, _ := ra.Parse("initial: p\np open / ok -> ...")
	r, _ := ra.FirstDifference(context.Background(), whole, short, 0)
	fmt.Println(len(r.Differences), "differences, but not compared after", r.Uncompared.Trace)
	// Output: 0 differences, but not compared after open / ok
}
