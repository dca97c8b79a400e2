package infer

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"github.com/barsat/barsat/automata"
	"github.com/barsat/barsat/internal/numbered/table"
	"github.com/barsat/barsat/internal/sat"
	"github.com/barsat/barsat/learn/infer/internal/labelled"
	"github.com/barsat/barsat/solver"
)

// maxFilled is the most transitions in a DFA whose missing ones are filled in.
const maxFilled = 1 << 21

// bounds holds the best DFA for a sample so far, and the best proof.
type bounds struct {
	SampleResult
	sample  *labelled.Sample
	options sat.Options
	observe func(SampleResult)
}

// prove records that no DFA has fewer than so many states.
func (b *bounds) prove(states int) {
	if states > b.LowerBound {
		b.LowerBound = states
		b.report()
	}
}

func (b *bounds) report() {
	if b.observe != nil {
		b.observe(b.SampleResult)
	}
}

// offer keeps a DFA that is right on the sample, if it is the smallest so far. In t, a
// missing transition rejects.
func (b *bounds) offer(ctx context.Context, t automata.Table) error {
	letters := b.sample.Alphabet.Len()
	if b.sample.Literal && t.States*letters <= maxFilled {
		t = withoutSink(t, letters)
	}
	dfa, err := b.sample.Automaton(t)
	if err != nil {
		return err
	}
	dfa = shrink(ctx, dfa)
	states := completeSize(dfa)
	switch {
	case b.Automaton != nil && states >= b.States:
		return nil
	case states < b.LowerBound:
		return &solver.CommandError{Command: cmp.Or(b.options.Command, "gini"), Err: fmt.Errorf("it wrongly denied that %d states are enough", states)}
	}
	b.Automaton = dfa
	b.States = states
	b.report()
	return nil
}

// withoutSink makes loops of the missing transitions, which no word takes, unless a state
// can serve as the sink.
func withoutSink(t automata.Table, letters int) automata.Table {
	if slices.Contains(table.Table(t).Productive(), false) {
		return t
	}
	present := make([]bool, t.States*letters)
	for _, r := range t.Rules {
		present[r.From*letters+r.Label] = true
	}
	for i, ok := range present {
		if !ok {
			t.Rules = append(t.Rules, automata.Rule{From: i / letters, Label: i % letters, To: []int{i / letters}})
		}
	}
	return t
}

// shrink minimises a DFA or, if time or memory is short, only drops its useless states.
func shrink(ctx context.Context, dfa *automata.Automaton) *automata.Automaton {
	minimal, err := dfa.Minimize(ctx, 0)
	if err != nil {
		return dfa.Trim()
	}
	return minimal
}

// completeSize counts the states of a trimmed DFA, and the sink if it needs one.
func completeSize(dfa *automata.Automaton) int {
	t := dfa.Table()
	if len(t.Accept) == 0 || len(t.Rules) == t.States*dfa.Alphabet().Len() {
		return t.States
	}
	return t.States + 1
}
