package induce

import (
	"cmp"
	"math"
	"slices"

	"github.com/barsat/barsat/automata/ra"
)

// Targets are ranked on a sample. The winner is then tried on all visits.
const (
	sampleSteps   = 4000
	maxFutures    = 1500 // the visits of one edge whose futures are compared
	stepsPerNoise = 100  // under the assumption noisy, one conflict in so many steps is let pass
	earlyNoise    = 3    // and so many at the start of a trial
)

// A machineJudge merges only where no output contradicts it.
type machineJudge struct {
	*learner
	coder   coder
	known   answers // from the futures of the visits that have waited
	trial   answers
	buffers [2][]value
}

func newMachineJudge(l *learner) *machineJudge {
	return &machineJudge{learner: l, coder: coder{log: l.log}, known: answers{}, trial: answers{}}
}

func (j *machineJudge) arrive(q *location, v visit, waitingAt *edge) {
	if waitingAt != nil && len(waitingAt.waiting) <= maxFutures {
		j.coder.compare(q.number, v, j.muted, nil, j.known, &comparison{})
	}
}

func (j *machineJudge) decide(e *edge) {
	e.silent = !j.chooseOutput(e)
	if e.silent || !j.mayMerge() {
		return
	}
	c := j.newChoice(e)
	var t target
	if !j.doubts(e) {
		t, _ = c.best(func(targets []target, habitual bool) (target, bool) { return j.pick(c, targets, habitual) })
		e.guessed = t.to != nil && c.habit == nil && !c.wellSeen()
	}
	if t.to == nil && !c.isRare() && slices.ContainsFunc(e.waiting, func(v visit) bool { return j.all[v.at+1].input != end }) {
		t = j.promote(c)
	}
	c.settle(t)
}

// chooseOutput gives an edge the output of most visits, and reports whether enough have it.
func (j *machineJudge) chooseOutput(e *edge) bool {
	votes := map[int32]int{}
	for _, v := range e.waiting {
		if output := j.all[v.at].output; output != none {
			votes[output]++
			if votes[output] > votes[e.output] {
				e.output = output
			}
		}
	}
	if e.output == none {
		return false
	}
	arity := j.inputs.list[e.input].arity
	for i := range j.outputs.list[e.output].arity {
		e.shows = append(e.shows, j.chooseTerm(e, arity+i))
	}
	dissent := 0
	for _, v := range e.waiting {
		if !j.answers(e, v) {
			dissent++
		}
	}
	const visitsPerNoise = 10
	return dissent == 0 || j.noisy && dissent*visitsPerNoise <= len(e.waiting)
}

// chooseTerm returns the term that explains the i-th value of the most steps.
func (j *machineJudge) chooseTerm(e *edge, i int) ra.Term {
	var terms []ra.Term
	for c := range j.constants {
		terms = append(terms, constant(value(c)))
	}
	for r := range e.from.sorts {
		terms = append(terms, register(r))
	}
	arity := j.inputs.list[e.input].arity
	for earlier := range i + 1 {
		// It may be an argument, or be made up here or earlier in the output.
		if earlier < arity || earlier == i || e.shows[earlier-arity] == argument(earlier) {
			terms = append(terms, argument(earlier))
		}
	}
	best := argument(i)
	most := 0
	for _, t := range terms {
		n := 0
		for _, v := range e.waiting {
			if j.all[v.at].output == e.output && j.explains(t, v, i) {
				n++
			}
		}
		if n > most {
			best = t
			most = n
		}
	}
	return best
}

// pick returns the target with the most evidence, of those that have enough and no conflict.
func (j *machineJudge) pick(c *choice, targets []target, habitual bool) (target, bool) {
	type scored struct {
		target
		evidence int
	}
	var fitting []scored
	for _, t := range targets {
		result := j.try(c.edge, t, sampleSteps)
		if !j.tolerates(result) || result.agreed < j.neededEvidence(c, t, habitual) {
			continue
		}
		if c.changesNothing(t) {
			result.agreed *= 2 // the simplest target should not lose by chance
		}
		fitting = append(fitting, scored{t, result.agreed})
	}
	slices.SortStableFunc(fitting, func(a, b scored) int { return cmp.Compare(b.evidence, a.evidence) })
	for _, t := range fitting {
		if j.tolerates(j.try(c.edge, t.target, math.MaxInt)) {
			return t.target, true
		}
	}
	return target{}, false
}

