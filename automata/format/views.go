package format

import (
	"cmp"
	"iter"
	"slices"

	"github.com/barsat/barsat/automata"
	"github.com/barsat/barsat/nf"
)

// Views of an automaton that several writers need.

// each returns what convert makes of each item.
func each[T, U any](items []T, convert func(T) U) []U {
	converted := make([]U, len(items))
	for i, item := range items {
		converted[i] = convert(item)
	}
	return converted
}

// pick returns the items with these numbers.
func pick[T any](items []T, numbers []int) []T {
	return each(numbers, func(i int) T { return items[i] })
}

// asSet reports, for each number below n, whether it is among the members.
func asSet(n int, members []int) []bool {
	set := make([]bool, n)
	for _, i := range members {
		set[i] = true
	}
	return set
}

func stateNames(a *automata.Automaton) []string {
	names := make([]string, a.States())
	for q := range names {
		names[q] = a.StateName(q)
	}
	return names
}

// finalStates returns the final states as files know them: a tree automaton holds
// them as Start.
func finalStates(a *automata.Automaton) []int {
	if a.Kind() == nf.Tree {
		return a.Table().Start
	}
	return a.Table().Accept
}

// hasIsolatedState reports whether some state is neither initial nor in a rule.
// Without a list of all states, it would be lost or, if final, taken for a typo.
func hasIsolatedState(a *automata.Automaton) bool {
	named := make([]bool, a.States())
	if a.Kind() != nf.Tree {
		named = asSet(a.States(), a.Table().Start)
	}
	for _, r := range a.Table().Rules {
		named[r.From] = true
		for _, q := range r.To {
			named[q] = true
		}
	}
	return slices.Contains(named, false)
}

// parallelRules yields the transitions from q, grouped by their target.
func parallelRules(a *automata.Automaton, q int) iter.Seq[[]automata.Rule] {
	return func(yield func([]automata.Rule) bool) {
		rules := slices.Clone(a.Rules(q))
		slices.SortFunc(rules, func(r, s automata.Rule) int { return cmp.Or(r.To[0]-s.To[0], r.Label-s.Label) })
		for len(rules) > 0 {
			n := 1
			for n < len(rules) && rules[n].To[0] == rules[0].To[0] {
				n++
			}
			if !yield(rules[:n]) {
				return
			}
			rules = rules[n:]
		}
	}
}

// withOneInitialState returns a word or Büchi automaton with the language of a. If a has
// several initial states, a new state named start has all their transitions.
func withOneInitialState(a *automata.Automaton) (*automata.Automaton, error) {
	t := a.Table()
	if len(t.Start) == 1 {
		return a, nil
	}
	start := t.States
	t.Rules = slices.Clip(t.Rules)
	for _, q := range t.Start {
		for _, r := range a.Rules(q) {
			t.Rules = append(t.Rules, automata.Rule{From: start, Label: r.Label, To: r.To})
		}
	}
	if slices.ContainsFunc(t.Start, a.Accepting) {
		t.Accept = append(slices.Clip(t.Accept), start)
	}
	t.States++
	t.Start = []int{start}
	names := stateNames(a)
	names = append(names, nameOutside("start", names))
	return automata.New(t, automata.Names{Labels: a.Labels(), Alphabet: a.Alphabet(), States: names})
}
