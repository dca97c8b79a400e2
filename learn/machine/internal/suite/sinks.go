package suite

import (
	"slices"

	"github.com/barsat/barsat/learn/machine/internal/tree"
)

// sinks follows each step into a sink by what would be answered if the system were
// still alive. A location passes for a sink until just the right steps are tried in it.
func (r *Round) sinks(yield func(*walk) bool) {
	if !slices.ContainsFunc(r.facts, func(f facts) bool { return f.sink }) {
		return
	}
	for _, w := range append(r.firstLines(), r.firstGuesses()...) {
		if w.ended() || !w.stuck() || r.facts[w.from.Location].sink {
			continue
		}
		for _, test := range w.resumed() {
			if !yield(test) {
				return
			}
		}
	}
}

// resumed returns the walk with a route onward from where its last step left: as if that
// step had been ignored, and as if it had stood for the route's first.
func (w *walk) resumed() []*walk {
	q := w.machine.Locations[w.from.Location]
	route := w.routeFrom(w.from.Location)
	var walks []*walk
	for skipped := range min(2, len(route)) {
		test := w.clone()
		bound := map[tree.Value]tree.Value{}
		bind(bound, q.Registers, w.from.Values)
		test.replay(route[skipped:], bound)
		walks = append(walks, test)
	}
	return walks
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
