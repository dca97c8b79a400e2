package families

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/barsat/barsat/internal/testkit/sample"
	"github.com/barsat/barsat/nf"
	"github.com/barsat/barsat/solver"
)

func TestOneSeedGivesOneProblem(t *testing.T) {
	for _, f := range All() {
		for _, size := range []int{f.least, 7} {
			problems := sample.Must(f.Problems(size, 9))
			for i, p := range slices.Collect(problems) {
				again := slices.Collect(problems)[i]
				assert.Equal(t, []any{p.Input.String(), p.Hypothesis.Table()}, []any{again.Input.String(), again.Hypothesis.Table()})
			}
		}
		_, err := f.Problems(0, 1)
		assert.Error(t, err)
	}
}

func TestEachEngineGivesTheExpectedAnswer(t *testing.T) {
	for _, f := range All() {
		size := cmp.Or(map[string]int{"cores": 1, "myciel": 3, "pool": 2, "checksum": 4, "binpack": 3, "adders": 2}[f.Name], 5)
		for i, p := range problemsOf(t, f.Name, size) {
			for _, engine := range []solver.Engine{solver.Auto, solver.SAT, solver.Product} {
				r, err := solver.Solve(t.Context(), p.Hypothesis, p.Input, solver.Options{Engine: engine})
				require.NoError(t, err, f.Name)
				p.Expect = cmp.Or(p.Expect, r.Status)
				require.Equal(t, p.Expect, r.Status, "%s %d, %v", f.Name, i, engine)
			}
		}
	}
}

// Steps and not time decide, so the method and its nodes are the same on every machine.
func TestEachWeaknessHasItsMethod(t *testing.T) {
	for _, c := range []struct {
		family string
		size   int
		method solver.Method
	}{
		{"long", 5000, solver.Search}, {"pinned", 2000, solver.Search}, {"core", 2000, solver.Search},
		{"deadend", 2000, solver.Pruning}, {"hall", 60, solver.Pruning}, {"finitely", 30, solver.Pruning},
		{"cnf", 60, solver.Formula}, {"pigeons", 20, solver.Branching}, {"hamilton", 40, solver.Branching},
		{"same", 2000, solver.Windows}, {"far", 20_000, solver.Windows}, {"cores", 4, solver.Windows}, {"wide", 2000, solver.Windows},
	} {
		p := problemsOf(t, c.family, c.size)[0]
		r := sample.Must(solver.Solve(t.Context(), p.Hypothesis, p.Input, solver.Options{}))
		assert.Equal(t, c.method, r.Method, c.family)
		assert.Equal(t, cmp.Or(p.Expect, r.Status), r.Status, c.family)
		assert.Less(t, r.Stats.Nodes, 2_000_000, c.family)
	}
}

// gini runs in a goroutine of its own, and wins this race.
func TestARaceEndsAlikeEachTime(t *testing.T) {
	p := problemsOf(t, "cnf", 80)[0]
	answers := map[string]bool{}
	for range 3 {
		r := sample.Must(solver.Solve(t.Context(), p.Hypothesis, p.Input, solver.Options{}))
		require.Equal(t, solver.Formula, r.Method)
		answers[fmt.Sprint(r.Stats.Nodes, r.Renaming)] = true
	}
	assert.Len(t, answers, 1)
}

func TestTheSearchGoesOnPastTheLimitOnClauses(t *testing.T) {
	p := problemsOf(t, "pinned", 300)[0]
	r := sample.Must(solver.Solve(t.Context(), p.Hypothesis, p.Input, solver.Options{MaxClauses: 10}))
	assert.Equal(t, []any{solver.Accepted, solver.Product}, []any{r.Status, r.Engine})
}

func read(text string) (Problem, error) {
	var d DIMACS
	for i, line := range strings.Split(text, "\n") {
		if err := d.Line(i+1, line); err != nil {
			return Problem{}, err
		}
	}
	return d.Problem()
}

