package ra

import (
	"cmp"
	"context"
	"errors"

	"github.com/barsat/barsat/internal/limits/quota"
)

// EquivOptions say what counts as a difference between two machines.
type EquivOptions struct {
	// MustSpeak makes it a difference that one machine says nothing where the other speaks.
	MustSpeak bool
	// MaxStates bounds the states of the search; by default, 5 million.
	MaxStates int
}

// A Difference is a trace on which two machines agree, and one more input on
// which they do not. Its values are a, b, c and so on, and constants.
type Difference struct {
	Trace         Trace // its outputs show where the fresh values come from
	Input         Action
	First, Second *Action // the two outputs; nil where a machine says nothing
}

// Equiv compares two machines wherever both say something, whatever their sorts. It returns nil if they
// agree, or else a shortest difference, which it has replayed on both. At a limit
// the error is an [*nf.LimitError], or that of the context.
func Equiv(ctx context.Context, first, second *Automaton, o EquivOptions) (*Difference, error) {
	r, err := equiv(ctx, first, second, o)
	if len(r.Differences) == 0 {
		return nil, err
	}
	return r.Differences[0], nil
}

// FirstDifference is [Diff] for only one difference, the shortest. It can be much quicker.
// Past maxStates, or 5 million if that is 0, the error is an [*nf.LimitError].
func FirstDifference(ctx context.Context, first, second *Automaton, maxStates int) (DiffResult, error) {
	return equiv(ctx, first, second, EquivOptions{MaxStates: maxStates})
}

func equiv(ctx context.Context, first, second *Automaton, o EquivOptions) (DiffResult, error) {
	if err := checkComparable(ctx, first, second); err != nil {
		return DiffResult{}, err
	}
	v := newVocabulary()
	a, b := v.add(first), v.add(second)
	compare := func(trust bool) (*comparison, error) {
		c := newComparison(quota.New(ctx, o.MaxStates), a, b)
		c.mustSpeak = o.MustSpeak
		c.symmetries.trust = trust
		c.start()
		return c, c.run(c.step)
	}
	c, err := compare(true)
	if err == nil && c.mistrusts() {
		c, err = compare(false)
	}
	if err != nil {
		return DiffResult{}, err
	}
	if c.goal == nil {
		return c.result(nil, nil)
	}
	return c.result([]edge{*c.goal}, nil)
}

func checkComparable(ctx context.Context, first, second *Automaton) error {
	if err := cmp.Or(first.checkNil(ctx), second.checkNil(ctx)); err != nil {
		return err
	}
	if first.Kind() != Machine || second.Kind() != Machine {
		return errors.New("only two machines can be compared: for acceptors the question is undecidable")
	}
	return nil
}
