package branch

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/barsat/barsat/internal/limits/quota"
	"github.com/barsat/barsat/internal/sat"
	"github.com/barsat/barsat/internal/step2/formula"
	"github.com/barsat/barsat/internal/step2/problem"
	"github.com/barsat/barsat/internal/testkit/sample"
	"github.com/barsat/barsat/nf"
)

// A part has several roots, and entities that are only live in it. No whole problem has those.
func TestAllSolversAgreeOnParts(t *testing.T) {
	solvable := map[bool]int{}
	for seed := range 1500 {
		r, kind := sample.Rand(seed), []nf.Kind{nf.Word, nf.Tree}[seed%2]
		h := sample.Automaton(r, kind, sample.Letters("a |a b |b c |c d |d"), 3)
		x := sample.Input(r, kind, sample.Letters("|a |b |c |d |e a b c d"), 40)
		if x.Len() == 0 {
			continue
		}
		q := problem.Question{H: problem.Index(h, true), X: x, Sets: problem.NewSets(t.Context(), 0)}
		var part problem.Part
		for range 1 + r.IntN(3) {
			from := r.IntN(x.Len())
			part = part.With(problem.Window{From: from, To: min(from+1+r.IntN(8), x.Len())})
		}
		m := quota.New(t.Context(), 0)
		space := sample.Must(problem.NewSpace(m, q.Whole(), part, nil, 0))
		solutions := []*problem.Solution{sample.Must(Solve(m, space, new(int))), sample.Must(Backtrack(m, space, new(int)))}
		for _, o := range []formula.Options{{Plain: true}, {BreakSymmetry: true}} {
			f := sample.Must(formula.New(quota.New(t.Context(), 0), space, o))
			var solution *problem.Solution
			if model := sample.Must(sat.Solve(t.Context(), f, sat.Options{})); model != nil {
				solution = sample.Must(f.Decode(model))
			}
			solutions = append(solutions, solution)
		}
		for i, solution := range solutions {
			require.Equal(t, solutions[0] != nil, solution != nil, "seed %d, solver %d", seed, i)
			require.True(t, solution == nil || solves(space, solution), "seed %d, solver %d", seed, i)
		}
		solvable[solutions[0] != nil]++
	}
	assert.Greater(t, min(solvable[true], solvable[false]), 200)
}

// solves checks a solution place by place, with no walk.
func solves(s *problem.Space, solution *problem.Solution) bool {
	p, ok := s.P, true
	for node, n := range s.Nodes {
		e := &p.H.Edges[solution.Moves[node]]
		ok = ok && e.Name == solution.Names[n.Member]
		for _, c := range childrenOf(s, node) {
			ok = ok && p.H.Target(e, c.rank) == p.H.Edges[solution.Moves[c.node]].From
		}
		for _, live := range p.LiveAt(n.Place) {
			ok = ok && (!p.Places[n.Place].Binds || solution.Names[s.MemberOf(live)] != e.Name)
		}
	}
	return ok
}
