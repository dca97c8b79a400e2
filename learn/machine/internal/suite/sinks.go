package suite

import (
	"slices"

	"github.com/barsat/barsat/learn/machine/internal/hypothesis"
	"github.com/barsat/barsat/learn/machine/internal/tree"
)

// sinks follows each step into a sink by what would be answered if the system were
// still alive. A location passes for a sink until just the right steps are tried in it.
func (r *Round) sinks(yield func(*walk) bool) {
	if !slices.ContainsFunc(r.facts, func(f facts) bool { return f.sink }) {
		return
	}
	entries := slices.DeleteFunc(r.firstSteps(), func(w *walk) bool {
		return w.ended() || !w.stuck() || r.facts[w.from.Location].sink
	})
	for _, w := range entries {
		// The step may have been ignored, or have stood for the route's first.
		if !yield(w.resumed(w.from, 0)) || !yield(w.resumed(w.from, 1)) {
			return
		}
	}
	// It may take one more step to get a reply, or to get back on the way.
	for _, w := range slices.DeleteFunc(entries, (*walk).shut) {
		for name := range r.Inputs {
			for _, input := range w.firstPatterns(name, maxPairedPatterns) {
				if !yield(w.then(input).resumed(w.from, 0)) {
					return
				}
			}
		}
	}
}

// resumed returns the walk with a route onward from where it was, less the route's first steps.
func (w *walk) resumed(was hypothesis.Config, skipped int) *walk {
	test := w.clone()
	route := w.routeFrom(was.Location)
	bound := map[tree.Value]tree.Value{}
	bind(bound, w.machine.Locations[was.Location].Registers, was.Values)
	test.replay(route[min(skipped, len(route)):], bound)
	return test
}

// routeFrom returns steps from a location along access traces, as far as they go, and then an
// identifier whose last output the walk's sink does not give.
func (w *walk) routeFrom(start int) []tree.Step {
	leadsBack := func(e exit) bool {
		return e.effect != moves || e.Trace != w.machine.Locations[e.Target].Access
	}
	endsAsSink := func(end *tree.Node) bool {
		return slices.ContainsFunc(w.here().exits, func(e exit) bool {
			return e.Trace.In.Name == end.In.Name && e.Trace.Out.Name == end.Out.Name
		})
	}
	for location := start; ; {
		onward := slices.DeleteFunc(slices.Clone(w.facts[location].exits), leadsBack)
		if len(onward) > 0 {
			location = pick(w.random, onward...).Target
			continue
		}
		end := w.machine.Locations[location].Access
		if telling := slices.DeleteFunc(slices.Clone(w.identifiersOf(location)), endsAsSink); len(telling) > 0 {
			end = pick(w.random, telling...)
		}
		return end.Suffix(w.machine.Locations[start].Access)
	}
}
