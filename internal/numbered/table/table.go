// Package table holds an automaton as numbers alone, and the algorithms that
// need nothing more: useful states, live names, accepted inputs and complete DFAs.
//
// An automata.Table converts to a [Table] at no cost: table.Table(a.Table()).
// Rules may come in any order. Only [Table.Complete] checks its table; the rest
// expect one that automata.New would take.
package table

import (
	"cmp"
	"slices"

	"github.com/barsat/barsat/nf"
)

// A Rule is a transition. For words and lassos, To is the one next state.
//
// Tree rules are held top-down, so that all kinds read alike: the bottom-up rule
// a.f(p, q) -> r has From r and To p, q.
type Rule struct {
	From, Label int
	To          []int
}

// Compare orders rules by From, Label and To.
func Compare(r, s Rule) int {
	if c := cmp.Or(r.From-s.From, r.Label-s.Label); c != 0 {
		return c
	}
	return slices.Compare(r.To, s.To)
}

// A Table has the fields of an automata.Table, which documents them.
type Table struct {
	Kind   nf.Kind
	States int
	Start  []int
	Accept []int
	Rules  []Rule
}

// Successors returns for each state the targets of its rules, with repeats, as
// package graph takes them.
func (t Table) Successors() [][]int {
	next := make([][]int, t.States)
	for _, r := range t.Rules {
		next[r.From] = append(next[r.From], r.To...)
	}
	return next
}

// BreadthFirst returns the reachable part of t, with its states numbered in the
// order in which a breadth-first search meets them. For each new number, order
// has the old one.
func (t Table) BreadthFirst() (renumbered Table, order []int) {
	const unmet = -1
	number := slices.Repeat([]int{unmet}, t.States)
	renumber := func(states []int) []int {
		numbers := make([]int, len(states))
		for i, q := range states {
			if number[q] == unmet {
				number[q] = len(order)
				order = append(order, q)
			}
			numbers[i] = number[q]
		}
		return numbers
	}
	renumbered = Table{Kind: t.Kind, Start: renumber(t.Start)}
	from := t.rulesFrom()
	for q := 0; q < len(order); q++ {
		for _, i := range from.of(order[q]) {
			r := t.Rules[i]
			renumbered.Rules = append(renumbered.Rules, Rule{q, r.Label, renumber(r.To)})
		}
	}
	for _, q := range t.Accept {
		if number[q] != unmet {
			renumbered.Accept = append(renumbered.Accept, number[q])
		}
	}
	renumbered.States = len(order)
	return renumbered, order
}

// An index lists the numbers of some rules for each state, in order.
type index struct {
	first, rules []int32 // those of q are rules[first[q]:first[q+1]]
}

func (x index) of(q int) []int32 { return x.rules[x.first[q]:x.first[q+1]] }

func (t Table) rulesFrom() index {
	var source [1]int
	return t.rulesBy(func(r *Rule) []int {
		source[0] = r.From
		return source[:]
	})
}

// rulesInto lists a rule once for each time that it leads to a state.
func (t Table) rulesInto() index {
	return t.rulesBy(func(r *Rule) []int { return r.To })
}

// rulesBy is a counting sort.
func (t Table) rulesBy(states func(*Rule) []int) index {
	first := make([]int32, t.States+1)
	for i := range t.Rules {
		for _, q := range states(&t.Rules[i]) {
			first[q]++
		}
	}
	for q := range t.States {
		first[q+1] += first[q]
	}
	rules := make([]int32, first[t.States])
	for i := len(t.Rules) - 1; i >= 0; i-- {
		for _, q := range states(&t.Rules[i]) {
			first[q]--
			rules[first[q]] = int32(i)
		}
	}
	return index{first, rules}
}

// Ints widens the states of a compact index.
func Ints(states []int32) []int {
	wide := make([]int, len(states))
	for i, q := range states {
		wide[i] = int(q)
	}
	return wide
}

// Marked returns the states that are marked, in order.
func Marked(marks []bool) (states []int) {
	for q, marked := range marks {
		if marked {
			states = append(states, q)
		}
	}
	return states
}
