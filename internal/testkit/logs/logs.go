// Package logs makes seeded logs whose source is known, to judge inference by.
package logs

import (
	"context"
	"fmt"
	"iter"
	"math/rand/v2"
	"slices"
	"strconv"
	"strings"

	"github.com/barsat/barsat/automata/ra"
	"github.com/barsat/barsat/internal/testkit/sample"
	"github.com/barsat/barsat/trace"
)

// Events yields some traces as the lines of a log called f. The key of each is its index.
func Events(traces ...ra.Trace) iter.Seq2[trace.Event, error] {
	return func(yield func(trace.Event, error) bool) {
		line := 0
		for i, steps := range traces {
			key := strconv.Itoa(i)
			for _, step := range steps {
				line++
				if !yield(trace.Event{File: "f", Line: line, Trace: key, Step: step}, nil) {
					return
				}
			}
		}
	}
}

// Judge monitors whole traces.
func Judge(model *ra.Automaton, traces ...ra.Trace) trace.Summary {
	m := sample.Must(trace.NewMonitor(context.Background(), trace.Registers(model), trace.MonitorOptions{Complete: true}))
	for e := range Events(traces...) {
		sample.Must(m.Step(e))
	}
	m.Finish()
	return m.Summary()
}

// Play sends a machine random inputs, about so many in each trace. Their values are its
// constants, those that it has made up lately, or else from a pool.
func Play(rng *rand.Rand, machine *ra.Automaton, traces, steps, pool int) []ra.Trace {
	log := make([]ra.Trace, traces)
	d := machine.Definition()
	for i := range log {
		system := sample.Must(ra.NewSimulator(machine))
		var made []string
		for range steps/2 + rng.IntN(steps) {
			in := d.Inputs[rng.IntN(len(d.Inputs))]
			input := ra.Action{Name: in.Name}
			for position := range in.Sorts {
				choices := slices.Concat(d.Constants, made[max(len(made)-3, 0):], []string{fmt.Sprint("v", position, "_", rng.IntN(pool))})
				input.Values = append(input.Values, choices[rng.IntN(len(choices))])
			}
			output, ok := system.Step(input)
			if !ok {
				break
			}
			if len(output.Values) > 0 && strings.HasPrefix(output.Values[0], "made") {
				made = append(made, output.Values[0])
			}
			log[i] = append(log[i], ra.Step{Input: input, Output: &output})
		}
	}
	return log
}

// Spoil drops one step of a trace, repeats it, changes its values, or takes it from
// another trace. The result may still be a good trace.
func Spoil(rng *rand.Rand, steps, other ra.Trace) ra.Trace {
	i := rng.IntN(len(steps))
	changed := ra.Step{Input: ra.Action{Name: steps[i].Input.Name}, Output: steps[i].Output}
	for position := range steps[i].Input.Values {
		changed.Input.Values = append(changed.Input.Values, fmt.Sprint("odd", position))
	}
	choices := []ra.Trace{{}, {steps[i], steps[i]}, {changed}, {other[min(i, len(other)-1)]}}
	return slices.Concat(steps[:i], choices[rng.IntN(len(choices))], steps[i+1:])
}

// Lose drops each step with some probability, and then the traces that are empty.
func Lose(rng *rand.Rand, log []ra.Trace, probability float64) []ra.Trace {
	var left []ra.Trace
	for _, steps := range log {
		steps = slices.DeleteFunc(slices.Clone(steps), func(ra.Step) bool { return rng.Float64() < probability })
		if len(steps) > 0 {
			left = append(left, steps)
		}
	}
	return left
}
