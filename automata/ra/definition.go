package ra

import (
	"fmt"
	"iter"
	"slices"

	"github.com/barsat/barsat/internal/text/lex"
)

// A Kind says whether an automaton answers its inputs or accepts them.
type Kind uint8

// The kinds.
const (
	Machine  Kind = iota // has outputs, and takes the first transition that matches
	Acceptor             // has final locations, and may take any transition that matches
)

// String returns the kind as a file spells it: machine or register.
func (k Kind) String() string {
	switch k {
	case Machine:
		return "machine"
	case Acceptor:
		return "register"
	}
	return fmt.Sprintf("Kind(%d)", uint8(k))
}

// A Definition is a register automaton in numbers, for a program to fill or to
// read. Everything counts from 0.
type Definition struct {
	Kind      Kind
	Constants []string // values with a meaning of their own
	Inputs    []Input  // two may share a name if they differ in arity
	Locations []Location
	Initial   []Target // a machine has one; the terms are constants, or empty
	Lines     []Line   // in the order in which a machine tries them

	MaxNames   int    // if not 0, learning stopped at this bound on registers
	Unfinished bool   // learning was cut short, and this is its last hypothesis
	Comment    string // written as comments at the head of the .ra text, and read back only by [Automaton.Comment]
}

// An Input is an action that the automaton reads.
type Input struct {
	Name  string
	Sorts []string // one for each argument; "" is the sort of a file that names none
}

// A Location is a control state, with the registers that it holds.
type Location struct {
	Name      string
	Registers []string // their names; [New] replaces one that is "", a constant or a repeat
	Final     bool     // for an acceptor
}

// A Line is a transition. An .ra file has one on each line.
type Line struct {
	From   int         // a location
	Input  int         // an index of Definition.Inputs
	Guard  []Condition // the transition matches if all of them hold
	Output Output      // zero in an acceptor
	To     Target
	Names  []string // optional: what to call the arguments, and then the fresh values, in text
	Taken  int      // optional: how often the logs that the model was inferred from took the transition
}

// An Output is what a transition of a machine answers.
type Output struct {
	Name  string
	Terms []Term // none is empty; the fresh values first occur in the order 0, 1, 2, …
}

// A Target is a location, with a term for each of its registers.
type Target struct {
	Location int // or Nowhere, with no terms
	Terms    []Term
}

// Nowhere is the location after a transition that ends in "...". There the model says
// nothing more.
const Nowhere = -1

// A Term stands for a value while a transition is taken. The zero Term is empty.
type Term struct {
	Origin Origin
	Index  int
}

// An Origin says what the index of a [Term] counts.
type Origin uint8

// The origins.
const (
	Nothing  Origin = iota // no value: it empties a register
	Register               // the registers of the transition's location, before the step
	Argument               // the arguments of the input
	Constant               // Definition.Constants
	MadeUp                 // the values that the output makes up, each one never seen before
)

// A Condition compares registers, arguments and constants.
type Condition struct {
	Relation    Relation
	Left, Right Term
}

// A Relation is what a [Condition] asks of its terms.
type Relation uint8

// The relations.
const (
	Equal   Relation = iota // both hold one value; an empty register equals nothing
	Differs                 // the opposite of Equal
	Fresh                   // the argument Left differs from every register, constant and earlier argument; Right is unused
)

// madeUp returns the number of values that the output makes up.
func (o Output) madeUp() int {
	n := 0
	for _, t := range o.Terms {
		if t.Origin == MadeUp {
			n = max(n, t.Index+1)
		}
	}
	return n
}

// comparisons yields the guard of one of the transitions, with each [Fresh] spelled out
// as conditions that are [Differs].
func (d *Definition) comparisons(l *Line) iter.Seq[Condition] {
	return func(yield func(Condition) bool) {
		for _, c := range l.Guard {
			if c.Relation != Fresh {
				if !yield(c) {
					return
				}
				continue
			}
			for origin, n := range d.freshAmong(l, c) {
				for i := range n {
					if !yield(Condition{Differs, c.Left, Term{Origin(origin), i}}) {
						return
					}
				}
			}
		}
	}
}

// freshAmong returns how many terms of each origin must differ from the argument of a [Fresh] condition.
func (d *Definition) freshAmong(l *Line, c Condition) scope {
	return scope{Register: len(d.Locations[l.From].Registers), Argument: c.Left.Index, Constant: len(d.Constants)}
}

// countComparisons returns how many conditions [Definition.comparisons] yields, which
// may be far more than the guard has.
func (d *Definition) countComparisons(l *Line) int {
	count := 0
	for _, c := range l.Guard {
		if c.Relation != Fresh {
			count++
			continue
		}
		for _, n := range d.freshAmong(l, c) {
			count += n
		}
	}
	return count
}

// lastFresh returns the last argument that the guard requires to be [Fresh], if there is one.
// Through it, every earlier argument is compared with every register and constant.
func (l *Line) lastFresh() (argument int, ok bool) {
	for _, c := range l.Guard {
		if c.Relation == Fresh {
			argument = max(argument, c.Left.Index)
			ok = true
		}
	}
	return argument, ok
}

func (d *Definition) registersOf(q int) []Term {
	terms := make([]Term, len(d.Locations[q].Registers))
	for i := range terms {
		terms[i] = Term{Register, i}
	}
	return terms
}

// terms yields each term of a transition, for the caller to change.
func (l *Line) terms() iter.Seq[*Term] {
	var all []*Term
	for i := range l.Guard {
		all = append(all, &l.Guard[i].Left)
		if l.Guard[i].Relation != Fresh {
			all = append(all, &l.Guard[i].Right)
		}
	}
	for _, terms := range [][]Term{l.Output.Terms, l.To.Terms} {
		for i := range terms {
			all = append(all, &terms[i])
		}
	}
	return slices.Values(all)
}

// Clone returns a copy that shares no memory with d.
func (d Definition) Clone() Definition {
	d.Constants = each(d.Constants, func(c string) string { return c })
	d.Inputs = each(d.Inputs, func(in Input) Input { return Input{in.Name, slices.Clone(in.Sorts)} })
	d.Locations = each(d.Locations, func(q Location) Location { return Location{q.Name, slices.Clone(q.Registers), q.Final} })
	d.Initial = each(d.Initial, Target.clone)
	d.Lines = each(d.Lines, Line.clone)
	return d
}

func (t Target) clone() Target { return Target{t.Location, slices.Clone(t.Terms)} }

func (l Line) clone() Line {
	l.Guard = slices.Clone(l.Guard)
	l.Output.Terms = slices.Clone(l.Output.Terms)
	l.To = l.To.clone()
	l.Names = slices.Clone(l.Names)
	return l
}

// names calls visit with each name of the definition.
func (d *Definition) names(visit func(name *string)) {
	all := func(names []string) {
		for i := range names {
			visit(&names[i])
		}
	}
	all(d.Constants)
	for i := range d.Inputs {
		visit(&d.Inputs[i].Name)
		all(d.Inputs[i].Sorts)
	}
	for i := range d.Locations {
		visit(&d.Locations[i].Name)
		all(d.Locations[i].Registers)
	}
	for i := range d.Lines {
		visit(&d.Lines[i].Output.Name)
		all(d.Lines[i].Names)
	}
}

func (d *Definition) canonicalize() {
	d.names(func(name *string) { *name = lex.Canonical(*name) })
}

func (o Output) signature() signature { return signature{Name: o.Name, Arity: len(o.Terms)} }

// madeUp returns the number of values that a transition makes up, if there is a transition.
func (l *Line) madeUp() int {
	if l == nil {
		return 0
	}
	return l.Output.madeUp()
}
