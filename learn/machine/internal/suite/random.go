package suite

import (
	"slices"

	"github.com/barsat/barsat/learn/machine/internal/tree"
)

// The mean lengths of tours. Short ones suit a system that never comes back to where
// it was. Long ones spare the way to the start, and combine more.
const shortTour, longTour = 5, 14

// tour walks along the lines, and identifies where it is now and then, and at the end.
func (r *Round) tour() *walk {
	const identifyChance, intoSinkChance = 0.1, 0.6
	w := r.walkAnywhere()
	s := r.drawStyle(weights{moves: 10, idles: pick(r.random, 3, 20), ends: 1})
	for steps := 1 + r.length(pick(r.random, shortTour, longTour)); steps > 0 && !w.stuck(); steps-- {
		w.step(s)
		if !w.stuck() && r.chance(identifyChance) {
			w.identifyOnce(w.config)
		}
	}
	for w.stuck() && !w.shut() && r.chance(intoSinkChance) {
		w.step(s)
	}
	w.identifyOnce(w.config)
	return w
}

// collision draws each argument evenly from the constants, the registers, a few recent
// values and a new one, with no regard for the lines.
func (r *Round) collision() *walk {
	const meanSteps, mostRecent = 12, 4
	const endChance = 0.05 // that a step into a sink is taken; in a handshake, most steps are such
	if !slices.ContainsFunc(r.Inputs, func(sorts []tree.Sort) bool { return len(sorts) > 0 }) {
		return nil
	}
	w := r.walkAnywhere()
	recent := 1 + r.random.IntN(mostRecent)
	for steps := 1 + r.length(meanSteps); steps > 0 && !w.stuck(); steps-- {
		input := tree.Action{Name: r.random.IntN(len(r.Inputs))}
		for argument := range r.Inputs[input.Name] {
			fresh := input.Count(w.count())
			input.Values = append(input.Values, fresh)
			held := w.fitting(w.config.Values, input, argument)
			others := w.fitting(slices.Concat(w.dropped, input.Values[:argument]), input, argument)
			input.Values[argument] = pick(r.random, slices.Concat(w.constants(), held, last(others, recent), []tree.Value{fresh})...)
		}
		if next := w.then(input); !next.stuck() || r.chance(endChance) {
			w = next
		}
	}
	w.identifyOnce(w.config)
	return w
}

// repeat plays a step or a few many times over, and then tries the lines where that ends.
func (r *Round) repeat() *walk {
	const againChance = 0.3 // to fill a store and then drain it
	w := r.walkAnywhere()
	s := r.drawStyle(weights{moves: 100, idles: 100, ends: 1})
	for again := true; again && !w.stuck(); again = r.chance(againChance) {
		w.cycle(s)
		w.sweep()
	}
	w.identifyOnce(w.config)
	return w
}

// cycle takes some steps, and then takes them again and again, well past what the hypothesis
// has seen. It may ask each time for what has just been dropped.
func (w *walk) cycle(s style) {
	const leastExtra, meanExtra, sameValuesChance = 4, 6, 0.2
	kept, from := w.count(), len(w.steps)
	for range pick(w.random, 1, 1, 1, 1, 2, 2, 3) {
		w.step(s)
	}
	if w.chance(sameValuesChance) {
		kept = w.count()
	}
	steps := w.steps[from:]
	probe := w.random.IntN(2 * len(w.Inputs)) // half of the time, no input
	for times := (w.size + leastExtra + w.length(meanExtra)) / len(steps); times > 0 && !w.stuck(); times-- {
		dropped := len(w.dropped)
		w.replay(steps, unchanged(kept))
		w.probe(probe, w.dropped[dropped:])
	}
}

// sweep takes the lines that change nothing, and then one that does.
func (w *walk) sweep() {
	if w.stuck() {
		return
	}
	exits := slices.Clone(w.here().exits)
	shuffle(w.random, exits)
	at := w.config
	for _, e := range exits {
		if e.effect == idles && w.config.Equal(at) && w.random.IntN(e.alike) == 0 {
			w.send(w.inputFor(e.Line, at))
		}
	}
	w.step(style{weights: weights{moves: 100, idles: 1, ends: 50}})
}
