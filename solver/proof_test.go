package solver_test

import (
	"context"
	"fmt"
	"io"
	"log"
	"os/exec"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/barsat/barsat/automata/format"
	"github.com/barsat/barsat/encode"
	"github.com/barsat/barsat/internal/testkit/drat"
	"github.com/barsat/barsat/internal/testkit/sample"
	"github.com/barsat/barsat/nf"
	"github.com/barsat/barsat/solver"
)

func ExampleSolver_Prove() {
	file, err := format.Parse([]byte("regex: |a |b b + |b |a a\ninput: |x |y x"), format.Options{})
	if err != nil {
		log.Fatal(err)
	}
	var dimacs, proof strings.Builder
	if err := solver.New(file.Automaton, solver.Options{}).Prove(context.Background(), file.Inputs[0], &dimacs, &proof); err != nil {
		log.Fatal(err)
	}
	fmt.Println("it ends with the empty clause:", strings.HasSuffix("\n"+proof.String(), "\n0\n"))
	// Output: it ends with the empty clause: true
}

func provesEachRejection(t *testing.T, o solver.Options, seeds int) {
	for _, kind := range []nf.Kind{nf.Word, nf.Tree} {
		proved := 0
		for seed := range seeds {
			h, x := tightProblem(seed, kind)
			if seed%2 == 0 {
				h, x = randomProblem(seed, kind, 3, 4, 10)
			}
			var dimacs, proof, plain strings.Builder
			err := solver.New(h, o).Prove(t.Context(), x, &dimacs, &proof)
			if sample.Must(engines[0].solver(h, false).Accepts(t.Context(), x)) {
				require.ErrorIs(t, err, solver.ErrNoProof)
				continue
			}
			require.NoError(t, err)
			require.NoError(t, drat.Check(dimacs.String(), proof.String()), describe(t, h, x))
			require.NoError(t, sample.Must(encode.New(h).Encode(t.Context(), x, encode.Options{NoPruning: true})).WriteDIMACS(t.Context(), &plain))
			require.Equal(t, plain.String(), dimacs.String())
			proved++
		}
		assert.Greater(t, proved, seeds/5, kind)
	}
}

func TestGiniProvesEachRejection(t *testing.T) { provesEachRejection(t, solver.Options{}, 100) }

func TestCaDiCaLProvesEachRejection(t *testing.T) {
	if _, err := exec.LookPath("cadical"); err != nil {
		t.Skip("cadical is not installed")
	}
	provesEachRejection(t, solver.Options{Command: "cadical -q --no-binary {} '{proof}'"}, 16)
}

func TestWhatHasNoProof(t *testing.T) {
	lasso := solver.New(hypothesis("kind: buchi\nregex: (|a a)^w"), solver.Options{})
	assert.ErrorIs(t, lasso.Prove(t.Context(), sample.Must(nf.Parse(nf.Lasso, "(|x)^w")), io.Discard, io.Discard), solver.ErrNoProof)

	h, x := hypothesis("regex: |a |b b"), sample.Must(nf.Parse(nf.Word, "|x |y x"))
	assert.Error(t, solver.New(h, solver.Options{}).Prove(t.Context(), x, io.Discard, nil))
	var limit *nf.LimitError
	assert.ErrorAs(t, solver.New(h, solver.Options{MaxClauses: 3}).Prove(t.Context(), x, io.Discard, io.Discard), &limit)
}
