package learn_test

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/barsat/barsat/automata/format"
	"github.com/barsat/barsat/internal/testkit/sample"
	"github.com/barsat/barsat/internal/testkit/targets"
	"github.com/barsat/barsat/learn"
	"github.com/barsat/barsat/nf"
)

// opaque hides the teacher inside, and transparent shows it.
type (
	opaque      struct{ learn.Teacher }
	transparent struct{ learn.Teacher }
)

func (w transparent) Unwrap() learn.Teacher { return w.Teacher }

func shippedTarget(name string) learn.Teacher {
	return learn.Target(sample.Must(format.ReadFile("../testdata/"+name+".bar", format.Options{})).Automaton)
}

// everything needs ever more names.
var everything = learn.Func(func(nf.Input) (bool, error) { return true, nil })

func TestWrappersChangeNothing(t *testing.T) {
	for name, teacher := range map[string]learn.Teacher{
		"words": learn.Target(targets.Queue.Automaton(2)), "lassos": shippedTarget("leader"), "trees": shippedTarget("lambda"),
		"tested": learn.Tested(everything, lightTesting),
	} {
		want := sample.Must(learn.Learn(t.Context(), teacher, learn.Options{}))
		got := sample.Must(learn.Learn(t.Context(), transparent{transparent{teacher}}, learn.Options{}))
		assert.Equal(t, want.Automaton.Table(), got.Automaton.Table(), name)
		assert.Equal(t, want.Counts, got.Counts, name)
	}
}

func TestAPointerToAFuncHasTheBoundOnNames(t *testing.T) {
	r, err := learn.Learn(t.Context(), &everything, learn.Options{})
	require.NoError(t, err)
	assert.Equal(t, learn.DefaultMaxNames, r.MaxNames)
}

func TestAMissingDescriptionIsExplained(t *testing.T) {
	for _, c := range []struct {
		teacher learn.Teacher
		options learn.Options
		want    string
	}{
		{shippedTarget("leader"), learn.Options{}, "Unwrap method (see the option Kind)"},
		{learn.Tested(everything, lightTesting), learn.Options{Kind: nf.Tree}, "(see the option Signature)"},
		{learn.Tested(everything, lightTesting), learn.Options{MaxQueries: 300}, "set the option MaxNames"},
	} {
		_, err := learn.Learn(t.Context(), opaque{c.teacher}, c.options)
		assert.ErrorContains(t, err, c.want)
	}
}
