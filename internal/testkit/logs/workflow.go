package logs

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strconv"

	"github.com/barsat/barsat/automata/ra"
)

// A Workflow is a process made of sequences, choices, loops and parallel branches. It is
// held as an automaton that starts in state 0 and ends in the last, which has no arcs.
type Workflow struct {
	arcs [][]arc // by state
}

// An arc with no activity is taken silently.
type arc struct {
	activity
	to     int
	weight float64
}

// An activity may give a variable a new value, or show the value that it has.
type activity struct {
	name, variable string
	binds          bool
}

// A Shape says what a random workflow has.
type Shape struct {
	Activities int  // about how many
	Parallel   bool // branches interleave, and some are replicas of each other
	Values     bool
	OneName    bool // the activities that give a variable its value and that show it have one name
}

// RandomWorkflow returns a workflow in which some activities occur in several places.
func RandomWorkflow(rng *rand.Rand, shape Shape) Workflow {
	g := generator{rng: rng, shape: shape}
	return sequence(g.activity(), g.block(shape.Activities-1))
}

type generator struct {
	rng   *rand.Rand
	shape Shape
	names int
}

func (g *generator) newName() string {
	g.names++
	return fmt.Sprint("a", g.names)
}

func (g *generator) activity() Workflow {
	if g.names > 0 && g.rng.IntN(5) == 0 {
		return single(activity{name: fmt.Sprint("a", 1+g.rng.IntN(g.names))})
	}
	return single(activity{name: g.newName()})
}

func (g *generator) block(size int) Workflow {
	const widestParallel = 6 // as the states of the branches multiply
	if size <= 1 {
		return g.activity()
	}
	left := 1 + g.rng.IntN(size-1)
	switch kind := g.rng.IntN(10); {
	case kind < 2:
		return choice(g.block(left), g.block(size-left), []float64{0.5, 0.3, 0.1, 0.02}[g.rng.IntN(4)])
	case kind == 2:
		return sequence(loop(g.block(left), 0.4), g.block(size-left))
	case kind < 5 && g.shape.Values && size > 2:
		variable := g.newName()
		bind := activity{name: "get_" + variable, variable: variable, binds: true}
		use := activity{name: "use_" + variable, variable: variable}
		if g.shape.OneName {
			use.name = bind.name
		}
		return sequence(single(bind), sequence(g.block(size-2), single(use)))
	case kind == 5 && g.shape.Parallel && size <= widestParallel:
		replica := sequence(g.activity(), g.activity())
		return parallel(replica, parallel(replica, replica))
	case kind > 5 && kind < 9 && g.shape.Parallel && size <= widestParallel:
		return parallel(g.block(left), g.block(size-left))
	}
	return sequence(g.block(left), g.block(size-left))
}

func single(a activity) Workflow { return Workflow{[][]arc{{{a, 1, 1}}, nil}} }

func (w *Workflow) last() int { return len(w.arcs) - 1 }

// add appends the states of another workflow, and returns its first.
func (w *Workflow) add(other Workflow) int {
	first := len(w.arcs)
	for _, arcs := range other.arcs {
		arcs = slices.Clone(arcs)
		for i := range arcs {
			arcs[i].to += first
		}
		w.arcs = append(w.arcs, arcs)
	}
	return first
}

func (w *Workflow) link(from, to int, weight float64) {
	w.arcs[from] = append(w.arcs[from], arc{to: to, weight: weight})
}

func nothing() Workflow { return Workflow{[][]arc{nil}} }

func sequence(a, b Workflow) Workflow {
	var w Workflow
	w.add(a)
	second := w.add(b)
	w.link(a.last(), second, 1)
	return w
}

func choice(a, b Workflow, probabilityOfA float64) Workflow {
	w := nothing()
	first := w.add(a)
	second := w.add(b)
	w.link(0, first, probabilityOfA)
	w.link(0, second, 1-probabilityOfA)
	w.link(second-1, w.last(), 1)
	return w
}

// loop runs a body once, and then again with some probability.
func loop(body Workflow, again float64) Workflow {
	var w Workflow
	w.add(body)
	end := w.add(nothing())
	w.link(body.last(), 0, again)
	w.link(body.last(), end, 1-again)
	return w
}

func parallel(a, b Workflow) Workflow {
	var w Workflow
	for i := range a.arcs {
		for j := range b.arcs {
			var arcs []arc
			for _, x := range a.arcs[i] {
				arcs = append(arcs, arc{x.activity, x.to*len(b.arcs) + j, x.weight})
			}
			for _, x := range b.arcs[j] {
				arcs = append(arcs, arc{x.activity, i*len(b.arcs) + x.to, x.weight})
			}
			w.arcs = append(w.arcs, arcs)
		}
	}
	return w
}

// Repeated returns a workflow that runs w again and again, so many times on average.
func (w Workflow) Repeated(times int) Workflow { return loop(w, 1-1/float64(times)) }

// Walks returns n random traces.
func (w Workflow) Walks(rng *rand.Rand, n int) []ra.Trace {
	log := make([]ra.Trace, n)
	for i := range log {
		values := map[string]string{}
		for state := 0; state != w.last(); {
			a := draw(rng, w.arcs[state])
			state = a.to
			if a.binds {
				values[a.variable] = strconv.FormatUint(rng.Uint64(), 36)
			}
			switch {
			case a.variable != "":
				log[i] = append(log[i], ra.Step{Input: ra.Action{Name: a.name, Values: []string{values[a.variable]}}})
			case a.name != "":
				log[i] = append(log[i], ra.Step{Input: ra.Action{Name: a.name}})
			}
		}
	}
	return log
}

func draw(rng *rand.Rand, arcs []arc) arc {
	total := 0.0
	for _, a := range arcs {
		total += a.weight
	}
	left := rng.Float64() * total
	for _, a := range arcs[1:] {
		left -= a.weight
		if left < 0 {
			return a
		}
	}
	return arcs[0]
}

// Allows reports whether some walk is the whole of a trace.
func (w Workflow) Allows(steps ra.Trace) bool {
	values := map[string]string{}
	states := w.closure([]int{0})
	for _, step := range steps {
		var next []int
		for _, state := range states {
			for _, a := range w.arcs[state] {
				if a.name != step.Input.Name {
					continue
				}
				if a.binds {
					values[a.variable] = step.Input.Values[0]
				}
				if a.variable == "" || values[a.variable] == step.Input.Values[0] {
					next = append(next, a.to)
				}
			}
		}
		states = w.closure(next)
	}
	return slices.Contains(states, w.last())
}

// closure returns some states, each once, with those that silent arcs lead to.
func (w Workflow) closure(states []int) []int {
	slices.Sort(states)
	states = slices.Compact(states)
	for i := 0; i < len(states); i++ {
		for _, a := range w.arcs[states[i]] {
			if a.name == "" && !slices.Contains(states, a.to) {
				states = append(states, a.to)
			}
		}
	}
	return states
}
