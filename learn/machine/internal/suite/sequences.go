package suite

import "iter"

// maxSequence is the most steps of the sequences that are all tried by default.
const maxSequence = 6

// sequences yields each sequence of one step from each location, then of two and so on,
// for as long as all of one length fit half the effort, or Depth asks for them.
func (r *Round) sequences(yield func(*walk) bool) {
	left := r.effort / 2
	for steps := 1; steps <= max(maxSequence, r.Depth+1); steps++ {
		tests := r.identifiedSequences(steps)
		if r.Depth == 0 || steps > r.Depth+1 {
			var walks []*walk
			for w := range r.sequencesOf(steps) {
				if left -= len(w.steps); left < 0 {
					return
				}
				walks = append(walks, w)
			}
			tests = r.onceIdentified(walks)
		}
		for w := range tests {
			if !yield(w) {
				return
			}
		}
		r.Steps = steps
	}
}

// sequencesOf yields each way to take so many steps from each location.
func (r *Round) sequencesOf(steps int) iter.Seq[*walk] {
	return func(yield func(*walk) bool) {
		var extend func(w *walk, left int) bool
		extend = func(w *walk, left int) bool {
			if left == 0 || w.ended() {
				return yield(w)
			}
			for name := range r.Inputs {
				for input := range w.patterns(name) {
					if !extend(w.then(input), left-1) {
						return false
					}
				}
			}
			return true
		}
		for location := range r.facts {
			if !extend(r.walkTo(location), steps) {
				return
			}
		}
	}
}

// onceIdentified yields walks in random order. One that is new gets an identifier.
func (r *Round) onceIdentified(walks []*walk) iter.Seq[*walk] {
	shuffle(r.random, walks)
	return func(yield func(*walk) bool) {
		for _, w := range walks {
			if !w.asked() && !w.stuck() {
				w.identifyOnce(w.config)
			}
			if !yield(w) {
				return
			}
		}
	}
}

// identifiedSequences yields each sequence with each identifier, as the Wp-method does.
func (r *Round) identifiedSequences(steps int) iter.Seq[*walk] {
	return func(yield func(*walk) bool) {
		for w := range r.sequencesOf(steps) {
			identified := w.identified()
			if len(identified) == 0 {
				identified = append(identified, w)
			}
			for _, test := range identified {
				if !yield(test) {
					return
				}
			}
		}
	}
}
