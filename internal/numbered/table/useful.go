package table

import (
	"slices"

	"github.com/barsat/barsat/internal/numbered/graph"
	"github.com/barsat/barsat/nf"
)

// The entries of [Table.Exits] that are no rule.
const (
	Goal         = -1 // a final state; of a Büchi automaton, one on a cycle
	Unproductive = -2 // nothing is accepted from this state
)

// Exits returns for each state the number of the first rule on a shortest way to
// acceptance (for trees, of the lowest accepted tree), or [Goal] or [Unproductive].
func (t Table) Exits() []int {
	exits := slices.Repeat([]int{Unproductive}, t.States)
	var queue []int
	found := func(q, exit int) {
		if exits[q] == Unproductive {
			exits[q] = exit
			queue = append(queue, q)
		}
	}
	for _, q := range t.goals() {
		found(q, Goal)
	}
	waiting := make([]int32, len(t.Rules)) // for how many of its targets each rule waits
	for i, r := range t.Rules {
		waiting[i] = int32(len(r.To))
		if len(r.To) == 0 {
			found(r.From, i)
		}
	}
	into := t.rulesInto()
	for i := 0; i < len(queue); i++ {
		for _, rule := range into.of(queue[i]) {
			waiting[rule]--
			if waiting[rule] == 0 {
				found(t.Rules[rule].From, int(rule))
			}
		}
	}
	return exits
}

func (t Table) goals() []int {
	if t.Kind != nf.Lasso {
		return t.Accept
	}
	next := t.Successors()
	component := graph.Components(next)
	return slices.DeleteFunc(slices.Clone(t.Accept), func(q int) bool {
		return !slices.ContainsFunc(next[q], func(r int) bool { return component[r] == component[q] })
	})
}

// Productive reports for each state whether anything is accepted from it.
func (t Table) Productive() []bool {
	productive := make([]bool, t.States)
	for q, exit := range t.Exits() {
		productive[q] = exit != Unproductive
	}
	return productive
}

// Useful reports for each state whether some accepting run visits it.
func (t Table) Useful() []bool {
	productive := t.Productive()
	useful := make([]bool, t.States)
	var queue []int
	reach := func(states []int) {
		for _, q := range states {
			if productive[q] && !useful[q] {
				useful[q] = true
				queue = append(queue, q)
			}
		}
	}
	reach(t.Start)
	from := t.rulesFrom()
	for i := 0; i < len(queue); i++ {
		for _, rule := range from.of(queue[i]) {
			if to := t.Rules[rule].To; All(to, productive) {
				reach(to)
			}
		}
	}
	return useful
}

// All reports whether all these states are marked.
func All(states []int, marked []bool) bool {
	for _, q := range states {
		if !marked[q] {
			return false
		}
	}
	return true
}
