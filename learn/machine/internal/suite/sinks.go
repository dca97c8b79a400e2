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
	yield = r.withinEffort(yield)
	for _, w := range append(r.firstLines(), r.firstGuesses()...) {
		if w.ended() || !w.stuck() || r.facts[w.from.Location].sink {
			continue
		}
		for _, test := range append(w.resumed(), w.recovered()...) {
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

// routeFrom returns steps from a location along access traces, as far as they go, and an identifier.
func (r *Round) routeFrom(start int) []tree.Step {
	leadsBack := func(e exit) bool {
		return e.effect != moves || e.Trace != r.machine.Locations[e.Target].Access
	}
	for location := start; ; {
		onward := slices.DeleteFunc(slices.Clone(r.facts[location].exits), leadsBack)
		if len(onward) > 0 {
			location = pick(r.random, onward...).Target
			continue
		}
		end := r.machine.Locations[location].Access
		if identifiers := r.identifiersOf(location); len(identifiers) > 0 {
			end = pick(r.random, identifiers...)
		}
		return end.Suffix(r.machine.Locations[start].Access)
	}
}

// recovered returns the walk with each identifier of where its last step left, at once
// and after each input. A closed sink is spared them.
func (w *walk) recovered() []*walk {
	if w.shut() {
		return nil
	}
	ways := []*walk{w}
	for name := range w.Inputs {
		ways = append(ways, w.then(w.firstPatterns(name, 1)[0]))
	}
	var walks []*walk
	for _, way := range ways {
		for _, end := range w.identifiersOf(w.from.Location) {
			test := way.clone()
			test.identify(w.from, end)
			walks = append(walks, test)
		}
	}
	return walks
}
