package findings

import (
	"context"
	"slices"

	"github.com/barsat/barsat/automata/ra"
	"github.com/barsat/barsat/trace"
)

// maxRetraced is the longest trace that is kept whole, in some megabytes.
const maxRetraced = 10_000

// Retrace returns what [OfLogs] does for each group of faults of a model, but with the whole
// trace of its first fault, which a report can then mark. A monitor forgets all but the last
// steps, so this reads the logs again, from a new reader. A finding keeps only those steps if
// its trace is very long, or is no longer there.
func Retrace(ctx context.Context, model *ra.Automaton, groups []trace.Group, logs *trace.Reader) []Finding {
	list := make([]Finding, len(groups))
	wanted := map[string][]int{} // the groups, by the key of their first trace
	for i, g := range groups {
		list[i] = ofGroup(g)
		wanted[g.Trace] = append(wanted[g.Trace], i)
	}
	steps, left := map[string]ra.Trace{}, len(groups)
	for e, err := range logs.Events(ctx) {
		if left == 0 {
			break
		}
		if e.End {
			delete(steps, e.Trace)
		}
		if err != nil || e.End || wanted[e.Trace] == nil || len(steps[e.Trace]) == maxRetraced {
			continue // the monitor has reported any error
		}
		if model.Kind() == ra.Acceptor {
			e.Step.Output = nil
		}
		whole := steps[e.Trace]
		whole = append(whole, e.Step)
		for _, i := range wanted[e.Trace] {
			if g := groups[i]; list[i].midway && g.File == e.File && g.Line == e.Line && failsAtItsEnd(ctx, model, whole, g.End) {
				list[i].Trace = slices.Clone(whole)
				list[i].midway = false
				left--
			}
		}
		// An action that the model lacks is the last of a trace, unless the monitor skipped it.
		if _, known := model.Input(e.Step.Input); known {
			steps[e.Trace] = whole
		}
	}
	return list
}

// failsAtItsEnd reports whether a model refuses just the last step of a trace or, for a trace
// that ends too early, takes them all. One line of a log may have many steps.
func failsAtItsEnd(ctx context.Context, model *ra.Automaton, steps ra.Trace, endsEarly bool) bool {
	taken := len(steps) - 1
	if endsEarly {
		taken = len(steps)
	}
	run, err := model.Run(ctx, steps, 0)
	return err == nil && run.Verdict == ra.Rejected && len(run.Lines) == taken
}
