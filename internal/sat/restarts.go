package sat

import "math/bits"

// The figures are CaDiCaL's, but for lubyUnit: at its 1,024, or gini's 768, the benchmark families take longer.
const (
	firstPhase              = 1000       // conflicts; each later pair of phases is twice as long
	lubyUnit                = 100        // conflicts
	leastRun                = 10         // conflicts between two restarts
	shortMemory, longMemory = 33, 10_000 // conflicts that the two means of the glue reach back
	margin                  = 1.1
)

// restarts says when to take back all decisions. A focused phase does so as soon as the
// learned clauses get worse, which suits refutations (Audemard and Simon's Glucose). A
// stable phase follows Luby's sequence, which suits models. The two alternate (Oh, 2015).
type restarts struct {
	conflicts        int
	latest           int // the conflicts at the last restart
	stable           bool
	length, phaseEnd int
	stableRuns       int // in this phase
	recent, usual    float64
}

func newRestarts() restarts { return restarts{length: firstPhase, phaseEnd: firstPhase} }

// note counts a conflict.
func (r *restarts) note(glue int32) {
	r.conflicts++
	r.recent += (float64(glue) - r.recent) / float64(min(r.conflicts, shortMemory))
	r.usual += (float64(glue) - r.usual) / float64(min(r.conflicts, longMemory))
}

// due reports whether to restart now, and takes it that the search does.
func (r *restarts) due() bool {
	run := r.conflicts - r.latest
	switch {
	case r.conflicts >= r.phaseEnd:
		if r.stable {
			r.length *= 2
		}
		r.stable = !r.stable
		r.phaseEnd = r.conflicts + r.length
		r.stableRuns = 0
	case r.stable && run >= lubyUnit*luby(r.stableRuns+1):
		r.stableRuns++
	case r.stable || run < leastRun || r.recent <= margin*r.usual:
		return false
	}
	r.latest = r.conflicts
	return true
}

// luby returns the ith of 1, 1, 2, 1, 1, 2, 4, 1 and so on.
func luby(i int) int {
	for i&(i+1) != 0 {
		i -= 1<<(bits.Len(uint(i))-1) - 1
	}
	return (i + 1) / 2
}
