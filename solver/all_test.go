package solver_test

import (
	"context"
	"fmt"
	"log"
	"maps"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/barsat/barsat/automata"
	"github.com/barsat/barsat/internal/testkit/naive"
	"github.com/barsat/barsat/internal/testkit/sample"
	"github.com/barsat/barsat/nf"
	"github.com/barsat/barsat/solver"
)

func renamings(t *testing.T, s *solver.Solver, x nf.Input, most int) []string {
	var found []string
	for r, err := range s.SolveAll(t.Context(), x) {
		require.NoError(t, err)
		if r.Status != solver.Accepted || len(found) == most {
			break
		}
		if x.Kind() == nf.Lasso { // its spelling depends on the run
			r.Renaming = sample.Must(r.Renaming.Cut(40, 0))
		}
		found = append(found, r.Renaming.String())
	}
	slices.Sort(found)
	return found
}

func TestSolveAllYieldsEachAcceptedRenamingOnce(t *testing.T) {
	several := 0
	for seed := range 600 {
		r, kind := sample.Rand(seed), []nf.Kind{nf.Word, nf.Tree}[seed%2]
		h := sample.Automaton(r, kind, sample.Letters("a |a b |b c |c"), 3)
		x := sample.Input(r, kind, sample.Letters("a |a b |b |c"), 6)
		want := map[string]bool{}
		for y := range naive.Renamings(x, h.Alphabet()) {
			if sample.Must(h.Accepts(t.Context(), y)) {
				want[y.String()] = true
			}
		}
		e := engines[seed/2%len(engines)]
		require.Equal(t, slices.Sorted(maps.Keys(want)), renamings(t, e.solver(h, false), x, -1), "seed %d, %s", seed, e.name)
		if len(want) > 2 {
			several++
		}
	}
	assert.Greater(t, several, 100)
}

func TestSolveAllOfALasso(t *testing.T) {
	for _, e := range engines {
		all := func(regex, input string, most int) []string {
			return renamings(t, e.solver(hypothesis("kind: buchi; regex: "+regex), false), sample.Must(nf.Parse(nf.Lasso, input)), most)
		}
		assert.Equal(t, []string{"|a a |b b" + strings.Repeat(" |a a |b b", 9), "|b b" + strings.Repeat(" |b b", 19)},
			all("(|a a |b b)^w + (|b b)^w", "(|x x)^w", -1), e.name)
		assert.Equal(t, []string{"|a" + strings.Repeat(" a", 39), "|b" + strings.Repeat(" b", 39)}, all("|a (a)^w + |b (b)^w", "|x (x)^w", -1), e.name)
		endless := all("(|a)* (|b)^w", "(|x)^w", 12)
		assert.Len(t, slices.Compact(endless), 12, e.name)
	}
}

func TestSolveAllEndsWithItsError(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	var last error
	for _, err := range solver.New(hypothesis("regex: (|a + |b)*"), solver.Options{}).SolveAll(ctx, sample.Must(nf.Parse(nf.Word, "|x |y |z"))) {
		require.NoError(t, last)
		last = err
		cancel()
	}
	assert.ErrorIs(t, last, context.Canceled)
}

func ExampleSolver_SolveAll() {
	var b automata.Builder
	b.Start("p")
	b.Accept("p")
	for _, letter := range []string{"|a", "|b", "a", "b"} {
		b.Rule("p", letter, "p")
	}
	h, err := b.Automaton()
	if err != nil {
		log.Fatal(err)
	}
	x, err := nf.Parse(nf.Word, "|x |y x")
	if err != nil {
		log.Fatal(err)
	}
	for r, err := range solver.New(h, solver.Options{}).SolveAll(context.Background(), x) {
		if err != nil {
			log.Fatal(err)
		}
		fmt.Println(r.Renaming)
	}
	// Unordered output:
	// |a |b a
	// |b |a b
}
