package learn

import (
	"context"
	"slices"

	"github.com/barsat/barsat/automata"
	"github.com/barsat/barsat/internal/numbered/table"
	"github.com/barsat/barsat/nf"
)

// A hypothesis has to accept just one renaming of each input. With k names, one
// that accepts them all can be k! times as large, and as slow to learn. So the
// assistant names binders by a rule, and asks the learner to be right only
// where that rule can lead:
//
// A binder takes the first name, or a name that comes right after a live one.
//
// [nf.Fit] keeps to the rule, as all names before the one it takes are live.

// A nameCycle holds the names that can be bound, in the order of [nf.Fit]. The
// first comes again after the last.
type nameCycle struct {
	names  []string
	paired int // how many of them, at the start, have a plain letter too
}

func newNameCycle(a nf.Alphabet) nameCycle {
	names, paired := a.Bindable()
	return nameCycle{names, paired}
}

// rename is step 1 for a word that fits. It goes back to the first name only
// when it must. Values that die in the order of their birth, or in the reverse
// order, then always hold neighbours in the cycle: k² namings, and not k!.
func (c nameCycle) rename(x nf.Input) nf.Input {
	const outside = -1
	b := nf.Bind(x)
	index := slices.Repeat([]int{outside}, b.Len()) // of each entity's name, in the cycle
	live := make([]bool, len(c.names))
	for _, name := range x.Free() {
		if i := slices.Index(c.names, name); i >= 0 {
			live[i] = true
		}
	}
	names := make([]string, x.Len())
	for p, l := range x.All() {
		e := b.Entity(p)
		usedLater := b.NextUse(p) >= 0
		switch {
		case l.Bar && usedLater:
			index[e] = afterLive(live[:c.paired])
		case l.Bar:
			index[e] = afterLive(live)
		case b.First(e) == p: // a free name, which stays
			index[e] = slices.Index(c.names, l.Name)
		}
		names[p] = l.Name
		if index[e] != outside {
			names[p] = c.names[index[e]]
			live[index[e]] = usedLater
		}
	}
	return x.Rename(func(p int) string { return names[p] })
}

// afterLive returns the first name that is not live and follows a live one, or else 0.
func afterLive(live []bool) int {
	for i := 1; i < len(live); i++ {
		if live[i-1] && !live[i] {
			return i
		}
	}
	return 0
}

// rotations returns x, and x with its bound names moved along the cycle by each
// number of steps.
func (c nameCycle) rotations(x nf.Input) []nf.Input {
	names := slices.DeleteFunc(slices.Clone(c.names[:c.paired]), constants(x.Free()).has)
	all := []nf.Input{x}
	for steps := 1; steps < len(names); steps++ {
		all = append(all, x.Rename(func(p int) string {
			if i := slices.Index(names, x.At(p).Name); i >= 0 {
				return names[(i+steps)%len(names)]
			}
			return x.At(p).Name
		}))
	}
	return all
}

// prune returns h, trimmed, without the rules that step 1 never takes: those
// that bind a name although the one before it is not live.
//
// A counterexample for the pruned hypothesis is one for the learner's too. What
// the first accepts, so does the second, and they agree on what step 1 returns.
func (c nameCycle) prune(ctx context.Context, h *automata.Automaton) (*automata.Automaton, error) {
	for ctx.Err() == nil {
		h = h.Trim()
		t := h.Table()
		previousLive := c.previousLive(h)
		t.Rules = slices.DeleteFunc(slices.Clone(t.Rules), func(r automata.Rule) bool {
			live := previousLive[r.Label]
			return live != nil && !anyMarked(r.To, live)
		})
		if len(t.Rules) == len(h.Table().Rules) {
			return h, nil
		}
		pruned, err := withTable(h, t)
		if err != nil {
			return nil, err
		}
		h = pruned
	}
	return nil, ctx.Err()
}

// previousLive gives, for each label that binds a name other than the first, the
// states in which the name before it is live. For other labels it gives nil.
func (c nameCycle) previousLive(h *automata.Automaton) [][]bool {
	liveness := table.Table(h.Table()).Liveness(h.Labels())
	byLabel := make([][]bool, len(h.Labels()))
	for i := 1; i < len(c.names); i++ {
		live := liveness.Live(c.names[i-1])
		for label, l := range h.Labels() {
			if l.Bar && l.Name == c.names[i] {
				byLabel[label] = live
			}
		}
	}
	return byLabel
}
