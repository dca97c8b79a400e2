package solver

import (
	"context"
	"errors"
	"fmt"

	"github.com/barsat/barsat/automata"
	"github.com/barsat/barsat/internal/limits/quota"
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
// The result depends on the names of states and labels, and not on their numbers.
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
	switch {
	case a == nil || b == nil:
		return nil, errors.New("an automaton to compare is nil")
	case a.Kind() != b.Kind():
		return nil, fmt.Errorf("cannot compare a %v automaton with a %v automaton", a.Kind(), b.Kind())
	case o.Semantics == Local || o.Semantics == Global:
		return nil, fmt.Errorf("cannot compare languages under %v semantics: use bar, whose yes holds for data languages too", o.Semantics)
	case o.Semantics != Bar && o.Semantics != Literal:
		return nil, fmt.Errorf("%v is no semantics", o.Semantics)
	}
	left, right, err := inclusion.Compile(a, b, o.Semantics == Literal, quota.New(ctx, o.MaxStates))
	if err != nil {
		return nil, quota.Explain(err, "the search had not begun")
	}
	sides := [2]*automata.Automaton{a, b}
	check := func(w inclusion.Witness) error {
		return checkDifference(ctx, sides[w.Side], sides[1-w.Side], w.Input, o)
	}
	w, err := inclusion.Decide(ctx, left, right, inclusion.Options{
		Both:      both,
		MaxStates: o.MaxStates,
		Confirm:   func(guess inclusion.Witness) bool { return check(guess) == nil },
	})
	if w == nil {
		return nil, err
	}
	if err := check(*w); err != nil {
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
