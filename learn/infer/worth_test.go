package infer_test

import (
	"fmt"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/barsat/barsat/automata/ra"
	"github.com/barsat/barsat/internal/testkit/logs"
	"github.com/barsat/barsat/internal/testkit/machines"
	"github.com/barsat/barsat/internal/testkit/sample"
	"github.com/barsat/barsat/learn/infer"
	"github.com/barsat/barsat/nf"
	"github.com/barsat/barsat/trace"
)

func keysOf(events []trace.Event) []string {
	var keys []string
	for _, e := range events {
		keys = append(keys, e.Trace)
	}
	return keys
}

func TestNoiseSetsAsideTheTracesThatLostALine(t *testing.T) {
	rng := sample.Rand(1)
	truth := workflow("sessions")
	traces := logs.Lose(rng, walks(rng, truth, 600), 0.003)
	var broken []string
	for i, steps := range traces {
		if faulty(truth, steps) > 0 {
			broken = append(broken, strconv.Itoa(i))
		}
	}
	require.Greater(t, len(broken), 5)

	r := inferFrom(t, traces, infer.LogOptions{Noise: 0.05})
	assert.ElementsMatch(t, broken, keysOf(r.SetAside))
	assert.Len(t, r.Automaton.Definition().Locations, len(truth.Definition().Locations))
	assert.Less(t, r.Covered, r.Events)

	assert.Len(t, inferFrom(t, traces, infer.LogOptions{Noise: 0.005}).SetAside, 3)
	assert.Zero(t, faulty(inferFrom(t, traces, infer.LogOptions{}).Automaton, traces...))
}

func TestNoiseKeepsARareBranch(t *testing.T) {
	traces := slices.Repeat([]ra.Trace{parse("order; pay; ship")}, 1000)
	traces = append(traces, slices.Repeat([]ra.Trace{parse("order; pay; dispute; refund")}, 8)...)
	traces = append(traces, slices.Repeat([]ra.Trace{parse("order; ship")}, 8)...)
	r := inferFrom(t, traces, infer.LogOptions{Noise: 0.05})
	require.Len(t, r.SetAside, 8)
	assert.Equal(t, "ship", r.SetAside[0].Step.String())
}

func TestAStrayTraceCostsNoRule(t *testing.T) {
	rng := sample.Rand(1)
	var cycles []ra.Trace
	for range 4 {
		var steps ra.Trace
		for i := range 60 {
			steps = append(steps, parse(fmt.Sprintf("open(%[1]d); "+strings.Repeat("read(%[1]d); ", 1+rng.IntN(3))+"close(%[1]d)", i))...)
		}
		cycles = append(cycles, steps)
	}
	faults := []ra.Trace{
		parse("open(1); read(1); close(1); read(1); close(1)"), parse("open(1); read(1)"), parse("open(1); read(2); close(1)"),
		parse("open(1); read(1); close(1); close(1)"), parse("read(1); close(2)"), parse("open(1); open(1); read(1); close(1)"),
	}
	for _, stray := range []string{"read(0)", "close(0)", "read(0); close(0)", "open(0); open(0)", "open(0); read(0); read(0)", "sync"} {
		r := inferFrom(t, append(slices.Clip(cycles), parse(stray)), infer.LogOptions{})
		assert.Zero(t, faulty(r.Automaton, parse(stray)))
		assert.Equal(t, len(faults), faulty(r.Automaton, faults...), "with the stray %s:\n%v", stray, r.Automaton)
	}
}

func TestSeveralStraysAmongAFewLongTracesCostNoRule(t *testing.T) {
	cycles := parse(strings.Repeat("open; read; read; close; ", 99) + "open; read; close")
	traces := []ra.Trace{cycles, cycles, parse("seek; close; read"), parse("close"), parse("close")}
	r := inferFrom(t, traces, infer.LogOptions{})
	assert.Equal(t, []string{"2", "3", "4"}, keysOf(r.Strays))
	assert.Zero(t, faulty(r.Automaton, traces...))
	assert.Equal(t, 2, faulty(r.Automaton, parse("open; read; close; read"), parse("close; open; read; close")))
}

func TestWhereOrdersVaryTheModelCounts(t *testing.T) {
	rng := sample.Rand(1)
	job := func(steps string) ra.Trace {
		trace := parse(steps + strings.Repeat("; poll", rng.IntN(30)))
		for range len(trace) {
			i := rng.IntN(len(trace) - 1)
			trace[i], trace[i+1] = trace[i+1], trace[i]
		}
		return trace
	}
	const steps = "a; a; a; b; b; c; d; e; f; g; h; i; j; k; l; m"
	var traces []ra.Trace
	for range 100 {
		traces = append(traces, job(steps))
	}
	r := inferFrom(t, traces, infer.LogOptions{Noise: 0.01})
	require.True(t, r.Unordered)
	assert.Equal(t, infer.Trial{Traces: 20}, r.HeldOut)
	assert.Zero(t, faulty(r.Automaton, job(steps), job(steps), parse(steps)))
	assert.Equal(t, 3, faulty(r.Automaton, job(steps+"; a"), job(steps[3:]), job(steps+"; crash")))

	r = inferFrom(t, traces, infer.LogOptions{})
	assert.False(t, r.Unordered)
	assert.Positive(t, r.HeldOut.FalseAlarms)
}

