package sat

import (
	"context"
	"runtime"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/barsat/barsat/encode"
	"github.com/barsat/barsat/internal/testkit/sample"
	"github.com/barsat/barsat/nf"
)

func formula(clauses ...[]encode.Lit) *Clauses {
	f := &Clauses{}
	for _, c := range clauses {
		_ = f.Add(c) // it cannot fail
	}
	return f
}

func pigeonholes(holes int) *Clauses {
	var clauses [][]encode.Lit
	for pigeon := range holes + 1 {
		var some []encode.Lit
		for hole := range holes {
			some = append(some, encode.Lit(1+pigeon*holes+hole))
			for other := range pigeon {
				clauses = append(clauses, []encode.Lit{-some[hole], -encode.Lit(1 + other*holes + hole)})
			}
		}
		clauses = append(clauses, some)
	}
	return formula(clauses...)
}

// A second Solve of this formula on one gini ends the process.
func TestGiniSolvesAgainAfterUnsat(t *testing.T) {
	f := formula([]encode.Lit{1, 2}, []encode.Lit{1, -2}, []encode.Lit{-1, 2}, []encode.Lit{-1, -2})
	for range 2 {
		assert.Nil(t, sample.Must(Gini(t.Context(), f)))
	}
}

// gini panics when asked for a variable past those that it has seen.
func TestGiniEdgeCases(t *testing.T) {
	assert.Equal(t, Model{false}, sample.Must(Gini(t.Context(), formula())))
	assert.Nil(t, sample.Must(Gini(t.Context(), formula([]encode.Lit{1}, nil))))
	f := formula([]encode.Lit{1, 1}, []encode.Lit{2, -2})
	f.Variables = 1000
	model := sample.Must(Gini(t.Context(), f))
	assert.Len(t, model, 1001)
	assert.True(t, model[1])
}

// gini's own Try would leave its deadline behind, and a careless Stop would hang.
func TestGiniStopsAndLeavesNothingBehind(t *testing.T) {
	for _, limit := range []time.Duration{0, time.Microsecond, 10 * time.Millisecond} {
		ctx, cancel := context.WithTimeout(t.Context(), limit)
		_, err := Gini(ctx, pigeonholes(20))
		cancel()
		require.ErrorIs(t, err, context.DeadlineExceeded)
		assert.Nil(t, sample.Must(Gini(t.Context(), pigeonholes(5))))
	}
}

func TestGiniAgreesWithTruthTables(t *testing.T) {
	r := sample.Rand(1)
	for range 500 {
		clauses := make([][]encode.Lit, r.IntN(25))
		for i := range clauses {
			for range 1 + r.IntN(4) {
				clauses[i] = append(clauses[i], encode.Lit((1+r.IntN(6))*(1-2*r.IntN(2))))
			}
		}
		f, satisfiable := formula(clauses...), false
		for bits := range 1 << 6 {
			model := make(checker, 7)
			for v := range 6 {
				model[v+1] = bits>>v&1 == 1
			}
			satisfiable = satisfiable || f.Emit(t.Context(), model) == nil
		}
		model := sample.Must(Gini(t.Context(), f))
		require.Equal(t, satisfiable, model != nil, "%v", clauses)
		if satisfiable {
			require.NoError(t, f.Emit(t.Context(), checker(model)))
			require.True(t, slices.Equal(model, sample.Must(Gini(context.Background(), f))), "one formula gave two models")
		}
	}
}

func TestReadAnswer(t *testing.T) {
	model, err := readAnswer(strings.NewReader("c hello\r\nlauncher noise\n\ns  SATISFIABLE\r\nv\t1 -2\nv 3 0"), 3)
	require.NoError(t, err)
	assert.Equal(t, Model{false, true, false, true}, model)
}

func FuzzReadAnswer(f *testing.F) {
	f.Add("s SATISFIABLE\nv 1 -2 0\n")
	f.Add("c\ns UNSATISFIABLE\n")
	f.Fuzz(func(t *testing.T, text string) {
		if model, err := readAnswer(strings.NewReader(text), 3); err == nil {
			require.Contains(t, text, map[bool]string{true: "UNSATISFIABLE", false: "SATISFIABLE"}[model == nil])
			require.Contains(t, []int{0, 4}, len(model))
		}
	})
}

func TestAFormulaThatWouldFillTheMemoryIsALimit(t *testing.T) {
	require.NoError(t, Afford(&Clauses{Variables: 6_000_000}, 100))
	large := &Clauses{Variables: 10_000_000}
	var limit *nf.LimitError
	require.ErrorAs(t, Afford(large, 20_000_000), &limit)
	assert.Equal(t, 1400, limit.Max)
	assert.NoError(t, Afford(large, 40_000_000))
}

func TestGiniStopsInTimeOnOneCore(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(1))
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	// A rival counts the time slices that pass once ctx has ended.
	stopped, passed := make(chan struct{}), make(chan int)
	go func() {
		time.Sleep(50 * time.Millisecond)
		cancel()
		for n := 0; ; n++ {
			select {
			case <-stopped:
				passed <- n
				return
			default:
				runtime.Gosched()
			}
		}
	}()
	_, err := Gini(ctx, pigeonholes(20))
	close(stopped)
	assert.ErrorIs(t, err, context.Canceled)
	assert.Less(t, <-passed, 100)
}
