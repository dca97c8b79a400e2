package sat

import (
	"context"
	"math/rand/v2"
	"os/exec"
	"runtime"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/barsat/barsat/internal/sat/cnf"
	"github.com/barsat/barsat/internal/testkit/sample"
	"github.com/barsat/barsat/nf"
)

func formula(clauses ...[]cnf.Lit) *cnf.Clauses {
	f := &cnf.Clauses{}
	for _, c := range clauses {
		_ = f.Add(c) // it cannot fail
	}
	return f
}

func pigeonholes(holes int) *cnf.Clauses {
	var clauses [][]cnf.Lit
	for pigeon := range holes + 1 {
		var some []cnf.Lit
		for hole := range holes {
			some = append(some, cnf.Lit(1+pigeon*holes+hole))
			for other := range pigeon {
				clauses = append(clauses, []cnf.Lit{-some[hole], -cnf.Lit(1 + other*holes + hole)})
			}
		}
		clauses = append(clauses, some)
	}
	return formula(clauses...)
}

func randomLits(r *rand.Rand, n, variables int) []cnf.Lit {
	lits := make([]cnf.Lit, n)
	for i := range lits {
		lits[i] = cnf.Lit((1 + r.IntN(variables)) * (1 - 2*r.IntN(2)))
	}
	return lits
}

// gini panics when asked for a variable past those that it has seen.
func TestEdgeCases(t *testing.T) {
	assert.Equal(t, cnf.Model{false}, sample.Must(Solve(t.Context(), formula(), Options{})))
	assert.Nil(t, sample.Must(Solve(t.Context(), formula([]cnf.Lit{1}, nil), Options{})))
	f := formula([]cnf.Lit{1, 1}, []cnf.Lit{2, -2})
	f.Variables = 1000
	s := sample.Must(Load(t.Context(), f, Options{}))
	defer s.Close()
	assert.Nil(t, sample.Must(s.Solve(t.Context(), cnf.False)))
	model := sample.Must(s.Solve(t.Context(), cnf.True))
	assert.Len(t, model, 1001)
	assert.True(t, model[1])
	_, err := s.Resume(t.Context(), 1)
	assert.Error(t, err)
}

// Without the guards, some of these sequences end the process.
func TestSequencesOfCallsAgreeWithTruthTables(t *testing.T) {
	t.Run("gini", func(t *testing.T) { testSequences(t, Options{}, 600) })
	t.Run("cadical", func(t *testing.T) {
		if _, err := exec.LookPath("cadical"); err != nil {
			t.Skip("cadical is not installed")
		}
		testSequences(t, Options{Command: "cadical"}, 2)
	})
}

func testSequences(t *testing.T, o Options, sequences int) {
	const variables = 5
	satisfiable := func(f cnf.Formula) bool {
		for values := range 1 << variables {
			model := make(cnf.Model, variables+1)
			for v := range variables {
				model[v+1] = values>>v&1 == 1
			}
			if model.Check(t.Context(), f) == nil {
				return true
			}
		}
		return false
	}
	for seed := range sequences {
		r, s, f := sample.Rand(seed), New(o), &cnf.Clauses{}
		for range 12 {
			for range r.IntN(4) {
				clause := randomLits(r, 1+min(r.IntN(8), 1+r.IntN(2)), variables)
				require.NoError(t, s.Add(clause))
				require.NoError(t, f.Add(clause))
			}
			if r.IntN(4) == 0 { // a search that may be given up
				_, _ = s.Start(t.Context(), 0, randomLits(r, 1, variables)...)
			}
			assumptions := randomLits(r, r.IntN(3), variables)
			model := sample.Must(s.Solve(t.Context(), assumptions...))
			if model != nil {
				require.NoError(t, model.Check(t.Context(), assuming{f, assumptions}), "seed %d", seed)
				continue
			}
			require.Subset(t, assumptions, s.Core(), "seed %d", seed)
			require.False(t, satisfiable(assuming{f, s.Core()}), "seed %d", seed)
		}
		s.Close()
	}
}

