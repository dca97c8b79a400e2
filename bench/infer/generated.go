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
	strays bool // two more traces are a few steps each from the middle of others
	flaky  bool // some traces end in an input with a random output
}

func (s size) group(kind string, problems func() []problem) group {
	g := group{name: kind + "/" + s.name, problems: problems}
	if s.noisy {
		g.noise = noiseShare
	}
	return g
}

func (s size) damage(rng *rand.Rand, log []ra.Trace) []ra.Trace {
	for i := range log {
		if s.flaky && rng.IntN(2) == 0 {
			output := ra.Action{Name: []string{"quick", "slow"}[rng.IntN(2)]}
			log[i] = append(log[i], ra.Step{Input: ra.Action{Name: "ping"}, Output: &output})
		}
	}
	if s.strays {
		const strayLength = 3
		for _, steps := range log[:2] {
			from := rng.IntN(len(steps))
			log = append(log, steps[from:min(from+strayLength, len(steps))])
		}
	}
	if s.noisy {
		return logs.Lose(rng, log, lostShare)
	}
	return log
}

func workflowGroups(seeds int) []group {
	kinds := []struct {
		name  string
		shape logs.Shape
	}{
		{"plain", logs.Shape{}},
		{"values", logs.Shape{Values: true}},
		{"one name", logs.Shape{Values: true, OneName: true}},
		{"parallel", logs.Shape{Parallel: true, Values: true}},
	}
	sizes := []size{
		{name: "50", traces: 50},
		{name: "1000", traces: 1000},
		{name: "1000 noisy", traces: 1000, noisy: true},
		{name: "4 long", traces: 4, long: true},
		{name: "4 long, 2 strays", traces: 4, long: true, strays: true},
	}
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
	var groups []group
	add := func(kind string, s size, count int, truth func(rng *rand.Rand, i int) (*ra.Automaton, int)) {
		groups = append(groups, s.group("machine/"+kind, func() (problems []problem) {
			for i := range count {
				rng := sample.Rand(i)
				machine, pool := truth(rng, i)
				problems = append(problems, machineProblem(rng, machine, pool, s))
			}
			return problems
		}))
	}
	families := machines.Families()
	container := func(_ *rand.Rand, i int) (*ra.Automaton, int) {
		capacity := 1 + i/len(families)%3
		return families[i%len(families)].Of(capacity), capacity + 2
	}
	unbounded := func(_ *rand.Rand, i int) (*ra.Automaton, int) { return families[i%len(families)].Of(12), 8 }
	random := func(rng *rand.Rand, _ int) (*ra.Automaton, int) { return machines.Random(rng, machines.Shape{}), 4 }

	few, many := size{name: "30", traces: 30}, size{name: "400", traces: 400}
	for _, s := range []size{few, many, {name: "400 noisy", traces: 400, noisy: true}, {name: "1 long", traces: 1, long: true}} {
		add("containers", s, 3*len(families)*((seeds+1)/2), container)
		add("random", s, 10*seeds, random)
	}
	add("large", many, len(families)*((seeds+1)/2), unbounded)
	add("containers", size{name: "400 flaky", traces: 400, flaky: true}, 3*len(families), container)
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
