package main

import (
	"fmt"
	"math/rand/v2"
	"slices"

	"github.com/barsat/barsat/automata/ra"
	"github.com/barsat/barsat/internal/testkit/machines"
)

// shapes are the kinds of generated system. Most are a plain system with a twist
// that shows only after particular steps.
var shapes = []struct {
	name string
	draw func(dice) *ra.Automaton
}{
	{"wide", func(d dice) *ra.Automaton { return build(d.wide()) }},
	{"mealy", func(d dice) *ra.Automaton { return build(d.mealy()) }},
	{"features", func(d dice) *ra.Automaton { return build(d.features()) }},
	{"parts", func(d dice) *ra.Automaton { return build(d.parts()) }},
	{"handshake", func(d dice) *ra.Automaton { return build(d.withSidePath(d.handshake())) }},
	{"handshake-count", func(d dice) *ra.Automaton { return build(d.withCounter(d.handshake(), d.between(3, 10))) }},
	{"store", func(d dice) *ra.Automaton { return build(d.store(6)) }},
	{"store-large", func(d dice) *ra.Automaton { return pick(d, machines.Queue, machines.Stack)(d.between(8, 20)) }},
	{"store-slip", func(d dice) *ra.Automaton { return build(d.withSlip(d.store(4))) }},
	{"store-count", func(d dice) *ra.Automaton { return build(d.withCounter(d.store(2), d.between(3, 10))) }},
	{"store-long-count", func(d dice) *ra.Automaton { return build(d.withCounter(d.store(1), d.between(11, 30))) }},
	{"store-leak", func(d dice) *ra.Automaton {
		return build(d.withLeak(machines.Logins(d.between(4, 7)).Definition().Clone()))
	}},
	{"store-path", func(d dice) *ra.Automaton { return build(d.withSidePath(d.store(3))) }},
	{"store-login", func(d dice) *ra.Automaton { return build(behindLogin(d.store(4))) }},
	{"store-guard", func(d dice) *ra.Automaton { return build(d.withGuardedCounter(behindLogin(d.store(1)))) }},
	{"store-quota", func(d dice) *ra.Automaton { return build(d.withQuota(d.store(2))) }},
	{"service", func(d dice) *ra.Automaton { return build(d.service()) }},
}

func build(d ra.Definition) *ra.Automaton {
	a, err := ra.New(d)
	if err != nil {
		panic(err) // a fault of a generator
	}
	return a
}

// dice draw systems.
type dice struct{ *rand.Rand }

func (d dice) between(least, most int) int { return least + d.IntN(most-least+1) }

func (d dice) oneIn(n int) bool { return d.IntN(n) == 0 }

func pick[T any](d dice, items ...T) T { return items[d.IntN(len(items))] }

func terms(origin ra.Origin, n int) []ra.Term {
	all := make([]ra.Term, n)
	for i := range all {
		all[i] = ra.Term{Origin: origin, Index: i}
	}
	return all
}

func addLocation(m *ra.Definition, registers int) int {
	m.Locations = append(m.Locations, ra.Location{Name: fmt.Sprint("l", len(m.Locations)), Registers: make([]string, registers)})
	return len(m.Locations) - 1
}

// wide is a small random machine whose guards have up to three conditions.
func (d dice) wide() ra.Definition {
	m := ra.Definition{Constants: []string{"zero", "one"}[:d.IntN(3)], Initial: []ra.Target{{}}}
	for i := range d.between(1, 3) {
		m.Inputs = append(m.Inputs, ra.Input{Name: fmt.Sprint("in", i), Sorts: make([]string, d.IntN(4))})
	}
	addLocation(&m, 0)
	for range d.between(1, 3) {
		addLocation(&m, d.IntN(4))
	}
	for from := range m.Locations {
		for input := range m.Inputs {
			for range d.IntN(3) {
				m.Lines = append(m.Lines, d.wideLine(m, from, input, d.between(1, 3)))
			}
			m.Lines = append(m.Lines, d.wideLine(m, from, input, 0))
		}
	}
	return m
}

