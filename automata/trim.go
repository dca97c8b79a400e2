package automata

import (
	"github.com/barsat/barsat/internal/table"
	"github.com/barsat/barsat/nf"
)

// Trim returns a without the states that no accepting run visits. The others
// keep their names and their order. If a accepts nothing, one initial state stays.
func (a *Automaton) Trim() *Automaton {
	useful := a.Useful()
	t := Table{Kind: a.Kind()}
	b := &Automaton{names: a.names, label: a.label}
	b.names.States = []string{}
	number := make([]int, a.States())
	for q, ok := range useful {
		if ok {
			number[q], t.States = t.States, t.States+1
			b.names.States = append(b.names.States, a.StateName(q))
		}
	}
	if t.States == a.States() {
		return a
	}
	keep := func(states []int) (kept []int) {
		for _, q := range states {
			if useful[q] {
				kept = append(kept, number[q])
			}
		}
		return kept
	}
	t.Start, t.Accept = keep(a.table.Start), keep(a.table.Accept)
	for _, r := range a.table.Rules {
		if to := keep(r.To); useful[r.From] && len(to) == len(r.To) {
			t.Rules = append(t.Rules, Rule{From: number[r.From], Label: r.Label, To: to})
		}
	}
	if t.States == 0 && a.Kind() != nf.Tree {
		t.States, t.Start, b.names.States = 1, []int{0}, []string{a.StateName(a.table.Start[0])}
	}
	b.setTable(t)
	return b
}

// Useful reports for each state whether some accepting run visits it.
func (a *Automaton) Useful() []bool { return table.Table(a.table).Useful() }