// neededEvidence returns how many steps must agree with a merge.
func (j *machineJudge) neededEvidence(c *choice, t target, habitual bool) int {
	const perNovelty, perBreak, perBlindBreak = 2, 50, 500
	switch {
	case habitual:
		return perNovelty * max(j.Caution-DefaultCaution, 0)
	case !c.breaksGrowth(t):
		return perNovelty * (j.Caution - 1) * (j.Caution - 1)
	}
	// Only a value that comes back can show that it was forgotten.
	for _, term := range c.orders[byAge] {
		if !slices.Contains(t.terms, term) && j.comesBack(c.edge, term) {
			return perBreak * (j.Caution - 1)
		}
	}
	return perBlindBreak * (j.Caution - 1)
}

func (j *machineJudge) doubts(e *edge) bool { return slices.Contains(j.doubted, e.path) }

func (j *machineJudge) tolerates(result comparison) bool {
	return j.meter.OK() && (result.conflicts == 0 || j.noisy && result.conflicts*stepsPerNoise <= result.agreed)
}

func (j *machineJudge) hopeless(result comparison) bool {
	return result.conflicts > 0 && (!j.noisy || result.conflicts > earlyNoise+result.agreed/stepsPerNoise)
}

// try moves the visits of an edge on as if it had a target, for about so many steps.
func (j *machineJudge) try(e *edge, t target, steps int) (result comparison) {
	e.target = t
	e.decided = true
	defer func() {
		e.target = target{}
		e.decided = false
	}()
	j.startTrial()
	for i, v := range e.waiting {
		if steps <= 0 || j.hopeless(result) {
			break
		}
		if j.answers(e, v) && j.goesOn(e, v) {
			steps -= j.walk(e, v, steps, i < maxFutures, &result)
		}
	}
	return result
}

func (j *machineJudge) startTrial() {
	const small = 64 // clearing a map takes time for all that it ever held
	if len(j.trial) > small {
		j.trial = answers{}
	}
	clear(j.trial)
}

// walk takes an edge and then the decided ones, and compares the future where they
// end. It returns about how many steps that took.
func (j *machineJudge) walk(e *edge, v visit, most int, compares bool, result *comparison) (steps int) {
	for ; steps < most && j.meter.Work(1); steps++ {
		q := e.to
		v = j.after(v, e.terms, j.buffers[steps%2])
		j.buffers[steps%2] = v.registers
		if input := j.all[v.at].input; input == end || slices.Contains(j.muted, input) {
			break
		}
		e = j.edgeOf(q, v)
		if e == nil || !e.decided {
			if j.missing(v) > 0 {
				result.conflicts++
			} else if compares && j.meter.Work(futureDepth) {
				j.coder.compare(q.number, v, j.muted, j.known, j.trial, result)
			}
			return steps + futureDepth/2
		}
		if e.silent {
			break
		}
		if !j.answers(e, v) {
			result.conflicts++
			break
		}
		result.agreed++
		if !j.goesOn(e, v) {
			break
		}
	}
	return steps + 1
}

// promote keeps a value if futures would conflict without it. With few visits it also
// keeps one that was held or made up, if that comes back.
func (j *machineJudge) promote(c *choice) target {
	all := j.selfCompare(c.edge, c.orders[byAge])
	suffice := func(terms []ra.Term) bool {
		result := j.selfCompare(c.edge, terms)
		result.conflicts = max(result.conflicts-all.conflicts, 0)
		return j.tolerates(result)
	}
	return c.promote(suffice, func(t ra.Term) bool {
		isArgument := t.Origin == ra.Argument && t.Index < j.inputs.list[c.edge.input].arity
		mayMatter := !c.wellSeen() && (!isArgument || j.doubts(c.edge))
		return c.usuallyKept(t) || mayMatter && j.comesBack(c.edge, t)
	})
}

// selfCompare compares the futures of an edge's visits with each other, in a new location.
func (j *machineJudge) selfCompare(e *edge, terms []ra.Term) (result comparison) {
	j.startTrial()
	for i, v := range e.waiting {
		if j.all[v.at].output != e.output || !j.meter.Work(futureDepth) {
			continue
		}
		v = j.after(v, terms, j.buffers[0])
		j.buffers[0] = v.registers
		if j.missing(v) > 0 {
			result.conflicts++
		} else if i < maxFutures {
			j.coder.compare(none, v, j.muted, nil, j.trial, &result)
		}
	}
	return result
}

// comesBack reports whether the value of a term occurs again after some visit of an edge.
func (j *machineJudge) comesBack(e *edge, t ra.Term) bool {
	return slices.ContainsFunc(e.waiting, func(v visit) bool {
		if j.all[v.at].output != e.output {
			return false
		}
		_, ok := j.nextUse(j.valueOf(t, v), v.at+1)
		return ok
	})
}
