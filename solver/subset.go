package solver

import (
	"context"
	"fmt"

	"github.com/barsat/barsat/automata"
	"github.com/barsat/barsat/internal/closure"
	"github.com/barsat/barsat/internal/quota"
	"github.com/barsat/barsat/nf"
	"github.com/barsat/barsat/solver/internal/inclusion"
)

// A Difference is an input that is in the language of only one of two automata.
type Difference struct {
	// Input is accepted literally by the automaton whose language has it.
	Input nf.Input
	// InFirst says whether that automaton is the first.
	InFirst bool
}

// Subset returns an input that is in the language of a and not in that of b, or
// nil if there is none. For words it is a shortest one.
//
// The languages are the bar languages or, if o.Semantics is Literal, the literal
// ones; the alphabets may differ. Past o.MaxStates the error is an [*nf.LimitError].
func Subset(ctx context.Context, a, b *automata.Automaton, o Options) (*Difference, error) {
	return compare(ctx, a, b, o, false)
}

// Equiv is like [Subset] in both directions at once. For words, no input that is
// shorter than the result tells the languages apart.
func Equiv(ctx context.Context, a, b *automata.Automaton, o Options) (*Difference, error) {
	return compare(ctx, a, b, o, true)
}

func compare(ctx context.Context, a, b *automata.Automaton, o Options, both bool) (*Difference, error) {
	v := closure.NewVocabulary()
	switch {
	case a.Kind() != b.Kind():
		return nil, fmt.Errorf("cannot compare a %v automaton with a %v automaton", a.Kind(), b.Kind())
	case o.Semantics == Bar:
		v.TrackBound(a.Labels())
		v.TrackBound(b.Labels())
	case o.Semantics == Local || o.Semantics == Global:
		return nil, fmt.Errorf("cannot compare languages under %v semantics: use bar, whose yes holds for data languages too", o.Semantics)
	case o.Semantics != Literal:
		return nil, fmt.Errorf("%v is no semantics", o.Semantics)
	}
	meter := quota.New(ctx, o.MaxStates)
	var machines [2]*closure.Machine
	for i, h := range [...]*automata.Automaton{a, b} {
		var err error
		if machines[i], err = closure.Compile(h, h.Table().Start, v, meter); err != nil {
			return nil, quota.Explain(err, "the search had not begun")
		}
	}
	w, err := inclusion.Decide(ctx, machines[0], machines[1], inclusion.Options{Both: both, MaxStates: o.MaxStates})
	if w == nil {
		return nil, err
	}
	if w.Side == 1 {
		a, b = b, a
	}
	if err := checkDifference(ctx, a, b, w.Input, o); err != nil {
		return nil, err
	}
	return &Difference{w.Input, w.Side == 0}, nil
}

// checkDifference confirms a counterexample by code that the search does not share.
func checkDifference(ctx context.Context, inside, outside *automata.Automaton, x nf.Input, o Options) error {
	in, err := inside.Accepts(ctx, x)
	if err != nil {
		return err
	}
	also, err := New(outside, o).Accepts(ctx, x)
	if err == nil && (!in || also) {
		return fmt.Errorf("a bug in barsat: %v is no counterexample", x)
	}
	return err
}
