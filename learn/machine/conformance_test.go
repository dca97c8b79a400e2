package machine_test

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/barsat/barsat/automata/ra"
	"github.com/barsat/barsat/internal/testkit/machines"
	"github.com/barsat/barsat/internal/testkit/sample"
	"github.com/barsat/barsat/learn/machine"
)

func TestTestingFailsExactlyTheMutantsThatDiffer(t *testing.T) {
	failures := 0
	for seed := range 60 {
		random, shape := sample.Rand(seed), machines.Shape{Locations: 3}
		model := machines.Random(random, shape)
		system := machines.Mutate(random, model, shape)
		report, err := machine.Test(t.Context(), model, mock(system), quick)
		require.NoError(t, err)
		require.Equal(t, machines.Difference(system, model, true) != nil, report.Failure != nil, "seed %d:\n%v\n%v", seed, model, system)
		if report.Failure != nil {
			failures++
			again := sample.Must(machine.Replay(t.Context(), model, mock(system), []ra.Trace{report.Failure.Trace}))
			require.NotNil(t, again.Failure, "seed %d", seed)
		}
	}
	assert.Greater(t, failures, 10)
}

func TestAFailureIsShort(t *testing.T) {
	report := sample.Must(machine.Test(t.Context(), machines.Stack(3), mock(machines.Queue(3)), quick))
	require.NotNil(t, report.Failure)
	assert.Equal(t, "put(item1) / ok; put(item2) / ok; get / value(item1)", report.Failure.Trace.String())
	assert.Equal(t, "value(item2)", report.Failure.Expected.String())
}

func TestWhereTheModelSaysNothingTheSystemIsFree(t *testing.T) {
	model := machines.MustParse("kind: machine\ninitial: q\nq put(x) / ok -> p(x)\np(x) get / value(x) -> ...")
	report := sample.Must(machine.Test(t.Context(), model, mock(machines.Queue(3)), quick))
	assert.Nil(t, report.Failure)
	assert.Equal(t, 2, sample.Must(machine.Replay(t.Context(), model, mock(machines.Queue(3)),
		[]ra.Trace{sample.Must(ra.ParseTrace("put(1); get; get"))})).TestInputs)
}

func TestInputsThatOneSideLacksAreNamed(t *testing.T) {
	putOnly := machines.MustParse("kind: machine\ninitial: q\nq put(x) / ok -> ...")
	report := sample.Must(machine.Test(t.Context(), putOnly, mock(machines.Queue(1)), quick))
	assert.Contains(t, strings.Join(report.Warnings, "\n"), "get")
	_, err := machine.Test(t.Context(), machines.Queue(1), mock(putOnly), quick)
	assert.ErrorContains(t, err, "get")
}

func TestListedTestsPassTheModelAndFailAnother(t *testing.T) {
	model := machines.Logins(2)
	var traces []ra.Trace
	for trace := range sample.Must(machine.Tests(t.Context(), model, quick)) {
		traces = append(traces, trace)
	}
	passed := sample.Must(machine.Replay(t.Context(), model, mock(model), traces))
	assert.Nil(t, passed.Failure)
	assert.Equal(t, len(traces), passed.Coverage.Tests)
	assert.NotNil(t, sample.Must(machine.Replay(t.Context(), model, mock(machines.Logins(3)), traces)).Failure)
}

func TestReplayNamesMadeUpValuesByTheTrace(t *testing.T) {
	model := machines.Logins(2)
	replay := func(text string) error {
		_, err := machine.Replay(t.Context(), model, mock(model), []ra.Trace{sample.Must(ra.ParseTrace(text))})
		return err
	}
	assert.NoError(t, replay("login / token(mine); use(mine) / ok"))
	assert.ErrorContains(t, replay("login; use(mine) / ok"), "both answer denied")
	assert.ErrorContains(t, replay("jump"), "no input like jump")
}
