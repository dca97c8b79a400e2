package formula

import (
	"fmt"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/barsat/barsat/internal/limits/quota"
	"github.com/barsat/barsat/internal/sat"
	"github.com/barsat/barsat/internal/sat/cnf"
	"github.com/barsat/barsat/internal/step2/problem"
	"github.com/barsat/barsat/internal/testkit/sample"
)

// namings returns the names of all of a formula's solutions.
func namings(t *testing.T, s *problem.Space, o Options) map[string]bool {
	f := sample.Must(New(quota.New(t.Context(), 0), s, o))
	solver := sample.Must(sat.Load(t.Context(), f, sat.Options{}))
	defer solver.Close()
	all := map[string]bool{}
	for model := sample.Must(solver.Solve(t.Context())); model != nil; model = sample.Must(solver.Solve(t.Context())) {
		solution := sample.Must(f.Decode(model))
		w := sample.Must(s.P.PathOf(solution.Moves).Witness())
		require.True(t, s.P.H.Automaton.IsRun(w.Renaming, w.Run))
		all[fmt.Sprint(solution.Names)] = true
		var other []cnf.Lit
		for member, name := range solution.Names {
			other = append(other, -f.named(int32(member), name))
		}
		require.NoError(t, solver.Add(other))
	}
	return all
}

func TestSharingKeepsEachNaming(t *testing.T) {
	total := 0
	for seed := range 1500 {
		r, kind := sample.Rand(seed), sample.Kinds[seed%3]
		h := sample.Automaton(r, kind, sample.Alphabet(r, 2+r.IntN(2)), 4)
		q := problem.Question{H: problem.Index(h, true), X: sample.Input(r, kind, h.Alphabet(), 7), Sets: problem.NewSets(t.Context(), 0)}
		p := q.Whole()
		s := sample.Must(problem.NewSpace(quota.New(t.Context(), 0), p, p.Whole(), nil, 0))
		want := namings(t, s, Options{Plain: true})
		require.Equal(t, want, namings(t, s, Options{Share: true}), "seed %d", seed)
		total += len(want)
	}
	assert.Greater(t, total, 1000)
}
