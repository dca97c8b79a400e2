package findings

import (
	"context"
	"slices"

	"github.com/barsat/barsat/automata/ra"
	"github.com/barsat/barsat/trace"
)

// maxRetraced is the most steps that are kept of a trace, which then takes a few megabytes.
const maxRetraced = 10_000

// Retrace returns the findings of [OfLogs] with the whole trace of each fault, which a report
// can then mark in the picture of a model. A monitor remembers only a few steps of a trace, so
// this reads the logs again, from a new reader. A finding stays as it is if its trace has over
// 10,000 steps, or is no longer in the logs.
//
// The traces leave out earlier steps whose action the model lacks.
func Retrace(ctx context.Context, model *ra.Automaton, list []Finding, logs *trace.Reader) []Finding {
	list = slices.Clone(list)
	r := retracer{model: model, wanted: map[string][]*Finding{}, steps: map[string]ra.Trace{}}
	for i, f := range list {
		if f.excerpt {
			r.wanted[f.fault.Trace] = append(r.wanted[f.fault.Trace], &list[i])
			r.left++
		}
	}
	line := 0
	for e, err := range logs.Events(ctx) {
		if r.left == 0 && e.Line != line {
			break
		}
		line = e.Line
		switch {
		case err != nil: // the monitor has reported it
		case e.End:
			delete(r.steps, e.Trace)
		case r.wanted[e.Trace] != nil && len(r.steps[e.Trace]) < maxRetraced:
			r.read(ctx, e)
		}
	}
	return list
}

// A retracer collects the steps of the traces that have a fault. Its maps are by the keys of traces.
type retracer struct {
	model  *ra.Automaton
	wanted map[string][]*Finding
	steps  map[string]ra.Trace
	left   int // how many findings still have only an excerpt
}

func (r *retracer) read(ctx context.Context, e trace.Event) {
	if r.model.Kind() == ra.Acceptor {
		e.Step.Output = nil
	}
	steps := r.steps[e.Trace]
	steps = append(steps, e.Step)
	_, known := r.model.Input(e.Step.Input)
	if known {
		r.steps[e.Trace] = steps
	}
	for _, f := range r.wanted[e.Trace] {
		if f.fault.File != e.File || f.fault.Line != e.Line {
			continue
		}
		// A line may have many steps. The model tells which is at fault, and a broken rule gets them all.
		takesSteps := f.fault.Pattern != "" || f.excerpt && r.failsAtItsEnd(ctx, steps, f.fault.End)
		if !takesSteps {
			continue
		}
		if f.excerpt {
			f.excerpt = false
			r.left--
		}
		f.Trace = slices.Clip(steps)
		if !known {
			f.Trace = slices.Clone(steps) // the next step overwrites the last
		}
	}
}

// failsAtItsEnd reports whether the model refuses just the last step of a trace or, for a trace
// that ends too early, takes them all.
func (r *retracer) failsAtItsEnd(ctx context.Context, steps ra.Trace, endsEarly bool) bool {
	taken := len(steps) - 1
	if endsEarly {
		taken = len(steps)
	}
	run, err := r.model.Run(ctx, steps, 0)
	return err == nil && run.Verdict == ra.Rejected && len(run.Lines) == taken
}
