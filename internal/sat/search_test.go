package sat

import (
	"context"
	"io"
	"reflect"
	"strings"
	"testing"

	"github.com/go-air/gini/z"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/barsat/barsat/internal/limits/quota"
	"github.com/barsat/barsat/internal/sat/cnf"
	"github.com/barsat/barsat/internal/testkit/drat"
	"github.com/barsat/barsat/internal/testkit/sample"
)

// This fails, or panics, if another version of gini has moved a part or changed its meaning.
func TestGiniHasTheParts(t *testing.T) {
	g := sample.Must(Load(t.Context(), formula([]cnf.Lit{-1, -2, -3, 4}, []cnf.Lit{-1, -2, -3, -4}), Options{})).gini.gini
	watches := field(field(field(reflect.ValueOf(g), "xo"), "Vars"), "Watches")
	require.Equal(t, reflect.Uint64, watches.Type().Elem().Elem().Kind())

	p, conflict := partsOf(g), noClause
	for _, l := range []int{1, 2, 3} {
		require.Equal(t, noClause, conflict)
		p.trail.Assign(z.Dimacs2Lit(l), noClause)
		conflict = p.trail.Prop()
	}
	require.NotEqual(t, noClause, conflict)
	assert.Equal(t, []any{3, noClause, 1.0}, []any{*p.level, *p.empty, *p.bump})
	assert.Positive(t, *p.propagations)

	stamp := p.stamp(conflict)
	c, lits, level := p.analyze(conflict)
	assert.Equal(t, []z.Lit{z.Dimacs2Lit(-3), z.Dimacs2Lit(-2), z.Dimacs2Lit(-1)}, lits)
	assert.Equal(t, []any{2, []z.C{c}}, []any{level, *p.learned})
	assert.NotEqual(t, stamp, p.stamp(conflict))

	p.trail.Back(1)
	p.trail.Assign(z.Dimacs2Lit(2), noClause)
	assert.Equal(t, noClause, p.trail.Prop())
	assert.Equal(t, int8(-1), p.values[z.Dimacs2Lit(3)], "the learned clause watches its latest literal")
}

func TestRestarts(t *testing.T) {
	var sequence []int
	for i := range 8 {
		sequence = append(sequence, luby(i+1))
	}
	assert.Equal(t, []int{1, 1, 2, 1, 1, 2, 4, 1}, sequence)
}

// decided checks the model or the proof that Prove gives, and returns the proof.
func decided(t *testing.T, f cnf.Formula) (model cnf.Model, proof string) {
	var dimacs, lemmas strings.Builder
	require.NoError(t, cnf.WriteDIMACS(t.Context(), &dimacs, f))
	model = sample.Must(Prove(quota.New(t.Context(), 0), f, Options{}, &lemmas))
	if model != nil {
		require.NoError(t, model.Check(t.Context(), f), dimacs.String())
	} else {
		require.NoError(t, drat.Check(dimacs.String(), lemmas.String()), dimacs.String())
	}
	return model, lemmas.String()
}

func TestEachFormulaOfTwoVariablesHasAModelOrAProof(t *testing.T) {
	all := [][]cnf.Lit{{}, {1}, {-1}, {2}, {-2}, {1, 2}, {1, -2}, {-1, 2}, {-1, -2}, {1, -1}, {2, 2}}
	for chosen := range 1 << len(all) {
		f := formula()
		for i, clause := range all {
			if chosen>>i&1 == 1 {
				require.NoError(t, f.Add(clause))
			}
		}
		decided(t, f)
	}
}

func TestRandomFormulasHaveAModelOrAProof(t *testing.T) {
	satisfiable := map[bool]int{}
	for seed := range 1500 {
		r, f := sample.Rand(seed), formula()
		variables, binaryShare := 3+r.IntN(40), r.Float64()
		for range int(float64(variables) * (4.5 - 3*binaryShare)) {
			size := 3
			if r.Float64() < binaryShare {
				size = 2
			}
			require.NoError(t, f.Add(randomLits(r, size, variables)))
		}
		model, _ := decided(t, f)
		satisfiable[model != nil]++
	}
	assert.Greater(t, min(satisfiable[true], satisfiable[false]), 300)
}

func TestAProofOutlastsTheClausesThatAreDropped(t *testing.T) {
	const variables = 190 // for a few thousand conflicts
	r, f := sample.Rand(1), formula()
	for range 5 * variables {
		require.NoError(t, f.Add(randomLits(r, 3, variables)))
	}
	_, proof := decided(t, f)
	assert.Contains(t, proof, "\nd ")
}

func TestASearchStopsAtItsLimits(t *testing.T) {
	hard := pigeonholes(14)
	m := quota.New(t.Context(), 0)
	_, err := quota.Within(m, 1<<22, func() (cnf.Model, error) { return Search(m, hard, Options{}) })
	require.ErrorIs(t, err, quota.ErrEffort)

	_, err = Prove(quota.New(t.Context(), 0), hard, Options{MaxClauses: 1}, io.Discard)
	require.ErrorContains(t, err, "1 MiB of proof")

	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	_, err = Search(quota.New(ctx, 0), hard, Options{})
	require.ErrorIs(t, err, context.Canceled)
}
