package automata

import (
	"github.com/barsat/barsat/internal/numbered/table"
	"github.com/barsat/barsat/nf"
)

// Trim returns a without the states that no accepting run visits. The others
// keep their names and their order. If a accepts nothing, one initial state stays.
func (a *Automaton) Trim() *Automaton {
	useful := a.Useful()
	kept := table.Marked(useful)
	if len(kept) == a.States() {
		return a
	}
	number := make([]int, a.States())
	for i, q := range kept {
		number[q] = i
	}
	renumber := func(states []int) (numbers []int) {
		for _, q := range states {
			if useful[q] {
				numbers = append(numbers, number[q])
			}
		}
		return numbers
	}
	t := Table{Kind: a.Kind(), Start: renumber(a.table.Start), Accept: renumber(a.table.Accept)}
	for _, r := range a.table.Rules {
		if useful[r.From] && table.All(r.To, useful) {
			t.Rules = append(t.Rules, Rule{From: number[r.From], Label: r.Label, To: renumber(r.To)})
		}
	}
	if len(kept) == 0 && a.Kind() != nf.Tree {
		kept = a.table.Start[:1]
		t.Start = []int{0}
	}
	t.States = len(kept)
	b := &Automaton{names: a.names, label: a.label}
	b.names.States = make([]string, len(kept))
	for i, q := range kept {
		b.names.States[i] = a.StateName(q)
	}
	b.setTable(t)
	return b
}

// Useful reports for each state whether some accepting run visits it.
func (a *Automaton) Useful() []bool { return table.Table(a.table).Useful() }
