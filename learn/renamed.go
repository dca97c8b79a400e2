package learn

import (
	"slices"

	"github.com/barsat/barsat/automata"
	"github.com/barsat/barsat/internal/numbered/table"
	"github.com/barsat/barsat/nf"
)

// renamedOnce returns an automaton for the words or lassos of h in which one binder has been
// renamed from a to b, or from b to a. At a binder after which the other name is not live, it
// may read that name, and goes on in a copy of h with the two exchanged. So it has twice the
// states of h, where the closure can have k! times as many.
func renamedOnce(h *automata.Automaton, a, b string) (*automata.Automaton, error) {
	original, copied := h.Table(), h.States() // where the states of the copy start
	t := automata.Table{Kind: h.Kind(), States: 2 * h.States(), Start: original.Start, Rules: slices.Clone(original.Rules)}
	for _, q := range original.Accept {
		t.Accept = append(t.Accept, copied+q)
	}
	liveness := table.Table(original).Liveness(h.Labels())
	otherIsLive := map[string][]bool{a: liveness.Live(b), b: liveness.Live(a)}
	exchanged := exchangeNames(h.Labels(), a, b)
	for _, r := range original.Rules {
		label, l := exchanged[r.Label], h.Labels()[r.Label]
		if label < 0 {
			continue
		}
		to := []int{copied + r.To[0]}
		t.Rules = append(t.Rules, automata.Rule{From: copied + r.From, Label: label, To: to})
		if live := otherIsLive[l.Name]; l.Bar && live != nil && !live[r.To[0]] {
			t.Rules = append(t.Rules, automata.Rule{From: r.From, Label: label, To: to})
		}
	}
	return withTable(h, t)
}

// exchangeNames returns for each label the one with a for b and b for a, or -1 if there is none.
func exchangeNames(labels []nf.Label, a, b string) []int {
	exchanged := make([]int, len(labels))
	for i, l := range labels {
		switch l.Name {
		case a:
			l.Name = b
		case b:
			l.Name = a
		}
		exchanged[i] = slices.Index(labels, l)
	}
	return exchanged
}
