package solver_test

import (
	"context"
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/barsat/barsat/automata"
	"github.com/barsat/barsat/internal/testkit/sample"
	"github.com/barsat/barsat/nf"
	"github.com/barsat/barsat/solver"
)

// canBeNamed tries all names at all places. Those of some binders, and the free ones,
// must make a renaming; any other place may have any name with a bar letter.
func canBeNamed(h *automata.Automaton, x nf.Input, binders []int) bool {
	b, names := nf.Bind(x), make([]string, x.Len())
	first := func(place int) int { return b.First(b.Entity(place)) }
	isFree := func(place int) bool { return !x.At(first(place)).Bar }
	isKept := func(place int) bool { return isFree(place) || slices.Contains(binders, first(place)) }
	var try func(place int) bool
	try = func(place int) bool {
		if place == x.Len() {
			apart := x.Rename(func(p int) string {
				if isKept(p) {
					return names[p]
				}
				return fmt.Sprint("other", first(p))
			})
			same, _ := nf.Alpha(x, apart)
			return same && sample.Must(h.Accepts(context.Background(), x.Rename(func(p int) string { return names[p] })))
		}
		if isFree(place) {
			names[place] = x.At(place).Name
			return try(place + 1)
		}
		return slices.ContainsFunc(h.Alphabet().Letters(), func(l nf.Letter) bool {
			names[place] = l.Name
			return l.Bar && try(place+1)
		})
	}
	return try(0)
}

func TestAConflictCannotBeNamedAndIsMinimal(t *testing.T) {
	sizes := map[int]int{}
	for seed := range 4000 {
		r, kind := sample.Rand(seed), []nf.Kind{nf.Word, nf.Tree}[seed%2]
		h := sample.Automaton(r, kind, sample.Letters("a |a b |b c |c"), 3)
		x := sample.Input(r, kind, sample.Letters("a |a b |b |c"), 6)
		result := sample.Must(solver.Solve(t.Context(), h, x, solver.Options{Explain: true}))
		if result.Status != solver.Rejected {
			require.Nil(t, result.Conflict)
			continue
		}
		binders := result.Conflict.Binders
		require.True(t, result.Conflict.Minimal)
		require.False(t, canBeNamed(h, x, binders), "seed %d", seed)
		for i := range binders {
			require.True(t, canBeNamed(h, x, slices.Delete(slices.Clone(binders), i, i+1)), "seed %d", seed)
		}
		sizes[len(binders)]++
	}
	assert.Greater(t, min(sizes[0], sizes[1]), 20)
	assert.Positive(t, sizes[2])
}

func TestEachEngineGivesOneExplanation(t *testing.T) {
	for seed := range 300 {
		h, x := randomProblem(seed, sample.Kinds[seed%3], 3, 4, 10)
		want := sample.Must(solver.Solve(t.Context(), h, x, solver.Options{Engine: solver.Product, Explain: true}))
		for _, e := range engines {
			got := sample.Must(e.solver(h, true).Solve(t.Context(), x))
			require.Equal(t, []any{want.Reached, want.Conflict}, []any{got.Reached, got.Conflict}, "seed %d, %s", seed, e.name)
		}
	}
}

func TestTheConflictInALongWord(t *testing.T) {
	const easy = 500
	h := hypothesis("regex: (|a + |b + |c + a + b + c)* end (a a + b b + c c)")
	x := sample.Must(nf.Parse(nf.Word, "|x "+strings.Repeat("|y |z y z ", easy)+"end x y"))
	r := sample.Must(solver.Solve(t.Context(), h, x, solver.Options{Explain: true}))
	assert.Equal(t, &solver.Conflict{Binders: []int{0, 4*easy - 3}, Minimal: true}, r.Conflict)
	assert.Equal(t, x.Len()-1, r.Reached)
}

func TestTheConflictOfALasso(t *testing.T) {
	// The second and the third letter of each turn must be the same.
	h := hypothesis("kind: buchi; initial: s; final: s; s |a, |b, |c -> s; s a -> p; p a -> s; s b -> q; q b -> s")
	r := sample.Must(solver.Solve(t.Context(), h, sample.Must(nf.Parse(nf.Lasso, "|u |x (|y x y |z)^w")), solver.Options{Explain: true}))
	assert.Equal(t, &solver.Conflict{Binders: []int{1, 2}, Minimal: true}, r.Conflict)
	assert.Equal(t, 4, r.Reached)
}

// Pruning rejects this at once, but each test of a set of binders takes a search.
func TestAnExplanationNeverCostsTheAnswer(t *testing.T) {
	h, x := pigeonholes(400)
	r := sample.Must(solver.Solve(t.Context(), h, x, solver.Options{Explain: true}))
	assert.Equal(t, solver.Rejected, r.Status)
	assert.Nil(t, r.Conflict, "each of the 400 binders is needed, which the budget is too small to show")
}
