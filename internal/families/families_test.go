package families

import (
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/barsat/barsat/internal/testkit/sample"
	"github.com/barsat/barsat/solver"
)

func TestOneSeedGivesOneProblem(t *testing.T) {
	for _, f := range All() {
		for _, size := range []int{f.least, 7} {
			problems := sample.Must(f.Problems(size, 9))
			for i, p := range slices.Collect(problems) {
				again := slices.Collect(problems)[i]
				assert.Equal(t, []any{p.Input.String(), p.Hypothesis.Table()}, []any{again.Input.String(), again.Hypothesis.Table()})
				if p.Expect != solver.Unknown {
					assert.Equal(t, p.Expect, sample.Must(solver.Solve(t.Context(), p.Hypothesis, p.Input, solver.Options{})).Status, f.Name)
				}
			}
		}
		_, err := f.Problems(0, 1)
		assert.Error(t, err)
	}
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
		"c two\n\np  cnf 9 2\n1 -9\n0 9 0\n%\n0": solver.Accepted,
		"1 2 0 1 -2 0 -1 2 0 -1 -2":              solver.Rejected,
		"1 2 0 1 -2 0 -1 2 0":                    solver.Accepted,
		"1 1 -1 0":                               solver.Accepted,
		"p cnf 0 0":                              solver.Accepted,
		"p cnf 1 2\n1 0\n0":                      solver.Rejected,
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
