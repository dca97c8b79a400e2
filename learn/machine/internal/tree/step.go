// Package tree holds what a system has answered, as an observation tree: a
// prefix tree of traces.
//
// A trace is kept in normal form. The constants are the first values, and each
// other value is numbered by its first occurrence, so all renamings of a trace
// are one node. A value is old at a node if the node's trace has it, and else new.
package tree

import "slices"

// A Value is a constant, or a value of a trace.
type Value int32

// None is no value.
const None Value = -1

// An Action is an input or an output. Its name is a number.
type Action struct {
	Name   int
	Values []Value
}

// Names of outputs that no system gives.
const (
	// Silence is the output where a system says nothing. No step follows it.
	Silence = 0
	// Unknown is the output that a query expects when it expects none.
	Unknown = -1
)

// Equal reports whether two actions have the same name and values.
func (a Action) Equal(b Action) bool { return a.Name == b.Name && slices.Equal(a.Values, b.Values) }

// Map returns a with f applied to each value, from left to right.
func (a Action) Map(f func(Value) Value) Action {
	if len(a.Values) == 0 {
		return a
	}
	values := make([]Value, len(a.Values))
	for i, v := range a.Values {
		values[i] = f(v)
	}
	return Action{a.Name, values}
}

// Count returns the number of values of a trace that had count before a.
func (a Action) Count(count Value) Value {
	for _, v := range a.Values {
		count = max(count, v+1)
	}
	return count
}

// A Step is an input with its output.
type Step struct{ In, Out Action }

// Count returns the number of values of a trace that had count before s.
func (s Step) Count(count Value) Value { return s.Out.Count(s.In.Count(count)) }

// MapSteps returns the steps with f applied to each value.
func MapSteps(steps []Step, f func(Value) Value) []Step {
	mapped := make([]Step, len(steps))
	for i, s := range steps {
		mapped[i] = Step{s.In.Map(f), s.Out.Map(f)}
	}
	return mapped
}
