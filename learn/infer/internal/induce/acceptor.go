package induce

import (
	"math"
	"slices"

	"github.com/barsat/barsat/automata/ra"
)

const (
	sampleVisits = 500     // of an edge, for its profile
	maxProfiled  = 100_000 // visits of a location
	// A merge that closes a loop compares Caution steps, or each loop that the log
	// leaves after a few turns would be unrolled. Any other looks this much further.
	farSight = 3
	// sameInputOdds favours a location that the same input leads to already, which is
	// the best guess where the futures say little.
	sameInputOdds = 20
)

// An acceptorJudge merges where the next few steps are alike.
type acceptorJudge struct {
	*learner
	coder    coder
	profiles map[*location]*profile
	entries  map[*location][]int32 // the inputs that lead to each
	// A difference counts if the logarithm of its chance is below this. The more steps
	// there are, the more tests, and the stricter each must be.
	significant float64
	buffer      []value
	// For each slot, how often its value was in no register while some were held,
	// or none if it ever was in one.
	unheld []int
}

func newAcceptorJudge(l *learner) *acceptorJudge {
	const fewestTests, mostTests = 20, 10_000
	return &acceptorJudge{
		learner: l, coder: coder{log: l.log}, profiles: map[*location]*profile{}, entries: map[*location][]int32{},
		unheld:      make([]int, l.slots()),
		significant: -math.Log(float64(min(max(l.steps/4, fewestTests), mostTests))),
	}
}

func (j *acceptorJudge) arrive(q *location, v visit, _ *edge) {
	if j.profiles[q] == nil {
		j.profiles[q] = &profile{}
	}
	if j.profiles[q].count < maxProfiled {
		j.enter(j.profiles[q], v)
	}
	s := &j.all[v.at]
	for i, x := range s.values {
		slot := j.slot(s, i)
		switch {
		case slices.Contains(v.registers, x) || slices.Contains(s.values[:i], x):
			j.unheld[slot] = none
		case j.unheld[slot] != none && len(q.sorts) > 0:
			j.unheld[slot]++
		}
	}
}

// enter adds the next steps of a visit to a profile. Only in a slot that is compared
// does it matter where a value comes from.
func (j *acceptorJudge) enter(p *profile, v visit) {
	j.coder.known = append(j.coder.known[:0], v.registers...)
	p.count++
	for at := v.at; at < v.at+int32(farSight*j.Caution); at++ {
		s := &j.all[at]
		symbol := code(0).with(s.input)
		for i, x := range s.values {
			if j.compared[j.slot(s, i)] {
				symbol = symbol.with(int32(slices.Index(j.coder.known, x)))
			}
		}
		j.coder.known = append(j.coder.known, s.values...)
		p = p.child(symbol)
		p.count++
		if s.input == end {
			return
		}
	}
}

func (j *acceptorJudge) decide(e *edge) {
	if !j.mayMerge() {
		return
	}
	c := j.newChoice(e)
	t, ok := c.best(func(targets []target, _ bool) (target, bool) { return j.pick(c, targets, false) })
	endsInThinData := c.isRare() && c.usuallyGrows()
	if !ok && !endsInThinData {
		t = c.promote(func(terms []ra.Term) bool { return j.holdsAllDue(e, terms) }, c.usuallyKept)
	}
	if t.to == nil && len(j.locations) == maxLocations {
		t, _ = c.best(func(targets []target, _ bool) (target, bool) { return j.pick(c, targets, true) })
	}
	c.settle(t)
	if !slices.Contains(j.entries[t.to], e.input) {
		j.entries[t.to] = append(j.entries[t.to], e.input)
	}
}

// pick returns the target under which the edge's futures are likeliest. Unless it is
// forced, they must not differ significantly from the target's own.
func (j *acceptorJudge) pick(c *choice, targets []target, forced bool) (best target, ok bool) {
	most := math.Inf(-1)
	profiles := map[string]*profile{} // by the terms
	for _, t := range targets {
		if c.breaksGrowth(t) && !c.wellSeen() && !forced || !j.meter.Work(1) {
			continue
		}
		key := termsKey(t.terms)
		mine, made := profiles[key]
		if !made {
			mine = j.profileOf(c.edge, t.terms)
			profiles[key] = mine
		}
		theirs := j.profiles[t.to]
		if mine == nil || !j.meter.Work(mine.count*j.Caution) {
			continue
		}
		alike := mine.overlaps(theirs) && !mine.differs(theirs, j.depth(c.edge, t.to), j.significant)
		if !alike && !forced {
			continue
		}
		score := mine.likelihood(theirs, len(j.inputs.list)+1)
		if slices.Contains(j.entries[t.to], c.edge.input) {
			score += math.Log(sameInputOdds)
		}
		if score > most {
			best = t
			most = score
		}
	}
	return best, best.to != nil
}

// depth returns how many steps must be alike for an edge to lead to a location.
func (j *acceptorJudge) depth(e *edge, to *location) int {
	for ; e != nil; e = e.from.parent {
		if e.from == to {
			return j.Caution
		}
	}
	return farSight * j.Caution
}

func termsKey(terms []ra.Term) string {
	var key []rune
	for _, t := range terms {
		key = append(key, rune(t.Origin), rune(t.Index))
	}
	return string(key)
}

// profileOf returns that of an edge's visits with some registers, or nil if those lose a value.
func (j *acceptorJudge) profileOf(e *edge, terms []ra.Term) *profile {
	if !j.holdsAllDue(e, terms) {
		return nil
	}
	p := &profile{}
	stride := 1 + len(e.waiting)/sampleVisits
	for i := 0; i < len(e.waiting) && j.meter.Work(farSight*j.Caution*(1+len(terms))); i += stride {
		j.enter(p, j.after(e.waiting[i], terms, j.buffer))
	}
	return p
}

func (j *acceptorJudge) holdsAllDue(e *edge, terms []ra.Term) bool {
	for _, v := range e.waiting {
		v = j.after(v, terms, j.buffer)
		j.buffer = v.registers
		if !j.meter.Work(1) || j.missing(v) > 0 {
			return false
		}
	}
	return true
}