func (d dice) wideLine(m ra.Definition, from, input, conditions int) ra.Line {
	line := ra.Line{From: from, Input: input, Output: ra.Output{Name: pick(d, "ok", "ok", "no")}}
	arguments := terms(ra.Argument, len(m.Inputs[input].Sorts))
	known := slices.Concat(arguments, terms(ra.Register, len(m.Locations[from].Registers)), terms(ra.Constant, len(m.Constants)))
	if len(known) == 0 {
		return line
	}
	for range conditions {
		c := ra.Condition{Relation: pick(d, ra.Equal, ra.Equal, ra.Equal, ra.Differs), Left: pick(d, known...), Right: pick(d, known...)}
		if len(arguments) > 0 && !d.oneIn(4) {
			c.Left = pick(d, arguments...)
		}
		line.Guard = append(line.Guard, c)
	}
	switch d.IntN(5) {
	case 0:
		line.Output = ra.Output{Name: "new", Terms: terms(ra.MadeUp, 1)}
		known = append(known, line.Output.Terms...)
	case 1:
		line.Output = ra.Output{Name: "is", Terms: []ra.Term{pick(d, known...)}}
	}
	line.To.Location = d.IntN(len(m.Locations))
	for range m.Locations[line.To.Location].Registers {
		line.To.Terms = append(line.To.Terms, pick(d, known...))
	}
	return line
}

// tabulate returns the Mealy machine of a function on states from 0.
func tabulate(states, inputs int, step func(state, input int) (output string, next int)) ra.Definition {
	m := ra.Definition{Initial: []ra.Target{{}}}
	for input := range inputs {
		m.Inputs = append(m.Inputs, ra.Input{Name: fmt.Sprint("in", input)})
	}
	for state := range states {
		addLocation(&m, 0)
		for input := range inputs {
			output, next := step(state, input)
			m.Lines = append(m.Lines, ra.Line{From: state, Input: input, Output: ra.Output{Name: output}, To: ra.Target{Location: next}})
		}
	}
	return m
}

// mealy is a random Mealy machine, in which most steps are quiet and half stay.
func (d dice) mealy() ra.Definition {
	states := d.between(8, 30)
	return tabulate(states, d.between(3, 8), func(state, _ int) (string, int) {
		return pick(d, "quiet", "quiet", "quiet", "quiet", "quiet", "quiet", "yes", "no"), pick(d, state, d.IntN(states))
	})
}

// features is like a broker: a few flags, which inputs set and clear quietly if
// another flag allows it, and which show only in pairs.
func (d dice) features() ra.Definition {
	flags := d.between(3, 5)
	flag := func() int { return 1 << d.IntN(flags) }
	type rule struct{ needs, sets, clears, shows int }
	var rules []rule
	for i := range flags {
		earlier := 1 << d.IntN(i+1) &^ (1 << i)
		rules = append(rules, rule{needs: earlier, sets: 1 << i, clears: pick(d, 0, 0, flag())})
		needs, one, other := pick(d, 0, flag()), flag(), flag()
		rules = append(rules, rule{needs: needs, clears: pick(d, 1<<i, one|other), shows: 1<<i | flag()})
	}
	return tabulate(1<<flags, len(rules), func(state, input int) (string, int) {
		r := rules[input]
		if state&r.needs != r.needs {
			return "quiet", state
		}
		next := state&^r.clears | r.sets
		if r.shows != 0 && state&r.shows == r.shows {
			return "message", next
		}
		return "quiet", next
	})
}

// parts runs a few small machines side by side, each with inputs of its own.
func (d dice) parts() ra.Definition {
	const states, inputs = 3, 2 // of each part
	count := d.between(2, 3)
	var parts []ra.Definition
	for range count {
		parts = append(parts, tabulate(states, inputs, func(state, input int) (string, int) {
			return pick(d, "quiet", "quiet", fmt.Sprint("at", state)), pick(d, (state+1-input)%states, (state+1-input)%states, d.IntN(states))
		}))
	}
	weights := []int{1, states, states * states, states * states * states} // a state has a digit for each part
	return tabulate(weights[count], count*inputs, func(state, input int) (string, int) {
		part := input / inputs
		own := state / weights[part] % states
		line := parts[part].Lines[own*inputs+input%inputs]
		return line.Output.Name, state + (line.To.Location-own)*weights[part]
	})
}

// handshake wants its inputs in order. A wrong one is ignored, starts it again, or closes it.
func (d dice) handshake() ra.Definition {
	closed, inputs := d.between(4, 9), d.between(6, 12)
	wanted := make([]int, closed)
	for i := range wanted {
		wanted[i] = d.IntN(inputs)
	}
	strict := d.oneIn(2)
	return tabulate(closed+1, inputs, func(state, input int) (string, int) {
		switch {
		case state == closed:
			return "closed", closed
		case input == wanted[state]:
			return pick(d, "quiet", fmt.Sprint("reply", state), fmt.Sprint("reply", state)), min(state+1, closed-1)
		case d.oneIn(8):
			return "again", d.IntN(state + 1)
		case strict != d.oneIn(4):
			return "alert", closed
		}
		return "quiet", state
	})
}

// store is a queue, a cache, a table or the like.
func (d dice) store(largest int) ra.Definition {
	return pick(d, machines.Families()...).Of(d.between(min(2, largest), largest)).Definition().Clone()
}
