package machines

import (
	"fmt"
	"math/rand/v2"
	"slices"

	"github.com/barsat/barsat/automata/ra"
)

// A Shape says what a random automaton may have. The zero Shape is a complete
// machine of up to 4 locations, with up to 2 registers in each.
type Shape struct {
	Kind      ra.Kind
	Locations int  // the most; 4 by default
	Registers int  // the most in a location; 2 by default
	Partial   bool // some inputs match no transition, and some transitions end in "..."
	Empties   bool // some registers are empty, even ones that an output shows
}

// Random returns a small automaton that may have all that a transition can say: equal
// registers, guards, fresh arguments, constants and fresh values.
func Random(rng *rand.Rand, shape Shape) *ra.Automaton {
	g := generator{rng: rng, Shape: shape}
	if g.Locations == 0 {
		g.Locations = 4
	}
	if g.Registers == 0 {
		g.Registers = 2
	}
	d := &g.def
	d.Kind = shape.Kind
	d.Constants = []string{"zero", "one"}[:pick(rng, 0, 0, 0, 1, 1, 2)]
	for _, name := range []string{"f", "g"}[:pick(rng, 1, 2, 2)] {
		d.Inputs = append(d.Inputs, ra.Input{Name: name, Sorts: make([]string, pick(rng, 0, 1, 1, 1, 2))})
	}
	for q := range 1 + rng.IntN(g.Locations) {
		registers := rng.IntN(g.Registers + 1)
		if q == 0 {
			registers = 0 // so that every transition has some target to go to
		}
		d.Locations = append(d.Locations, ra.Location{
			Name: fmt.Sprint("q", q), Registers: make([]string, registers), Final: d.Kind == ra.Acceptor && rng.IntN(2) == 0,
		})
	}
	d.Initial = []ra.Target{{}}
	if rng.IntN(4) == 0 {
		d.Initial[0] = g.target(terms(ra.Constant, len(d.Constants)))
	}
	for q := range d.Locations {
		for input := range d.Inputs {
			for range rng.IntN(3) {
				d.Lines = append(d.Lines, g.line(q, input, 1+rng.IntN(2)))
			}
			if !g.Partial || rng.IntN(4) > 0 {
				d.Lines = append(d.Lines, g.line(q, input, 0))
			}
		}
	}
	return must(ra.New(*d))
}

// Mutate returns a copy of a with one transition drawn anew. It may still be equivalent.
func Mutate(rng *rand.Rand, a *ra.Automaton, shape Shape) *ra.Automaton {
	g := generator{rng: rng, Shape: shape, def: a.Definition().Clone()}
	if len(g.def.Lines) > 0 {
		l := &g.def.Lines[rng.IntN(len(g.def.Lines))]
		drawn := g.line(l.From, l.Input, len(l.Guard))
		switch {
		case len(l.Guard) > 0 && rng.IntN(2) == 0:
			l.Guard = drawn.Guard
		case rng.IntN(2) == 0:
			l.To = g.target(g.known(l.From, l.Input))
		default:
			l.Output, l.To = drawn.Output, drawn.To
		}
	}
	return must(ra.New(g.def))
}

// Scramble returns a copy of a in which each transition shuffles the entries that it
// stores, an entry being so many registers in a row. That changes nothing where
// their order does not matter, as in a [Set], [Logins] or a [Table].
func Scramble(rng *rand.Rand, a *ra.Automaton, width int) *ra.Automaton {
	d := a.Definition().Clone()
	for i := range d.Lines {
		entries := slices.Collect(slices.Chunk(d.Lines[i].To.Terms, width))
		rng.Shuffle(len(entries), func(i, j int) { entries[i], entries[j] = entries[j], entries[i] })
		d.Lines[i].To.Terms = slices.Concat(entries...)
	}
	return must(ra.New(d))
}

// Inputs returns n random inputs of a, over its constants and a few other values.
func Inputs(rng *rand.Rand, a *ra.Automaton, n int, values ...string) []ra.Action {
	d := a.Definition()
	values = slices.Concat(values, d.Constants)
	inputs := make([]ra.Action, n)
	for i := range inputs {
		in := pick(rng, d.Inputs...)
		inputs[i].Name = in.Name
		for range in.Sorts {
			inputs[i].Values = append(inputs[i].Values, pick(rng, values...))
		}
	}
	return inputs
}

