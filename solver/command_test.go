//go:build unix

package solver_test

import (
	"context"
	"os"
	"os/exec"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/barsat/barsat/internal/testkit/sample"
	"github.com/barsat/barsat/nf"
	"github.com/barsat/barsat/solver"
)

func TestCaDiCaLAgreesWithGini(t *testing.T) {
	if _, err := exec.LookPath("cadical"); err != nil {
		t.Skip("cadical is not installed")
	}
	for seed := range 45 {
		h, x := randomProblem(seed, sample.Kinds[seed%3], 3, 4, 10)
		want := sample.Must(solver.Solve(t.Context(), h, x, solver.Options{}))
		got, err := solver.Solve(t.Context(), h, x, solver.Options{Command: []string{"cadical", "cadical -q {}", "cadical '{}'", `cadical "{}"`}[seed%4]})
		require.NoError(t, err)
		require.Equal(t, want.Status, got.Status, "seed %d", seed)
	}
}

func TestMiniSatWorksAsTyped(t *testing.T) {
	path, err := exec.LookPath("minisat")
	if err != nil {
		t.Skip("minisat is not installed")
	}
	for seed := range 24 {
		h, x := tightProblem(seed, nf.Word)
		want := sample.Must(solver.Solve(t.Context(), h, x, solver.Options{}))
		got, err := solver.Solve(t.Context(), h, x, solver.Options{Command: []string{"minisat", "minisat {}", "env " + path + " -no-luby"}[seed%3]})
		require.NoError(t, err)
		require.Equal(t, want.Status, got.Status, "seed %d", seed)
	}
}

func TestACommandThatGivesUpOrIsBelieved(t *testing.T) {
	h, x := hypothesis("regex: |a a + |b b"), sample.Must(nf.Parse(nf.Word, "|x x"))
	for _, command := range []string{"echo s UNKNOWN", "echo c UNKNOWN", "echo s INDETERMINATE; exit 15", "echo INDET", "echo s SATISFIABLE; echo v 1; exit 124"} {
		_, err := solver.Solve(t.Context(), h, x, solver.Options{Command: command})
		assert.ErrorIs(t, err, solver.ErrGaveUp, command)
	}
	r := sample.Must(solver.Solve(t.Context(), h, x, solver.Options{Command: "echo s UNSATISFIABLE; exit 20"}))
	assert.Equal(t, []any{solver.Rejected, true}, []any{r.Status, r.Believed})
	r = sample.Must(solver.Solve(t.Context(), h, sample.Must(nf.Parse(nf.Word, "|x")), solver.Options{Command: "false"}))
	assert.Equal(t, []any{solver.Rejected, false}, []any{r.Status, r.Believed}, "pruning needs no solver")
}

func TestACommandThatMisbehaves(t *testing.T) {
	scratch := t.TempDir()
	t.Setenv("TMPDIR", scratch)
	h, x := hypothesis("regex: |a a + |b b"), sample.Must(nf.Parse(nf.Word, "|x x"))
	for command, want := range map[string]string{
		"no-such-solver":                                 "not found",
		"echo out of luck >&2; exit 7":                   "(exit status 7); its last words: out of luck",
		"kill -SEGV $$ # {}":                             "segmentation fault",
		"echo perhaps":                                   `after printing "perhaps"`,
		"cat /dev/zero":                                  "a line longer than any model",
		"echo s MAYBE":                                   "neither SATISFIABLE nor UNSATISFIABLE",
		"echo s UNKNOWN":                                 "gave up",
		"echo s SATISFIABLE":                             "printed no model",
		"echo s SATISFIABLE; echo v -1 -2 0":             "makes the clause [1 2] false",
		"echo s SATISFIABLE; echo v 999 0; sleep 600":    "no literal",
		"echo s UNSATISFIABLE; kill -SEGV $$":            "answered UNSATISFIABLE, but then ended with signal",
		"echo s UNSATISFIABLE; exit 10":                  "and not with 0 or 20",
		"echo s SATISFIABLE; echo v 1 -2 3 4 0; exit 20": "and not with 0 or 10",
		"echo s SATISFIABLE; echo s UNSATISFIABLE":       "answered both",
	} {
		r, err := solver.Solve(t.Context(), h, x, solver.Options{Command: command})
		var fault *solver.CommandError
		require.ErrorAs(t, err, &fault, command)
		assert.ErrorContains(t, err, want)
		assert.Equal(t, solver.Unknown, r.Status)
	}
	ctx, cancel := context.WithTimeout(t.Context(), 50*time.Millisecond)
	defer cancel()
	_, err := solver.Solve(ctx, h, x, solver.Options{Command: "sleep 600 # {}"})
	require.ErrorIs(t, err, context.DeadlineExceeded)
	assert.Empty(t, sample.Must(os.ReadDir(scratch)))
}
