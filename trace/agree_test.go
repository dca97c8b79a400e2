package trace_test

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/barsat/barsat/automata/ra"
	"github.com/barsat/barsat/internal/testkit/machines"
	"github.com/barsat/barsat/internal/testkit/sample"
	"github.com/barsat/barsat/trace"
)

// monitored writes a trace as a log, and returns the monitor's verdict on that.
func monitored(t *testing.T, model trace.Model, steps ra.Trace, maxStates int) ra.Verdict {
	m := sample.Must(trace.NewMonitor(t.Context(), model, trace.MonitorOptions{Complete: true, MaxStates: maxStates}))
	log := trace.Stream("f", strings.NewReader(strings.ReplaceAll(steps.String(), "; ", "\n")))
	for e, err := range sample.Must(trace.NewReader(trace.ReaderOptions{}, log)).Events(t.Context()) {
		require.NoError(t, err)
		sample.Must(m.Observe(e))
	}
	switch s := m.Summary(); {
	case s.Failed > 0:
		return ra.Rejected
	case s.Unchecked > 0:
		return ra.Unchecked
	}
	return ra.Accepted
}

// simulated plays inputs on a machine, until it says nothing.
func simulated(a *ra.Automaton, inputs []ra.Action) (steps ra.Trace, silent bool) {
	simulator := sample.Must(ra.NewSimulator(a))
	for _, input := range inputs {
		output, ok := simulator.Step(input)
		steps = append(steps, ra.Step{Input: input, Output: &output})
		if !ok {
			steps[len(steps)-1].Output = &ra.Action{Name: "ok"}
			return steps, true
		}
	}
	return steps, false
}

// withoutSomeOutputs is a trace of a machine if the steps are.
func withoutSomeOutputs(rng *rand.Rand, steps ra.Trace) ra.Trace {
	steps = slices.Clone(steps)
	for i := range steps {
		if rng.IntN(2) == 0 {
			steps[i].Output = nil
		}
	}
	return steps
}

func TestAcceptsMonitorSimulateAndCheckAgree(t *testing.T) {
	verdicts := map[ra.Verdict]int{}
	for seed := range 600 {
		rng := sample.Rand(seed)
		shape := machines.Shape{Kind: ra.Kind(seed % 3 / 2), Partial: seed%2 == 0, Empties: true}
		a := machines.Random(rng, shape)
		agreed := func(steps ra.Trace) ra.Verdict {
			run := sample.Must(a.Run(t.Context(), steps, 0))
			require.Equal(t, run.Verdict, monitored(t, trace.Registers(a), steps, 0), "%v in\n%v", steps, a)
			verdicts[run.Verdict]++
			return run.Verdict
		}
		_, p := machines.RandomPattern(rng, a, false)
		finding := sample.Must(a.Search(t.Context(), p, 0))
		if finding.Trace != nil {
			require.Equal(t, ra.Accepted, agreed(finding.Trace))
			require.Equal(t, ra.Rejected, monitored(t, trace.Never(p), finding.Trace, 0), "%v in %v", p, finding.Trace)
		}

		inputs := machines.Inputs(rng, a, 1+rng.IntN(7), "u", "made1", "made2", machines.Literal)
		var steps ra.Trace
		if a.Kind() == ra.Acceptor {
			for _, input := range inputs {
				steps = append(steps, ra.Step{Input: input})
			}
		} else {
			var silent bool
			steps, silent = simulated(a, inputs)
			require.Equal(t, map[bool]ra.Verdict{false: ra.Accepted, true: ra.Unchecked}[silent], agreed(steps), "%v in\n%v", steps, a)
			partly := agreed(withoutSomeOutputs(rng, steps))
			require.True(t, partly == ra.Accepted || silent && partly == ra.Unchecked, "%v in\n%v", steps, a)
			other, _ := simulated(machines.Mutate(rng, a, shape), inputs)
			agreed(other)
			agreed(withoutSomeOutputs(rng, other))
		}
		if agreed(steps) == ra.Accepted && finding.Trace == nil {
			require.Equal(t, ra.Accepted, monitored(t, trace.Never(p), steps, 0), "%v in %v of\n%v", p, steps, a)
		}
	}
	for _, v := range []ra.Verdict{ra.Accepted, ra.Rejected, ra.Unchecked} {
		assert.Greater(t, verdicts[v], 100, "each verdict must be common")
	}
}

func TestAcceptsAndMonitorHoldEquallyFewRuns(t *testing.T) {
	a := machines.MustParse("initial: p(_, _)\nfinal: p\np(a, b) in(x) -> p(a, b)\np(a, b) in(x) -> p(x, b)\np(a, b) in(x) -> p(a, x)")
	var steps ra.Trace
	for i := range 100 {
		steps = append(steps, ra.Step{Input: ra.Action{Name: "in", Values: []string{fmt.Sprint(i)}}})
	}
	assert.Equal(t, ra.Accepted, sample.Must(a.Run(t.Context(), steps, 1)).Verdict)
	assert.Equal(t, ra.Accepted, monitored(t, trace.Registers(a), steps, 1))
}

func TestInterleavedTracesMeetPatternsAsTheDefinitionSays(t *testing.T) {
	const cases, traces, events = 200, 3, 24
	faults := 0
	for seed := range cases {
		rng := sample.Rand(seed)
		a := machines.Random(rng, machines.Shape{Kind: ra.Acceptor})
		naive, p := machines.RandomPattern(rng, a, true)
		m := sample.Must(trace.NewMonitor(t.Context(), trace.Never(p), trace.MonitorOptions{All: true}))
		var steps [traces]ra.Trace
		var times, lines [traces][]int
		var found []trace.Fault
		now := 0
		for line, input := range machines.Inputs(rng, a, events, "a", "b", machines.Literal) {
			i := rng.IntN(traces)
			now += rng.IntN(3) / 2
			steps[i], times[i], lines[i] = append(steps[i], ra.Step{Input: input}), append(times[i], now), append(lines[i], line)
			e := trace.Event{Trace: fmt.Sprint(i), Line: line, Step: ra.Step{Input: input}, Time: time.Unix(int64(now), 0)}
			found = append(found, sample.Must(m.Observe(e))...)
		}
		found = append(found, m.Finish()...)
		faults += len(found)

		want, got, ways := map[string]bool{}, map[string]bool{}, map[string]bool{}
		for i := range traces {
			// Another trace's last event shows this one too that the time has come.
			for _, o := range naive.OccurrencesUntil(steps[i], times[i], now) {
				want[fmt.Sprint(i, " ", o.Values)] = true
				var matched []int
				for _, step := range o.Steps {
					matched = append(matched, lines[i][step])
				}
				ways[fmt.Sprint(o.Values, matched)] = true
			}
		}
		for _, f := range found {
			values, matched := map[string]string{}, []int{}
			for _, name := range naive.Names() {
				values[name] = f.Values[name]
			}
			for _, e := range f.Matched {
				matched = append(matched, e.Line)
			}
			got[fmt.Sprint(f.Trace, " ", values)] = true
			require.True(t, ways[fmt.Sprint(values, matched)], "seed %d: %v", seed, p)
		}
		require.Equal(t, want, got, "seed %d: %v", seed, p)
	}
	assert.Greater(t, faults, cases)
}