type generator struct {
	Shape
	rng *rand.Rand
	def ra.Definition
}

func pick[T any](rng *rand.Rand, items ...T) T { return items[rng.IntN(len(items))] }

func terms(origin ra.Origin, n int) []ra.Term {
	all := make([]ra.Term, n)
	for i := range all {
		all[i] = ra.Term{Origin: origin, Index: i}
	}
	return all
}

// known returns the terms that a guard may use.
func (g *generator) known(from, input int) []ra.Term {
	return slices.Concat(
		terms(ra.Argument, len(g.def.Inputs[input].Sorts)),
		terms(ra.Register, len(g.def.Locations[from].Registers)),
		terms(ra.Constant, len(g.def.Constants)))
}

func (g *generator) line(from, input, conditions int) ra.Line {
	l := ra.Line{From: from, Input: input}
	known := g.known(from, input)
	for ; conditions > 0 && len(known) > 0; conditions-- {
		c := ra.Condition{Relation: pick(g.rng, ra.Equal, ra.Equal, ra.Differs), Left: pick(g.rng, known...), Right: pick(g.rng, known...)}
		if c.Left.Origin == ra.Argument && g.rng.IntN(4) == 0 {
			c = ra.Condition{Relation: ra.Fresh, Left: c.Left}
		}
		l.Guard = append(l.Guard, c)
	}
	if g.def.Kind == ra.Machine {
		l.Output.Name = pick(g.rng, "ok", "no")
		switch choice := g.rng.IntN(5); {
		case choice == 0:
			l.Output = ra.Output{Name: "new", Terms: terms(ra.MadeUp, 1)}
			known = append(known, l.Output.Terms...)
		case choice < 3 && len(known) > 0:
			l.Output = ra.Output{Name: "is", Terms: []ra.Term{pick(g.rng, known...)}}
		}
	}
	l.To = g.target(known)
	if g.Partial && g.rng.IntN(8) == 0 {
		l.To = ra.Target{Location: ra.Nowhere}
	}
	return l
}

// target picks a location, and fills it from the known terms.
func (g *generator) target(known []ra.Term) ra.Target {
	if g.Empties {
		known = append(slices.Clip(known), ra.Term{})
	}
	to := ra.Target{Location: g.rng.IntN(len(g.def.Locations))}
	if len(known) == 0 {
		to.Location = slices.IndexFunc(g.def.Locations, func(q ra.Location) bool { return len(q.Registers) == 0 })
	}
	for range g.def.Locations[to.Location].Registers {
		to.Terms = append(to.Terms, pick(g.rng, known...))
	}
	return to
}

// Rename returns a copy of a with all its names drawn from a list, which must be
// long enough to keep apart those that have to differ.
func Rename(rng *rand.Rand, a *ra.Automaton, names []string) *ra.Automaton {
	d := a.Definition().Clone()
	shuffled := func() []string {
		order := slices.Clone(names)
		rng.Shuffle(len(order), func(i, j int) { order[i], order[j] = order[j], order[i] })
		return order
	}
	copy(d.Constants, shuffled())
	for i, name := range shuffled()[:len(d.Inputs)] {
		d.Inputs[i].Name = name
		copy(d.Inputs[i].Sorts, shuffled())
	}
	for q, name := range shuffled()[:len(d.Locations)] {
		d.Locations[q].Name = name
		copy(d.Locations[q].Registers, shuffled())
	}
	outputs, renamed := shuffled(), map[string]string{}
	for i := range d.Lines {
		l := &d.Lines[i]
		if _, ok := renamed[l.Output.Name]; !ok && d.Kind == ra.Machine {
			renamed[l.Output.Name] = outputs[len(renamed)]
		}
		l.Output.Name = renamed[l.Output.Name]
		l.Names = shuffled()[:rng.IntN(4)]
	}
	return must(ra.New(d))
}
