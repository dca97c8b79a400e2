package suite

import (
	"iter"
	"slices"

	"github.com/barsat/barsat/learn/machine/internal/tree"
)

// lines yields a walk through each line.
func (r *Round) lines(yield func(*walk) bool) {
	for _, q := range r.machine.Locations {
		for _, line := range slices.Concat(q.Lines...) {
			if !yield(r.walkTo(line.Trace)) {
				return
			}
		}
	}
}

// guesses yields a walk for each guard that a location may have and the
// hypothesis lacks. Its last step has the guard's equalities.
func (r *Round) guesses(yield func(*walk) bool) {
	for _, q := range r.machine.Locations {
		start := r.walkTo(q.Access)
		for input := range r.Sorts {
			for _, pattern := range start.patterns(input, valuesBelow(len(start.sorts)), maxEqualities) {
				if !start.hasLineFor(pattern) && !yield(start.then(pattern)) {
					return
				}
			}
		}
	}
}

// repeatedUses yields each guess after which two registers hold one value, followed
// by each line whose guard asks for that value. Several lines then match, and the
// hypothesis has only presumed which is taken.
func (r *Round) repeatedUses(yield func(*walk) bool) {
	for w := range r.guesses {
		if w.ended() || r.machine.Generic(w.config) {
			continue
		}
		var inputs []tree.Action
		for _, line := range slices.Concat(r.machine.Locations[w.config.Location].Lines...) {
			input := w.normal(w.inputFor(line))
			const ownAndLast = 2
			if len(r.machine.Matching(w.config, input)) <= ownAndLast || slices.ContainsFunc(inputs, input.Equal) {
				continue
			}
			inputs = append(inputs, input)
			if !yield(w.then(input)) {
				return
			}
		}
	}
}

// probed follows each walk whose last step lets a value go by each input that asks for
// that value. The system may hold it still.
func probed(walks iter.Seq[*walk]) iter.Seq[*walk] {
	return func(yield func(*walk) bool) {
		for w := range walks {
			if w.ended() {
				continue
			}
			for _, input := range w.inputsWith(w.justDropped) {
				if !yield(w.then(input)) {
					return
				}
			}
		}
	}
}

// inputsWith returns each input, as it is admitted, with one of some values as an argument.
func (w *walk) inputsWith(values []tree.Value) []tree.Action {
	var inputs []tree.Action
	for name, sorts := range w.Sorts {
		for argument := range sorts {
			for _, v := range w.fitting(values, name, argument) {
				input := w.admitted(name)
				input.Values[argument] = v
				inputs = append(inputs, input)
			}
		}
	}
	return inputs
}

func (w *walk) hasLineFor(input tree.Action) bool {
	return w.machine.Match(w.config, input).Trace.In.Equal(input)
}

// firstLooks follows each walk by one identifier, unless it has been asked before.
func firstLooks(walks iter.Seq[*walk]) iter.Seq[*walk] {
	return func(yield func(*walk) bool) {
		for w := range walks {
			if !w.asked() {
				w.identifyOnce()
			}
			if !yield(w) {
				return
			}
		}
	}
}

// identified follows each walk by each identifier of the location where it ends.
func identified(walks iter.Seq[*walk]) iter.Seq[*walk] {
	return func(yield func(*walk) bool) {
		for w := range walks {
			if w.ended() || len(w.identifiersOf(w.config.Location)) == 0 {
				if !yield(w) {
					return
				}
				continue
			}
			for _, end := range w.identifiersOf(w.config.Location) {
				longer := w.clone()
				longer.identify(end)
				if !yield(longer) {
					return
				}
			}
		}
	}
}

// evicted follows each walk by an input that is repeated until it has pushed out
// all that was held, and asks for each value as it goes. Nothing else shows the
// order of the registers of a cache that is not yet full.
func evicted(walks iter.Seq[*walk]) iter.Seq[*walk] {
	return func(yield func(*walk) bool) {
		for w := range walks {
			for input := 0; input < len(w.Sorts) && len(w.config.Values) > 1; input++ {
				for probe, sorts := range w.Sorts {
					longer := w.clone()
					if len(sorts) > 0 && longer.evict(input, probe) && !yield(longer) {
						return
					}
				}
			}
		}
	}
}

// evict repeats an input, and probes each value held now when it is dropped without
// being shown. It reports whether any was.
func (w *walk) evict(input, probe int) bool {
	held := slices.Clone(w.config.Values)
	probed := false
	for range 2 * w.size {
		before := w.config
		w.send(w.admitted(input))
		if w.ended() || w.config.Equal(before) {
			break
		}
		shown := w.steps[len(w.steps)-1].Out.Values
		var gone []tree.Value
		held = slices.DeleteFunc(held, func(v tree.Value) bool {
			dropped := !slices.Contains(w.config.Values, v)
			if dropped && !slices.Contains(shown, v) {
				gone = append(gone, v)
			}
			return dropped
		})
		if w.probe(probe, gone) {
			probed = true
		}
		if len(held) == 0 || w.ended() {
			break
		}
	}
	return probed
}
