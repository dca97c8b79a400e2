package blackbox

import (
	"cmp"
	"context"
	"iter"
	"slices"
	"strconv"

	"github.com/barsat/barsat/automata/ra"
	"github.com/barsat/barsat/internal/numbered/spare"
	"github.com/barsat/barsat/learn/driver"
	"github.com/barsat/barsat/learn/machine"
)

// record plays the violation on a newly started system, past every cache.
func (a *Answer) record(ctx context.Context, s machine.Subject, rule forbidden) error {
	recording, err := driver.Play(ctx, s, rule.spell(ctx, s, a.Violation))
	if err != nil {
		return cmp.Or(ctx.Err(), err) // a system that is cut off is not at fault
	}
	if a.Confirmed, err = rule.occursIn(ctx, recording.Trace()); err != nil {
		return err
	}
	a.Recording = recording
	return nil
}

// spell writes each value that first occurs in an input as the system expects a value of that
// sort. The system's constants stay, and so do the literals that the pattern needs.
func (f forbidden) spell(ctx context.Context, s machine.Subject, trace ra.Trace) ra.Trace {
	met := slices.Clone(s.Constants)
	for i := range trace {
		input := trace[i].Input
		declared := slices.IndexFunc(s.Inputs, func(in ra.Input) bool { return in.Name == input.Name && len(in.Sorts) == len(input.Values) })
		for j, sort := range s.Inputs[declared].Sorts {
			value := trace[i].Input.Values[j]
			if slices.Contains(met, value) {
				continue
			}
			spelled := newValue(s, sort, trace)
			if renamed, ok := f.tryRenaming(ctx, trace, map[string]string{value: spelled}); ok {
				trace = renamed
				value = spelled
			}
			met = append(met, value)
		}
		met = append(met, trace[i].Output.Values...)
	}
	return trace
}

// withPlainNames names the values of a violation a, b and so on, as a search of a model does.
// The system's constants stay, and all values do if the pattern needs a literal among them.
func (f forbidden) withPlainNames(ctx context.Context, trace ra.Trace, constants []string) ra.Trace {
	kept := append(slices.Clone(constants), ra.Empty)
	names := map[string]string{}
	nextName, stop := iter.Pull(spare.Names(func(name string) bool { return slices.Contains(kept, name) }))
	defer stop()
	for _, value := range valuesOf(trace) {
		if _, named := names[value]; !named && !slices.Contains(kept, value) {
			names[value], _ = nextName()
		}
	}
	if renamed, ok := f.tryRenaming(ctx, trace, names); ok {
		return renamed
	}
	return trace
}

// newValue returns the first value of a sort that is no constant, and is not in a trace.
func newValue(s machine.Subject, sort string, trace ra.Trace) string {
	taken := slices.Concat(s.Constants, valuesOf(trace))
	var value string
	for n := 1; n <= len(taken)+1; n++ {
		value = cmp.Or(sort, "v") + strconv.Itoa(n)
		if s.Spell != nil {
			value = s.Spell(sort, n)
		}
		if !slices.Contains(taken, value) {
			break
		}
	}
	return value
}

func valuesOf(trace ra.Trace) []string {
	var values []string
	for _, step := range trace {
		values = append(values, step.Input.Values...)
		values = append(values, step.Output.Values...)
	}
	return values
}

// tryRenaming renames the values of a violation, and reports whether it is known to be one still.
func (f forbidden) tryRenaming(ctx context.Context, trace ra.Trace, names map[string]string) (ra.Trace, bool) {
	renamed := rename(trace, names)
	occurs, err := f.occursIn(ctx, renamed)
	return renamed, err == nil && occurs
}

func rename(trace ra.Trace, names map[string]string) ra.Trace {
	inAction := func(a ra.Action) ra.Action {
		a.Values = slices.Clone(a.Values)
		for i, value := range a.Values {
			a.Values[i] = cmp.Or(names[value], value)
		}
		return a
	}
	renamed := make(ra.Trace, len(trace))
	for i, step := range trace {
		renamed[i] = ra.Step{Input: inAction(step.Input), Output: new(inAction(*step.Output))}
	}
	return renamed
}
