package main

import (
	"math/rand/v2"

	"github.com/barsat/barsat/automata/ra"
	"github.com/barsat/barsat/internal/testkit/logs"
	"github.com/barsat/barsat/internal/testkit/machines"
	"github.com/barsat/barsat/internal/testkit/sample"
)

const (
	testTraces = 400
	// A noisy log loses one line in 500, and is inferred with room for the traces that this spoils.
	lostShare  = 0.002
	noiseShare = 0.08
)

// A size is the traces of a training log.
type size struct {
	name   string
	traces int
	long   bool
	noisy  bool
}

func (s size) group(kind string, problems func() []problem) group {
	g := group{name: kind + "/" + s.name, problems: problems}
	if s.noisy {
		g.noise = noiseShare
	}
	return g
}

func (s size) damage(rng *rand.Rand, log []ra.Trace) []ra.Trace {
	if s.noisy {
		return logs.Lose(rng, log, lostShare)
	}
	return log
}

func workflowGroups(seeds int) []group {
	kinds := []struct {
		name  string
		shape logs.Shape
	}{{"plain", logs.Shape{}}, {"values", logs.Shape{Values: true}}, {"parallel", logs.Shape{Parallel: true, Values: true}}}
	sizes := []size{{name: "50", traces: 50}, {name: "1000", traces: 1000}, {name: "1000 noisy", traces: 1000, noisy: true}, {name: "4 long", traces: 4, long: true}}
	var groups []group
	for _, kind := range kinds {
		for _, s := range sizes {
			groups = append(groups, s.group("workflow/"+kind.name, func() (problems []problem) {
				for seed := range seeds {
					for _, activities := range []int{8, 16, 30} {
						shape := kind.shape
						shape.Activities = activities
						problems = append(problems, workflowProblem(sample.Rand(100*seed+activities), shape, s))
					}
				}
				return problems
			}))
		}
	}
	return groups
}

func workflowProblem(rng *rand.Rand, shape logs.Shape, s size) problem {
	const rounds = 100 // of a long trace
	w := logs.RandomWorkflow(rng, shape)
	source, truth := w, w
	if s.long {
		source, truth = w.Repeated(rounds), w.Repeated(2)
	}
	p := problem{train: s.damage(rng, source.Walks(rng, s.traces)), good: truth.Walks(rng, testTraces)}
	p.bad = spoilt(rng, p.good, truth.Allows)
	return p
}

func machineGroups(seeds int) []group {
	sizes := []size{{name: "30", traces: 30}, {name: "400", traces: 400}, {name: "400 noisy", traces: 400, noisy: true}, {name: "1 long", traces: 1, long: true}}
	var groups []group
	for _, s := range sizes {
		groups = append(groups, s.group("machine/containers", func() (problems []problem) {
			for seed := range (seeds + 2) / 3 {
				for _, f := range machines.Families() {
					for capacity := 1; capacity <= 4; capacity++ {
						problems = append(problems, machineProblem(sample.Rand(100*seed+capacity), f.Of(capacity), capacity+2, s))
					}
				}
			}
			return problems
		}))
	}
	for _, s := range sizes {
		groups = append(groups, s.group("machine/random", func() (problems []problem) {
			for seed := range 7 * seeds {
				rng := sample.Rand(seed)
				problems = append(problems, machineProblem(rng, machines.Random(rng, machines.Shape{}), 4, s))
			}
			return problems
		}))
	}
	return groups
}

func machineProblem(rng *rand.Rand, truth *ra.Automaton, pool int, s size) problem {
	const shortSteps, longSteps = 14, 2000
	steps := shortSteps
	if s.long {
		steps = longSteps
	}
	p := problem{truth: truth, train: s.damage(rng, logs.Play(rng, truth, s.traces, steps, pool)), good: logs.Play(rng, truth, testTraces, shortSteps, pool)}
	p.bad = spoilt(rng, p.good, func(steps ra.Trace) bool { return logs.Judge(truth, steps).Failed == 0 })
	return p
}

// spoilt damages each of some good traces once, and returns those that are then bad.
func spoilt(rng *rand.Rand, good []ra.Trace, allows func(ra.Trace) bool) []ra.Trace {
	var bad []ra.Trace
	for i := 1; i < len(good); i++ {
		if steps := logs.Spoil(rng, good[i], good[i-1]); len(steps) > 0 && !allows(steps) {
			bad = append(bad, steps)
		}
	}
	return bad
}
