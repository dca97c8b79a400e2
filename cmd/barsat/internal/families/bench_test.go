package families

import (
	"fmt"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/barsat/barsat/automata"
	"github.com/barsat/barsat/solver"
)

func problemsOf(tb testing.TB, name string, size int) []Problem {
	all := All()
	problems, err := all[slices.IndexFunc(all, func(f Family) bool { return f.Name == name })].Problems(size, 1)
	require.NoError(tb, err)
	return slices.Collect(problems)
}

// BenchmarkSolve times each family under Auto, and under the engines that finish it.
func BenchmarkSolve(b *testing.B) {
	sat, product := []solver.Engine{solver.Auto, solver.SAT}, []solver.Engine{solver.Auto, solver.Product}
	both := []solver.Engine{solver.Auto, solver.SAT, solver.Product}
	for _, c := range []struct {
		family  string
		size    int
		engines []solver.Engine
	}{
		{"learner", 300, both}, {"long", 1000, both}, {"long", 100_000, product}, {"tight", 300, both},
		{"late", 200, both}, {"hall", 60, both}, {"hall2", 30, both}, {"pigeons", 30, product},
		{"hamilton", 40, product}, {"cnf", 100, sat}, {"sparse", 1000, product}, {"deadend", 10_000, both},
		{"same", 10_000, both}, {"pinned", 10_000, product}, {"far", 20_000, product}, {"core", 150_000, product},
		{"cores", 20, product}, {"lasso", 500, both}, {"lasso", 100_000, product}, {"orbit", 1000, product},
		{"rotate", 12, both}, {"shift", 20, both}, {"finitely", 30, both}, {"modulo", 30, both},
		{"tree", 20_000, both}, {"tree", 1_000_000, product}, {"wide", 20_000, product},
		{"myciel", 5, sat}, {"pool", 4, sat}, {"queen", 7, both}, {"registers", 1000, product}, {"parity", 100, sat},
		{"checksum", 10, both}, {"binpack", 6, sat}, {"adders", 150, sat}, {"nonogram", 20, sat}, {"schur", 42, sat}, {"equations", 30, sat},
	} {
		for _, engine := range c.engines {
			b.Run(fmt.Sprintf("%s-%d/%v", c.family, c.size, engine), func(b *testing.B) {
				problems := problemsOf(b, c.family, c.size)
				for b.Loop() {
					solvers := map[*automata.Automaton]*solver.Solver{}
					for _, p := range problems {
						if solvers[p.Hypothesis] == nil {
							solvers[p.Hypothesis] = solver.New(p.Hypothesis, solver.Options{Engine: engine})
						}
						_, err := solvers[p.Hypothesis].Solve(b.Context(), p.Input)
						require.NoError(b, err)
					}
				}
			})
		}
	}
}
