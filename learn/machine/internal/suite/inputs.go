package suite

import (
	"slices"

	"github.com/barsat/barsat/learn/machine/internal/hypothesis"
	"github.com/barsat/barsat/learn/machine/internal/tree"
)

// fitting returns the values that may be an argument of an input.
func (w *walk) fitting(values []tree.Value, input, argument int) []tree.Value {
	return slices.DeleteFunc(slices.Clone(values), func(v tree.Value) bool { return !w.fits(v, input, argument) })
}

func (w *walk) fits(v tree.Value, input, argument int) bool {
	return w.sorts[v] == AnySort || w.sorts[v] == w.Sorts[input][argument]
}

// valuesBelow returns the first values: the constants, and then those of the walk.
func valuesBelow(count int) []tree.Value {
	values := make([]tree.Value, count)
	for v := range values {
		values[v] = tree.Value(v)
	}
	return values
}

// newValues returns an input with a new value for each argument.
func (w *walk) newValues(input int) tree.Action {
	return tree.Action{Name: input, Values: slices.Repeat([]tree.Value{tree.None}, len(w.Sorts[input]))}
}

// inputFor returns an input that meets a line's guard, and has no other equality.
func (w *walk) inputFor(line hypothesis.Line) tree.Action {
	input := w.newValues(line.Trace.In.Name)
	for i, t := range line.Arguments {
		input.Values[i] = w.count() + tree.Value(i)
		input.Values[i] = w.machine.Value(t, w.config, input.Values, tree.None)
	}
	return input
}

// admitted returns an input with new values, but for any that it needs in order to have
// an effect, such as the token of a session. Each new value is None.
func (w *walk) admitted(name int) tree.Action {
	input := w.newValues(name)
	if w.ended() {
		return input
	}
	lines := w.machine.Locations[w.config.Location].Lines[name]
	if len(lines) == 1 || !w.idles(w.normal(input)) {
		return input
	}
	for _, line := range slices.Backward(lines[:len(lines)-1]) {
		guarded := w.inputFor(line).Map(func(v tree.Value) tree.Value {
			if v >= w.count() {
				return tree.None
			}
			return v
		})
		if slices.Contains(guarded.Values, tree.None) || w.movesAndKeeps(guarded) {
			return guarded
		}
	}
	return input
}

// idles reports whether an input in normal form changes nothing.
func (w *walk) idles(input tree.Action) bool {
	_, next := w.machine.Step(w.config, input, w.count())
	return next.Equal(w.config)
}

// movesAndKeeps reports whether an input leads to another location that holds all its values.
func (w *walk) movesAndKeeps(input tree.Action) bool {
	_, next := w.machine.Step(w.config, input, w.count())
	dropped := func(v tree.Value) bool { return !slices.Contains(next.Values, v) }
	return next.Location != w.config.Location && !slices.ContainsFunc(input.Values, dropped)
}

// withValues gives each new argument of an input the next of some values that fits it.
func (w *walk) withValues(input tree.Action, values []tree.Value) tree.Action {
	for argument, old := range input.Values {
		i := slices.IndexFunc(values, func(v tree.Value) bool { return w.fits(v, input.Name, argument) })
		if old == tree.None && i >= 0 {
			input.Values[argument] = values[i]
			values = slices.Delete(slices.Clone(values), i, i+1)
		}
	}
	return input
}

// probe asks for some values with an input, and reports whether any fits it.
func (w *walk) probe(name int, values []tree.Value) bool {
	asks := func(v tree.Value) bool { return slices.Contains(values, v) }
	for _, form := range [...]tree.Action{w.admitted(name), w.newValues(name)} {
		input := w.withValues(form, values)
		if slices.ContainsFunc(input.Values, asks) {
			w.send(input)
			return true
		}
	}
	return false
}
