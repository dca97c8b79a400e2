// Package mat is what a learner of ordinary automata sees: Angluin's minimally
// adequate teacher, over labels that are small integers. A learner written
// against it knows nothing of names or binders, and package learn makes it
// learn bar languages.
package mat

import (
	"context"
	"errors"

	"github.com/barsat/barsat/automata"
	"github.com/barsat/barsat/nf"
)

// A Term is a word, a lasso, or a tree in preorder.
type Term struct {
	Labels []int
	Stem   int // for a lasso, how many of the labels come before the loop
}

// A Task is a regular language to learn.
type Task struct {
	Kind nf.Kind
	// Arity has an entry for each label: for trees its number of children, and
	// otherwise 0. There may be no labels.
	Arity []int
	// Member says of each term whether it is in the language. The terms of one
	// call may be answered in parallel, so a learner asks together all that it
	// knows it needs. Member keeps no reference to the terms.
	Member func(ctx context.Context, terms []Term) ([]bool, error)
}

// A Learner is stepped by its caller: a hypothesis, a counterexample, a better
// hypothesis. After an error it must not be used again.
type Learner interface {
	// Hypothesis returns the present guess.
	Hypothesis(ctx context.Context) (automata.Table, error)
	// Refine takes a term on which the last hypothesis is wrong. The next one
	// is closer to the language, but may be wrong on that term still.
	Refine(ctx context.Context, counterexample Term) error
}

// A Grower is a learner that can take new labels without starting again.
type Grower interface {
	Learner
	// Grow appends labels with these arities to the task's.
	Grow(ctx context.Context, arity []int) error
}

// An Algorithm starts a learner, without asking any query. It fails if it
// cannot learn the task's kind.
type Algorithm func(Task) (Learner, error)

// ErrNoCounterexample is what a learner returns when the term given to Refine
// shows no fault in its hypothesis, or when answers contradict each other.
var ErrNoCounterexample = errors.New("the counterexample and the answers to membership queries do not agree")

// ErrBadTerm is the error, wrapped, for a term given to Refine that is not of the
// task's kind and labels.
var ErrBadTerm = errors.New("bad term")
