package machine

import (
	"maps"
	"slices"

	"github.com/barsat/barsat/automata/ra"
	"github.com/barsat/barsat/learn/infer/internal/induce/score"
)

const (
	maxFutures = 1500 // the visits of one edge whose futures are compared, which bounds their memory
	// A conflict that a wrong merge causes comes back in each new log, so it costs so many refusals.
	conflictWeight = 3
	earlyConflicts = 3 // that a tolerant trial lets pass before there is evidence to outweigh them
)

// decide gives an edge its output, and its target.
func (l *learner) decide(e *edge) {
	e.silent = !l.chooseOutput(e)
	if e.silent || !l.mayMerge() {
		return
	}
	c := l.newChoice(e)
	t := c.bestMerge()
	goOn := slices.ContainsFunc(e.waiting, func(v visit) bool { return l.all[v.at+1].Input != end })
	if t.to == nil && goOn {
		t = c.promote()
	}
	c.settle(t)
}

// mayMerge reports whether there is time to look for targets. A log with no structure
// could take for ever, and gets a model that soon says nothing.
func (l *learner) mayMerge() bool {
	const leastWork, workPerStep = 4 * workPerEffort, 300 // well above what a log with structure takes
	l.caps.Effort = l.meter.Spent()/int64(l.options.Effort) > leastWork+workPerStep*int64(l.steps)
	return l.meter.OK() && !l.caps.Effort
}

// bestMerge returns the target that is cheapest to describe, of those whose score is no worse than
// a new location's, or else nowhere. It does not prefer one that foretells more steps, for that is
// not the right target but the one whose edges are decided.
func (c *choice) bestMerge() target {
	byBits := map[float64][]target{}
	for _, t := range c.targets() {
		bits := c.targetBits(t)
		byBits[bits] = append(byBits[bits], t)
	}
	for _, bits := range slices.Sorted(maps.Keys(byBits)) {
		for _, t := range byBits[bits] {
			if result := c.try(c.edge, t); c.tolerates(result) && bits-c.savedBits(result) <= promotionBits {
				return t
			}
		}
	}
	return target{}
}

// savedBits returns what the steps that a merge foretells save, less the price of those that it gets wrong.
func (l *learner) savedBits(result comparison) float64 {
	return float64(result.agreed)*stepBits*score.DefaultCaution/float64(l.options.Caution) - float64(result.conflicts)*l.refusalBits*conflictWeight
}

func (l *learner) tolerates(result comparison) bool {
	return l.meter.OK() && (result.conflicts == 0 || l.tolerant && l.savedBits(result) >= 0)
}

func (l *learner) hopeless(result comparison) bool {
	if l.tolerant {
		result.conflicts = max(result.conflicts-earlyConflicts, 0)
	}
	return !l.tolerates(result)
}

// try moves the visits of an edge on as if it had a target.
func (l *learner) try(e *edge, t target) (result comparison) {
	e.target, e.decided = t, true
	defer func() { e.target, e.decided = target{}, false }()
	l.startTrial()
	for i, v := range e.waiting {
		if l.hopeless(result) {
			break
		}
		if l.answers(e, v) && l.goesOn(e, v) {
			l.walk(e, v, i < maxFutures, &result)
		}
	}
	return result
}

func (l *learner) startTrial() {
	const small = 64 // clearing a map takes time for all that it ever held
	if len(l.trial) > small {
		l.trial = answers{}
	}
	clear(l.trial)
}

// walk takes an edge and then the decided ones, and compares the future where they end.
func (l *learner) walk(e *edge, v visit, compares bool, result *comparison) {
	for steps := 0; l.meter.Work(1); steps++ {
		q := e.to
		v = l.after(v, e.terms, l.buffers[steps%2])
		l.buffers[steps%2] = v.registers
		if input := l.all[v.at].Input; input == end || slices.Contains(l.random, input) {
			break
		}
		e = l.edgeOf(q, v)
		if e == nil || !e.decided {
			if l.missing(v) > 0 {
				result.conflicts++
			} else if compares && l.meter.Work(futureDepth) {
				l.coder.compare(q.number, v, l.random, l.known, l.trial, result)
			}
			break
		}
		if e.silent {
			break
		}
		if !l.answers(e, v) {
			result.conflicts++
			break
		}
		result.agreed++
		if !l.goesOn(e, v) {
			break
		}
	}
}

// promote returns a new location for the fewest values that will do, or else nowhere.
func (c *choice) promote() target {
	if len(c.locations) >= c.options.MaxLocations {
		c.caps.Locations = true
		return target{}
	}
	withAll := c.selfCompare(c.values)
	terms := c.values
	for _, term := range slices.Backward(c.values) {
		if c.mayMatter(term) {
			continue
		}
		fewer := without(terms, term)
		result := c.selfCompare(fewer)
		result.conflicts = max(result.conflicts-withAll.conflicts, 0)
		if c.tolerates(result) {
			terms = fewer
		}
	}
	if len(terms) > c.options.MaxNames {
		c.caps.Names = true
		return target{}
	}
	return target{c.addLocation(c.edge, c.sortsOf(terms)), terms}
}

// mayMatter reports whether a value should stay although no conflict shows that it must: as
// such a value did before or, with few visits, as it was held or fresh and comes back.
func (c *choice) mayMatter(t ra.Term) bool {
	const visitsPerCaution = 10 // with more visits, a value that matters shows in a conflict
	fewVisits := len(c.edge.waiting) < visitsPerCaution*c.options.Caution
	if p := c.precedent; p != nil {
		if p.grows && t.Origin == ra.Register || (p.grows || fewVisits) && slices.Contains(p.stores, t) {
			return true
		}
	}
	isArgument := t.Origin == ra.Argument && t.Index < c.Inputs.List[c.edge.input].Arity
	return fewVisits && !isArgument && c.comesBack(t)
}

// selfCompare compares the futures of the edge's visits with each other, in a new location.
func (c *choice) selfCompare(terms []ra.Term) (result comparison) {
	c.startTrial()
	for i, v := range c.edge.waiting {
		if c.all[v.at].Output != c.edge.output || !c.meter.Work(futureDepth) {
			continue
		}
		v = c.after(v, terms, c.buffers[0])
		c.buffers[0] = v.registers
		if c.missing(v) > 0 {
			result.conflicts++
		} else if i < maxFutures {
			c.coder.compare(none, v, c.random, nil, c.trial, &result)
		}
	}
	return result
}

// comesBack reports whether the value of a term occurs again after some visit of the edge.
func (c *choice) comesBack(t ra.Term) bool {
	return slices.ContainsFunc(c.edge.waiting, func(v visit) bool {
		if c.all[v.at].Output != c.edge.output {
			return false
		}
		_, ok := c.nextUse(c.valueOf(t, v), v.at+1)
		return ok
	})
}
