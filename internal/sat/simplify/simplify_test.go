package simplify

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/barsat/barsat/internal/limits/quota"
	"github.com/barsat/barsat/internal/sat/cnf"
	"github.com/barsat/barsat/internal/testkit/sample"
)

// models tries the whole truth table.
func models(t *testing.T, f cnf.Formula) (all []cnf.Model) {
	variables, _ := f.Size()
	for bits := range 1 << variables {
		model := make(cnf.Model, variables+1)
		for v := range variables {
			model[v+1] = bits>>v&1 == 1
		}
		if model.Check(t.Context(), f) == nil {
			all = append(all, model)
		}
	}
	return all
}

// Small formulas mostly vanish, so each technique is also tried alone, to leave models to extend.
func TestEachModelOfTheResultExtends(t *testing.T) {
	for name, technique := range map[string]func(*store){
		"equivalents": func(s *store) { s.mergeEquivalents() },
		"subsumption": (*store).subsume,
		"elimination": func(s *store) { s.eliminate() },
	} {
		shrunk := 0
		for seed := range 400 {
			r, f := sample.Rand(seed), &cnf.Clauses{Variables: 7}
			for range 6 + r.IntN(16) {
				clause := make([]cnf.Lit, 2+r.IntN(2))
				for i, v := range r.Perm(f.Variables)[:len(clause)] {
					clause[i] = cnf.Lit((v + 1) * (1 - 2*r.IntN(2)))
				}
				require.NoError(t, f.Add(clause))
			}
			variables, before := f.Size()
			s := newStore(quota.New(t.Context(), 0), variables, before)
			s.deadline = leastEffort
			require.NoError(t, f.Emit(t.Context(), s))
			technique(s)
			result := s.result()
			left := models(t, result)
			require.Equal(t, len(models(t, f)) > 0, len(left) > 0, "%s, seed %d", name, seed)
			for _, model := range left {
				require.NoError(t, result.Extend(model).Check(t.Context(), f), "%s, seed %d", name, seed)
			}
			if _, after := result.Size(); after < before {
				shrunk++
			}
		}
		assert.Greater(t, shrunk, 40, name)
	}
}
