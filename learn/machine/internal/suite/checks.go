package suite

import (
	"slices"

	"github.com/barsat/barsat/learn/machine/internal/tree"
)

// checks returns the ways to see whether the last step has led where the hypothesis
// says, or else the walk as it is.
func (w *walk) checks() []*walk {
	if w.ended() {
		return []*walk{w}
	}
	identified := w.identified()
	others := w.flushed()
	for _, v := range w.justDropped() {
		for _, input := range w.probes(v) {
			others = append(others, w.then(input))
		}
	}
	shuffle(w.random, others)
	checks := slices.Concat(identified, w.drained(), others[:min(len(others), maxValueChecks)])
	for _, use := range w.ambiguousUses() {
		checks = append(checks, use.flushed()...)
		use.identifyOnce(use.config)
		checks = append(checks, use)
	}
	if len(checks) == 0 {
		return []*walk{w}
	}
	if w.here().closed {
		return checks[:1]
	}
	return checks
}

// ambiguousUses returns the walk with each input that several guards match, as two
// registers hold one value. The hypothesis has only presumed which line is taken.
func (w *walk) ambiguousUses() []*walk {
	const ownAndLast = 2 // the lines that match in any case
	if w.machine.Generic(w.config) {
		return nil
	}
	var inputs []tree.Action
	var walks []*walk
	for _, e := range w.here().exits {
		input := w.normal(w.inputFor(e.Line, w.config))
		if len(w.machine.Matching(w.config, input)) > ownAndLast && !slices.ContainsFunc(inputs, input.Equal) {
			inputs = append(inputs, input)
			walks = append(walks, w.then(input))
		}
	}
	return walks
}

// identified returns the walk with each identifier of the location where it ends.
func (w *walk) identified() []*walk {
	if w.ended() {
		return nil
	}
	var walks []*walk
	for _, end := range w.identifiersOf(w.config.Location) {
		longer := w.clone()
		longer.identify(w.config, end)
		walks = append(walks, longer)
	}
	return walks
}

// drained returns the walk with each identifier twice over, if its last step has pushed out a
// held value. A stack that only seems to be full still has that value under the others.
func (w *walk) drained() []*walk {
	wasHeld := func(v tree.Value) bool { return slices.Contains(w.from.Values, v) }
	if len(w.config.Values) < len(w.from.Values) || !slices.ContainsFunc(w.justDropped(), wasHeld) {
		return nil
	}
	var walks []*walk
	for _, end := range w.identifiersOf(w.config.Location) {
		longer := w.clone()
		longer.identify(w.config, end)
		longer.identify(w.config, end)
		walks = append(walks, longer)
	}
	return walks
}

// probes returns the inputs that ask for a value which the hypothesis does not hold, and
// the system may. Each meets a line's guard too, as it may need a token to have any effect.
func (w *walk) probes(v tree.Value) []tree.Action {
	var probes []tree.Action
	for _, e := range w.here().exits {
		input := w.inputFor(e.Line, w.config)
		for i, argument := range input.Values {
			if !w.isOld(argument) && w.fits(v, input.Name, i) && e.alike == 1 {
				probe := tree.Action{Name: input.Name, Values: slices.Clone(input.Values)}
				probe.Values[i] = v
				probes = append(probes, probe)
			}
		}
	}
	return probes
}

// flushed returns the walks that repeat an input until it has pushed out all that is held,
// and ask for each value as it goes. Nothing else shows the order of the registers of a
// cache that is not yet full.
func (w *walk) flushed() []*walk {
	if len(w.config.Values) < 2 {
		return nil
	}
	var walks []*walk
	for _, e := range w.here().exits {
		input := w.inputFor(e.Line, w.config)
		if e.effect != moves || !slices.ContainsFunc(input.Values, func(v tree.Value) bool { return !w.isOld(v) }) {
			continue
		}
		for probe := range w.Inputs {
			if longer := w.clone(); longer.flush(input, probe) {
				walks = append(walks, longer)
			}
		}
	}
	return walks
}

// flush repeats an input with new values, and reports whether it came to ask for any
// value that is held now.
func (w *walk) flush(input tree.Action, probe int) bool {
	held := w.config.Values
	input = input.Map(func(v tree.Value) tree.Value {
		if w.isOld(v) {
			return v
		}
		return tree.None
	})
	probed := false
	for range 2 * w.size {
		before := w.config
		w.send(input)
		if w.ended() || w.config.Equal(before) {
			break
		}
		gone := slices.DeleteFunc(slices.Clone(w.justDropped()), func(v tree.Value) bool { return !slices.Contains(held, v) })
		if w.probe(probe, gone) {
			probed = true
		}
		if w.ended() || probed && len(gone) == 0 {
			break
		}
	}
	return probed
}

// probe asks with an input for one of some values, and reports whether any fits it.
func (w *walk) probe(name int, values []tree.Value) bool {
	if w.ended() || name >= len(w.Inputs) {
		return false
	}
	for _, v := range values {
		for _, input := range w.probes(v) {
			if input.Name == name {
				w.send(input)
				return true
			}
		}
	}
	return false
}