func TestDIMACS(t *testing.T) {
	for text, want := range map[string]solver.Status{
		"c two\n\np  cnf 9 2\n1 -9\n0 9 0\n%\n0":         solver.Accepted,
		"1 2 0 1 -2 0 -1 2 0 -1 -2":                      solver.Rejected,
		"1 2 0 1 -2 0 -1 2 0":                            solver.Accepted,
		"1 1 -1 0":                                       solver.Accepted,
		"P CNF 1 2 c two\n1 0 c one\n-1 0 comment 1 0\n": solver.Rejected,
		"1\u00a0-1 c not 0 yet\n0 # done":                solver.Accepted,
		"p cnf 0 0":                                      solver.Accepted,
		"p cnf 1 2\n1 0\n0":                              solver.Rejected,
	} {
		p := sample.Must(read(text))
		assert.Equal(t, want, sample.Must(solver.Solve(t.Context(), p.Hypothesis, p.Input, solver.Options{})).Status, text)
	}
	for text, want := range map[string]string{
		"":                 "there is no formula",
		"1 - 0":            "1:3: expected a literal",
		"99999999999 0":    "1:1: expected a literal",
		"p cnf 1 1\n1 2 0": "2:3: the header declares only 1 variables",
		"p cnf 1 2\n1 0":   "1:1: the header declares 2 clauses, but the file has 1",
		"1 −2 0":           "− (U+2212) only looks like -",
		"1 c2 0":           "1:3: expected a literal",
		"p wcnf 1 1":       "1:1: expected one header",
	} {
		_, err := read(text)
		assert.ErrorContains(t, err, want)
	}
}

func FuzzDIMACS(f *testing.F) {
	f.Add("c x\np cnf 2 2\n1 -2 0\n2 0\n")
	f.Fuzz(func(t *testing.T, text string) {
		if p, err := read(text); err == nil {
			require.Empty(t, p.Input.Free())
		}
	})
}

// Without sharing, symmetry breaking and simplification, gini takes far longer on each of these.
func TestAPreparedFormulaDecidesTheHardFamilies(t *testing.T) {
	for family, size := range map[string]int{"myciel": 5, "pool": 4, "parity": 80, "adders": 60} {
		p := problemsOf(t, family, size)[0]
		r := sample.Must(solver.Solve(t.Context(), p.Hypothesis, p.Input, solver.Options{Engine: solver.SAT}))
		assert.Equal(t, []any{p.Expect, solver.Formula}, []any{r.Status, r.Method}, family)
	}
}

// The product search would need 2⁴⁰ states, and no unrolling is satisfiable.
func TestOneFormulaRejectsALassoWhoseTurnsAreAlike(t *testing.T) {
	const bits = 40
	p := newPuzzle(nf.Lasso, bits, 2)
	p.remainders(1, 2)
	for sum := range 2 {
		p.uses(sample.Rand(sum).Perm(bits)...)
		p.says(numbered("is", sum))
	}
	lasso := p.problem(lassoOf(p.word[:bits], p.word[bits:]), solver.Rejected)
	r := sample.Must(solver.Solve(t.Context(), lasso.Hypothesis, lasso.Input, solver.Options{}))
	assert.Equal(t, []any{lasso.Expect, solver.Formula}, []any{r.Status, r.Method})
}

func TestJobsDoNotChangeTheAnswer(t *testing.T) {
	for family, size := range map[string]int{"golomb": 6, "network": 20, "dominating": 30, "equations": 16} {
		p := problemsOf(t, family, size)[0]
		var results [2]solver.Result
		for i, jobs := range []int{1, 4} {
			results[i] = sample.Must(solver.Solve(t.Context(), p.Hypothesis, p.Input, solver.Options{Jobs: jobs}))
			results[i].Stats = solver.Stats{}
		}
		assert.Equal(t, results[0], results[1], family)
	}
}
