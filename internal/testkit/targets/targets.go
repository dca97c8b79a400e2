// Package targets builds bar word automata to learn, for tests and benchmarks.
// Each accepts the traces of a small container, as pairs of an action and a value.
package targets

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/barsat/barsat/automata"
	"github.com/barsat/barsat/nf"
)

// A Family gives an automaton for each capacity, from 1 to 26.
type Family struct {
	Name      string
	Constants []string // its actions
	// moves lists what can be done with some values, each named by one of the
	// characters of names.
	moves func(held, names string) []move
}

type move struct {
	action string
	value  byte
	fresh  bool
	held   string // afterwards
}

// The families.
var (
	// FIFO is a queue of values that are all new: put |x put |y get x.
	FIFO = Family{"fifo", []string{"put", "get"}, fifo}
	// Queue is a queue that also takes a value it holds: put |x put x get x.
	Queue = Family{"queue", []string{"put", "get"}, queue}
	// Stack is a stack of values that are all new: push |x push |y pop y.
	Stack = Family{"stack", []string{"push", "pop"}, stack}
	// Sessions are used and closed in any order: open |x open |y use x close x.
	Sessions = Family{"sessions", []string{"open", "use", "close"}, sessions}

	// All lists the families.
	All = []Family{FIFO, Queue, Stack, Sessions}
)

// fifo hands out the names in a cycle, so that a state needs only a head and a length.
func fifo(held, names string) (moves []move) {
	if len(held) < len(names) {
		next := names[0]
		if held != "" {
			next = names[(strings.IndexByte(names, held[len(held)-1])+1)%len(names)]
		}
		moves = append(moves, move{"put", next, true, held + string(next)})
	}
	return append(moves, get(held)...)
}

func queue(held, names string) (moves []move) {
	if len(held) < len(names) {
		for _, name := range []byte(names) {
			known := strings.IndexByte(held, name) >= 0
			if known || name == spare(held, names) {
				moves = append(moves, move{"put", name, !known, held + string(name)})
			}
		}
	}
	return append(moves, get(held)...)
}

func get(held string) []move {
	if held == "" {
		return nil
	}
	return []move{{"get", held[0], false, held[1:]}}
}

func stack(held, names string) (moves []move) {
	n := len(held)
	if n < len(names) {
		moves = append(moves, move{"push", names[n], true, names[:n+1]})
	}
	if n > 0 {
		moves = append(moves, move{"pop", held[n-1], false, held[:n-1]})
	}
	return moves
}

func sessions(held, names string) (moves []move) {
	if len(held) < len(names) {
		name := spare(held, names)
		i, _ := slices.BinarySearch([]byte(held), name)
		moves = append(moves, move{"open", name, true, held[:i] + string(name) + held[i:]})
	}
	for i, name := range []byte(held) {
		moves = append(moves, move{"use", name, false, held}, move{"close", name, false, held[:i] + held[i+1:]})
	}
	return moves
}

// spare returns the first name that is not held.
func spare(held, names string) byte { return strings.TrimLeft(names, held)[0] }

func stateName(held string) string { return cmp.Or(held, "empty") }

// Automaton returns the family's automaton for a capacity.
func (f Family) Automaton(capacity int) *automata.Automaton {
	names := "abcdefghijklmnopqrstuvwxyz"[:capacity]
	var b automata.Builder
	b.Letters(f.Constants...)
	b.Start(stateName(""))
	seen := map[string]bool{"": true}
	for todo := []string{""}; len(todo) > 0; todo = todo[1:] {
		from := stateName(todo[0])
		b.Accept(from)
		for _, m := range f.moves(todo[0], names) {
			between := from + "_" + m.action
			b.Rule(from, m.action, between)
			b.Rule(between, nf.Letter{Name: string(m.value), Bar: m.fresh}.String(), stateName(m.held))
			if !seen[m.held] {
				seen[m.held] = true
				todo = append(todo, m.held)
			}
		}
	}
	a, err := b.Automaton()
	if err != nil {
		panic(fmt.Sprintf("%s %d: %v", f.Name, capacity, err))
	}
	return a
}
