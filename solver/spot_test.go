package solver_test

import (
	"bytes"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/barsat/barsat/automata"
	"github.com/barsat/barsat/automata/format"
	"github.com/barsat/barsat/internal/testkit/sample"
	"github.com/barsat/barsat/nf"
	"github.com/barsat/barsat/solver"
)

// includedBySpot asks Spot which automata have their literal language within that of b.
func includedBySpot(t *testing.T, autfilt string, as []*automata.Automaton, b *automata.Automaton) []bool {
	t.Helper()
	cmd := exec.CommandContext(t.Context(), autfilt, "--stats=%F", "--included-in=b")
	cmd.Dir = t.TempDir()
	save := func(name string, a *automata.Automaton) {
		var text bytes.Buffer
		require.NoError(t, format.Write(&text, format.File{Automaton: a}, format.HOA))
		require.NoError(t, os.WriteFile(filepath.Join(cmd.Dir, name), text.Bytes(), 0o600))
	}
	save("b", b)
	for i, a := range as {
		save(fmt.Sprint("a", i), a)
		cmd.Args = append(cmd.Args, fmt.Sprint("a", i))
	}
	out, err := cmd.Output()
	if exit := new(exec.ExitError); !errors.As(err, &exit) || exit.ExitCode() != 1 { // 1 means none
		require.NoError(t, err)
	}
	included := make([]bool, len(as))
	for i := range as {
		included[i] = slices.Contains(strings.Fields(string(out)), fmt.Sprint("a", i))
	}
	return included
}

// Spot knows nothing of binders, so it gets the closure of the right-hand side.
func TestSpotAgreesWithSubset(t *testing.T) {
	autfilt, err := exec.LookPath("autfilt")
	if err != nil {
		t.Skip("Spot's autfilt is not on PATH")
	}
	for letters, states := range map[string]int{"a b": 9, "a |a b |b": 3} {
		t.Run(letters, func(t *testing.T) {
			alphabet, answers := sample.Letters(letters), map[bool]int{}
			for seed := range 15 {
				r := sample.Rand(seed)
				as, b := make([]*automata.Automaton, 16), sample.Automaton(r, nf.Lasso, alphabet, states)
				for i := range as {
					as[i] = sample.Automaton(r, nf.Lasso, alphabet, states)
				}
				for i, want := range includedBySpot(t, autfilt, as, sample.Must(b.Closure(t.Context(), alphabet, 0))) {
					d, err := solver.Subset(t.Context(), as[i], b, solver.Options{})
					require.NoError(t, err)
					require.Equal(t, want, d == nil, "seed %d, automaton %d", seed, i)
					answers[want]++
				}
			}
			assert.Greater(t, min(answers[true], answers[false]), 30)
		})
	}
}