func TestLostLinesAreNoReasonToCount(t *testing.T) {
	rng := sample.Rand(1)
	w := logs.RandomWorkflow(rng, logs.Shape{Activities: 30})
	r := inferFrom(t, logs.Lose(rng, w.Walks(rng, 200), 0.02), infer.LogOptions{Noise: 0.005})
	assert.Len(t, r.SetAside, 1)
	assert.False(t, r.Unordered)
}

func TestAHandleIsForgottenOnceItIsClosed(t *testing.T) {
	rng := sample.Rand(1)
	var steps ra.Trace
	isOpen := make([]bool, 5)
	for range 2000 {
		handle := rng.IntN(len(isOpen))
		action := []string{"read", "close"}[rng.IntN(2)]
		if !isOpen[handle] {
			handle, action = slices.Index(isOpen, false), "open"
		}
		isOpen[handle] = action != "close"
		steps = append(steps, parse(fmt.Sprintf("%s(%d)", action, handle))...)
	}
	r := inferFrom(t, []ra.Trace{steps}, infer.LogOptions{})
	assert.Zero(t, r.Forgotten)
	for _, fault := range []string{"open(f); close(f); not open(f); read(f)", "open(f); not close(f); open(f)"} {
		found, err := r.Automaton.Find(t.Context(), sample.Must(ra.ParsePattern(fault)), 0)
		require.NoError(t, err)
		assert.Nil(t, found, fault)
	}
}

func TestTransitionsCountTheEvents(t *testing.T) {
	r := inferFrom(t, []ra.Trace{parse("a; b; c"), parse("a; b; c"), parse("a; c")}, infer.LogOptions{})
	taken := map[string]int{}
	d := r.Automaton.Definition()
	for _, l := range d.Lines {
		taken[d.Inputs[l.Input].Name] += l.Taken
	}
	assert.Equal(t, map[string]int{"a": 3, "b": 2, "c": 3}, taken)
	assert.Equal(t, 8, r.Covered)
	assert.Zero(t, r.HeldOut)
}

func TestAHeldOutTraceIsNotLearnedFrom(t *testing.T) {
	traces := slices.Repeat([]ra.Trace{parse("a; b")}, 10)
	traces[4] = parse("a; c")
	assert.Equal(t, infer.Trial{Traces: 2, FalseAlarms: 1}, inferFrom(t, traces, infer.LogOptions{}).HeldOut)
}

// mixed interleaves jobs in one trace. The second argument tells them apart.
func mixed(jobs, atOnce int) ra.Trace {
	rng := sample.Rand(1)
	var open []ra.Trace
	var steps ra.Trace
	for job := 0; job < jobs || len(open) > 0; {
		if job < jobs && len(open) < atOnce {
			open = append(open, parse(fmt.Sprintf("queue(ann, %[1]d); start(ann, %[1]d); finish(ann, %[1]d)", job)))
			job++
			continue
		}
		i := rng.IntN(len(open))
		steps = append(steps, open[i][0])
		if open[i] = open[i][1:]; len(open[i]) == 0 {
			open = slices.Delete(open, i, i+1)
		}
	}
	return steps
}

func TestAnArgumentThatShouldBeTheKeyIsNamed(t *testing.T) {
	r := inferFrom(t, []ra.Trace{mixed(300, 40)}, infer.LogOptions{})
	assert.Equal(t, 2, r.KeyArgument)
	assert.Equal(t, []nf.Option{"MaxNames"}, r.Caps)
	assert.Positive(t, r.Forgotten)
	assert.Zero(t, inferFrom(t, []ra.Trace{mixed(300, 1)}, infer.LogOptions{}).KeyArgument)
}

func TestTheCapOnLocationsIsNamed(t *testing.T) {
	counted := slices.Repeat([]ra.Trace{parse("a; a; a; a; a; a")}, 200)
	queue := logs.Play(sample.Rand(1), machines.Queue(4), 100, 14, 1000)
	for _, traces := range [][]ra.Trace{counted, queue} {
		assert.Empty(t, inferFrom(t, traces, infer.LogOptions{}).Caps)
		r := inferFrom(t, traces, infer.LogOptions{MaxModelStates: 3})
		assert.Equal(t, []nf.Option{"MaxModelStates"}, r.Caps)
		assert.LessOrEqual(t, len(r.Automaton.Definition().Locations), 3)
	}
}

func TestAFreshValueThatALogLacksDoesNotFailIt(t *testing.T) {
	traces := logs.Play(sample.Rand(1), machines.Logins(1), 100, 8, 3)
	traces = append(traces, parse("login; login / token(t)"))
	assert.Zero(t, faulty(inferFrom(t, traces, infer.LogOptions{}).Automaton, traces...))
}

func TestAMachineKnowsTheInputsOfWhichItSaysNothing(t *testing.T) {
	r := inferFrom(t, []ra.Trace{parse("ping / ok; get"), parse("ping / fail")}, infer.LogOptions{})
	assert.Len(t, machines.MustParse(r.Automaton.String()).Definition().Inputs, 2)
	assert.Equal(t, 3, r.Unchecked)
	assert.Contains(t, r.Warnings[len(r.Warnings)-1], "says nothing of most")
}
