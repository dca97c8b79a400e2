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
func (a *Answer) record(ctx context.Context, s machine.Subject, p *ra.Pattern) error {
	var err error
	if a.Recording, err = driver.Play(ctx, s, spell(s, a.Violation, p)); err != nil {
		return err
	}
	a.Confirmed = p.OccursIn(a.Recording.Trace())
	return nil
}

// spell gives the values that a trace sends first the spelling of their sorts. The system's
// constants stay, and so do the pattern's literals: values for which no other will do.
func spell(s machine.Subject, trace ra.Trace, p *ra.Pattern) ra.Trace {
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
			if renamed := rename(trace, map[string]string{value: spelled}); p.OccursIn(renamed) {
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
func withPlainNames(trace ra.Trace, p *ra.Pattern, constants []string) ra.Trace {
	var values []string
	for _, step := range trace {
		values = slices.Concat(values, step.Input.Values, step.Output.Values)
	}
	kept := append(slices.Clone(constants), ra.Empty)
	names := map[string]string{}
	nextName, stop := iter.Pull(spare.Names(func(name string) bool { return slices.Contains(kept, name) }))
	defer stop()
	for _, value := range values {
		if _, named := names[value]; !named && !slices.Contains(kept, value) {
			names[value], _ = nextName()
		}
	}
	if renamed := rename(trace, names); p.OccursIn(renamed) {
		return renamed
	}
	return trace
}

// newValue returns the first value of a sort that is no constant, and is not in a trace.
func newValue(s machine.Subject, sort string, trace ra.Trace) string {
	taken := slices.Clone(s.Constants)
	for _, step := range trace {
		taken = slices.Concat(taken, step.Input.Values, step.Output.Values)
	}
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
