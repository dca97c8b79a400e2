package main

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strconv"

	"github.com/barsat/barsat/automata/ra"
	"github.com/barsat/barsat/internal/testkit/sample"
)

// A program opens, reads and closes handles, of which it holds so many at most. As with file
// descriptors, a new handle is the lowest free number, so the same few values come again and again.
type program struct{ most int }

func handleGroups(seeds int) []group {
	var groups []group
	for _, p := range []program{{most: 3}, {most: 6}, {most: 40}} {
		groups = append(groups, group{name: fmt.Sprint("handles/", p.most, " at once"), problems: func() (problems []problem) {
			for seed := range seeds {
				problems = append(problems, p.problem(sample.Rand(seed), 1, 3000), p.problem(sample.Rand(seed), 100, 30))
			}
			return problems
		}})
	}
	return groups
}

func (p program) problem(rng *rand.Rand, traces, steps int) problem {
	const testSteps = 30
	train, good := p.runs(rng, traces, steps), p.runs(rng, testTraces, testSteps)
	bad := spoilt(rng, good, p.allows)
	for _, steps := range good[:testTraces/4] { // as many as of each other kind of fault
		if steps = withOneHandleForTwo(steps); !p.allows(steps) {
			bad = append(bad, steps)
		}
	}
	return problem{train: train, good: good, bad: bad}
}

func withOneHandleForTwo(steps ra.Trace) ra.Trace {
	steps = slices.Clone(steps)
	for i := range steps {
		if steps[i].Input.Values[0] == "1" {
			steps[i].Input.Values = []string{"0"}
		}
	}
	return steps
}

// runs returns traces that go on for so many steps, and then until all is closed.
func (p program) runs(rng *rand.Rand, traces, steps int) []ra.Trace {
	log := make([]ra.Trace, traces)
	for t := range log {
		var open []int
		add := func(action string, handle int) {
			log[t] = append(log[t], ra.Step{Input: ra.Action{Name: action, Values: []string{strconv.Itoa(handle)}}})
		}
		for len(log[t]) < steps || len(open) > 0 {
			opens := len(log[t]) < steps && len(open) < p.most && rng.IntN(3) == 0
			if opens || len(open) == 0 {
				handle := 0
				for slices.Contains(open, handle) {
					handle++
				}
				open = append(open, handle)
				add("open", handle)
				continue
			}
			i := max(rng.IntN(len(open)), rng.IntN(len(open))) // the newer ones are busier
			action := []string{"read", "close"}[rng.IntN(2)]
			add(action, open[i])
			if action == "close" {
				open = slices.Delete(open, i, i+1)
			}
		}
	}
	return log
}

func (p program) allows(steps ra.Trace) bool {
	open := map[string]bool{}
	for _, step := range steps {
		action, handle := step.Input.Name, step.Input.Values[0]
		if open[handle] == (action == "open") {
			return false
		}
		open[handle] = true
		if action == "close" {
			delete(open, handle)
		}
		if len(open) > p.most {
			return false
		}
	}
	return len(open) == 0
}
