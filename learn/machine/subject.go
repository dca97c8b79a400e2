package machine

import (
	"context"

	"github.com/barsat/barsat/automata/ra"
)

// A System is one running copy of what is learned or tested. If it is an
// [io.Closer] too, it is closed at the end.
type System interface {
	// Reset puts the system in its initial state. It comes before the first step too.
	Reset(ctx context.Context) error
	// Step returns the output for an input. A value in it that is no constant,
	// and has not occurred since the reset, is fresh: the system made it.
	// The output [Silence] says that the system will answer nothing more, unless
	// its subject always answers.
	Step(ctx context.Context, input ra.Action) (ra.Action, error)
}

// Silence names the output of a mock whose model says nothing.
const Silence = "..."

// A Subject describes a system, and starts copies of it.
type Subject struct {
	// Name is any text that names the system. A journal records it.
	Name string
	// Inputs are the actions to try. Values of different sorts are kept apart.
	Inputs []ra.Input
	// Constants are values with a meaning of their own. They are tried in every argument.
	Constants []string
	// Start returns the copy for a job. Jobs count from 0, and run side by side.
	Start func(ctx context.Context, job int) (System, error)
	// Spell returns the n-th value of a sort, from 1, and another for each n. If it
	// is nil, that is the name of the sort and n, as in key1.
	Spell func(sort string, n int) string
	// SortOf returns the sort of a fresh value, which the system made. If it is nil,
	// such a value is tried in every argument.
	SortOf func(madeUp string) string
	// MaxValues has, for some sorts, the most values of that sort that a location
	// holds. Past it the model ends, as at [Options.MaxNames].
	MaxValues map[string]int
	// AlwaysAnswers says that an output named as [Silence] is one like any other. A
	// learned model still ends where the system gives no other for ever.
	AlwaysAnswers bool
}
