package suite

import "iter"

const (
	// maxSequence is the most steps of the sequences that are all tried by default. Only
	// a system with one or two inputs gets so far.
	maxSequence = 6
	// maxListed bounds the effort that they get, as those of one length are held in memory.
	maxListed = 400_000
)

// sequences yields each sequence of one step from each location, then of two and so on,
// for as long as all of one length fit half the effort. One that is new gets an identifier.
func (r *Round) sequences(yield func(*walk) bool) {
	left := min(r.effort, maxListed) / 2
	for steps := 1; steps <= maxSequence; steps++ {
		var walks []*walk
		for w := range r.sequencesOf(steps) {
			if left -= len(w.steps); left < 0 {
				return
			}
			walks = append(walks, w)
		}
		shuffle(r.random, walks)
		for _, w := range walks {
			if !w.asked() && !w.stuck() {
				w.identifyOnce(w.config)
			}
			if !yield(w) {
				return
			}
		}
		r.Steps = max(r.Steps, steps)
	}
}

// depth yields each sequence of up to Depth+1 steps with each identifier, as the Wp-method does.
func (r *Round) depth(yield func(*walk) bool) {
	for steps := 1; r.Depth > 0 && steps <= r.Depth+1; steps++ {
		for w := range r.sequencesOf(steps) {
			tests := w.identified()
			if len(tests) == 0 {
				tests = append(tests, w)
			}
			for _, test := range tests {
				if !yield(test) {
					return
				}
			}
		}
		r.Steps = max(r.Steps, steps)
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