func TestPausesChangeNeitherTheModelNorTheSteps(t *testing.T) {
	r, f := sample.Rand(4), &cnf.Clauses{}
	for range 850 {
		require.NoError(t, f.Add(randomLits(r, 3, 200)))
	}
	whole := sample.Must(Load(t.Context(), f, Options{}))
	want := sample.Must(whole.Solve(t.Context()))
	require.NotNil(t, want)
	require.Greater(t, whole.Steps(), int64(40_000))
	for _, slice := range []int64{1000, 30_000} {
		s := sample.Must(Load(t.Context(), f, Options{}))
		pauses := int64(0)
		model, err := s.Start(t.Context(), slice)
		for ; err != nil; pauses++ {
			require.ErrorIs(t, err, ErrPaused)
			model, err = s.Resume(t.Context(), slice)
		}
		assert.Equal(t, want, model)
		assert.Equal(t, whole.Steps(), s.Steps())
		assert.Equal(t, (whole.Steps()-1)/slice, pauses)
	}
}

func TestAPausedSearchCanBeGivenUp(t *testing.T) {
	s := sample.Must(Load(t.Context(), pigeonholes(20), Options{}))
	defer s.Close()
	_, err := s.Start(t.Context(), 1)
	require.ErrorIs(t, err, ErrPaused)
	require.NoError(t, s.Add([]cnf.Lit{1}))
	assert.Nil(t, sample.Must(s.Solve(t.Context(), 21))) // a second pigeon in the first hole
}

// gini's own Try would leave its deadline behind, and a careless Stop would hang.
func TestTheContextStopsGini(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(0))
	for _, cores := range []int{1, 2} {
		runtime.GOMAXPROCS(cores)
		for _, limit := range []time.Duration{0, time.Microsecond, 10 * time.Millisecond} {
			ctx, cancel := context.WithTimeout(t.Context(), limit)
			_, err := Solve(ctx, pigeonholes(20), Options{})
			cancel()
			require.ErrorIs(t, err, context.DeadlineExceeded)
			assert.Nil(t, sample.Must(Solve(t.Context(), pigeonholes(5), Options{})))
		}
	}
}

func TestAFormulaThatWouldFillTheMemoryIsALimit(t *testing.T) {
	require.NoError(t, checkMemory(6_000_000, 0, 100))
	require.NoError(t, checkMemory(10_000_000, 0, 40_000_000))
	var limit *nf.LimitError
	_, err := Load(t.Context(), &cnf.Clauses{Variables: 10_000_000}, Options{})
	require.ErrorAs(t, err, &limit)
	assert.Equal(t, 1400, limit.Max)
	assert.ErrorAs(t, New(Options{}).Add([]cnf.Lit{10_000_000}), &limit)
}

func TestReadAnswer(t *testing.T) {
	model, err := readAnswer(strings.NewReader("c hello\r\nlauncher noise\n\ns  SATISFIABLE\r\nv\t1 -2\nv 3 0"), 3)
	require.NoError(t, err)
	assert.Equal(t, cnf.Model{false, true, false, true}, model)
}

func TestOnlyMiniSatGetsFiles(t *testing.T) {
	if runtime.GOOS == "windows" {
		t.Skip("there is no /dev/stdout")
	}
	for command, want := range map[string]string{
		"ssh big minisat -cpu-lim=9\n": "ssh big minisat -cpu-lim=9 -verb=0 /dev/stdin /dev/stdout",
		"/opt/minisat '{}'":            "/opt/minisat '{}' -verb=0 /dev/stdout",
		"minisat {} out; cat out":      "minisat {} out; cat out",
		"cryptominisat5":               "cryptominisat5",
		" ":                            " ",
	} {
		assert.Equal(t, want, withMiniSatFiles(command))
	}
}

func FuzzReadAnswer(f *testing.F) {
	f.Add("s SATISFIABLE\nv 1 -2 0\n")
	f.Add("SAT\n1 -2 0\nSATISFIABLE\n")
	f.Add("c\ns UNSATISFIABLE\n")
	f.Fuzz(func(t *testing.T, text string) {
		if model, err := readAnswer(strings.NewReader(text), 3); err == nil {
			require.Contains(t, text, map[bool]string{true: "UNSAT", false: "SAT"}[model == nil])
			require.Contains(t, []int{0, 4}, len(model))
		}
	})
}
