package suite

import (
	"iter"
	"slices"

	"github.com/barsat/barsat/learn/machine/internal/hypothesis"
	"github.com/barsat/barsat/learn/machine/internal/tree"
)

// maxDetourRegisters keeps detours to the locations of a protocol. Those of a store
// have long traces, and other tests suit them better.
const maxDetourRegisters = 2

// A route is the steps from a location's access trace to a node below it.
type route struct {
	from int
	end  *tree.Node
}

// detours yields each line, followed by routes that need not start where it leads.
// A protocol that takes a message out of order is often in a location that the hypothesis
// lacks, and that is like a known one for several steps. Each of the three kinds of route
// gets about limit walks.
func (r *Round) detours(limit int) iter.Seq[*walk] {
	return func(yield func(*walk) bool) {
		var locations []int
		for location, q := range r.machine.Locations {
			if len(q.Registers) <= maxDetourRegisters && !r.isSink(location) {
				locations = append(locations, location)
			}
		}
		toEnds, toLines := r.routes(locations)
		toAnyLine := slices.Concat(toLines...)
		perLine := max(1, limit/r.machine.Lines())
		for _, source := range locations {
			q := r.machine.Locations[source]
			start := r.walkTo(q.Access)
			for _, line := range slices.Concat(q.Lines...) {
				if line.Target == hypothesis.End {
					continue
				}
				for _, routes := range [...][]route{toEnds, toLines[line.Target], toAnyLine} {
					for _, route := range r.draw(routes, perLine) {
						if !yield(start.detour(line, route)) {
							return
						}
					}
				}
			}
		}
	}
}

func (w *walk) detour(line hypothesis.Line, by route) *walk {
	held := w.config.Values
	w = w.then(w.inputFor(line))
	if by.from == line.Target {
		held = w.config.Values
	}
	w.follow(w.machine.Locations[by.from], held, by.end)
	w.identifyOnce()
	return w
}

// routes returns those among some locations that end with an identifier of one of the
// last, and for each location those that end with a line.
func (r *Round) routes(locations []int) (toEnds []route, toLines [][]route) {
	toLines = make([][]route, len(r.machine.Locations))
	for _, to := range locations {
		leadsOn := func(other int) bool { return other != to && r.comesAfter(other, to) }
		isLast := !slices.ContainsFunc(locations, leadsOn)
		for _, from := range locations {
			if !r.comesAfter(to, from) {
				continue
			}
			for _, line := range slices.Concat(r.machine.Locations[to].Lines...) {
				toLines[from] = append(toLines[from], route{from, line.Trace})
			}
			if isLast {
				for _, end := range r.identifiersOf(to) {
					toEnds = append(toEnds, route{from, end})
				}
			}
		}
	}
	return toEnds, toLines
}

// comesAfter reports whether the access trace of a location starts with that of another.
func (r *Round) comesAfter(location, other int) bool {
	return r.machine.Locations[location].Access.Extends(r.machine.Locations[other].Access)
}

// isSink reports whether each line of a location leads back to it.
func (r *Round) isSink(location int) bool {
	leaves := func(line hypothesis.Line) bool { return line.Target != location }
	return !slices.ContainsFunc(slices.Concat(r.machine.Locations[location].Lines...), leaves)
}

// draw moves up to n random routes to the front, and returns them.
func (r *Round) draw(routes []route, n int) []route {
	n = min(n, len(routes))
	for i := range n {
		j := i + r.random.IntN(len(routes)-i)
		routes[i], routes[j] = routes[j], routes[i]
	}
	return routes[:n]
}
