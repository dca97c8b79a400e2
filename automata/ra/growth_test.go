package ra_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/barsat/barsat/automata/ra"
	"github.com/barsat/barsat/internal/limits/quota"
	"github.com/barsat/barsat/internal/testkit/machines"
	"github.com/barsat/barsat/internal/testkit/sample"
	"github.com/barsat/barsat/nf"
)

// numbered joins n copies of a text, each with its number in place of #.
func numbered(n int, text, separator string) string {
	items := make([]string, n)
	for i := range items {
		items[i] = strings.ReplaceAll(text, "#", fmt.Sprint(i))
	}
	return strings.Join(items, separator)
}

func TestAGuardThatStandsForMillionsOfComparisonsMeetsALimit(t *testing.T) {
	a := machines.MustParse("initial: p\np f(" + numbered(3000, "|x#", ", ") + ") / ok -> p")
	_, search := a.Search(t.Context(), mustPattern(t, "_ / not ok"), 0)
	_, diff := ra.Diff(t.Context(), a, edited(a, "/ ok", "/ no"), ra.DiffOptions{})
	_, trim := a.Trim(t.Context(), 0)
	_, hide := a.Picture(t.Context(), ra.DrawOptions{Hide: []*ra.Pattern{mustPattern(t, "_")}})
	for _, err := range []error{search, diff, trim, hide} {
		var limit *nf.LimitError
		require.ErrorAs(t, err, &limit)
		assert.Equal(t, quota.Memory, limit.Resource)
	}
	_, err := a.Picture(t.Context(), ra.DrawOptions{})
	assert.NoError(t, err)
}

func TestStepsAmongManyConstantsAgreeWithTheDefinition(t *testing.T) {
	for seed := range 20 {
		rng := sample.Rand(seed)
		machine := manyConstants(seed)
		d := machine.Definition().Clone()
		d.Kind = ra.Acceptor
		for i := range d.Lines {
			d.Lines[i].Output = ra.Output{}
		}
		acceptor := sample.Must(ra.New(d))
		at := machine.Initial()[0]
		for _, input := range machines.Inputs(rng, machine, 40, "u") {
			require.Equal(t, machines.Moves(acceptor, at, input, ""), slices.Collect(acceptor.Moves(at, input)))
			move, _ := machine.Step(at, input, nil)
			require.Equal(t, machines.Moves(machine, at, input, "")[0], move)
			at = move.Next
		}
	}
}

func TestReplayingAFoundTraceKeepsToTheLimit(t *testing.T) {
	a := machines.MustParse("initial: p\np f(x) / ok -> p\np g / ok -> p")
	p := mustPattern(t, numbered(40, "f(x#); not g", "; ")+"; f(y) if "+numbered(40, "x# != y", ", "))
	_, err := a.Search(t.Context(), p, 1000)
	assert.ErrorContains(t, err, "a trace of 41 steps was found")
}
