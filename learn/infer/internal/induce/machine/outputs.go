package machine

import (
	"slices"

	"github.com/barsat/barsat/automata/ra"
)

// chooseOutput gives an edge the output of most visits, and reports whether the others are few enough to refuse.
func (l *learner) chooseOutput(e *edge) bool {
	votes := map[int32]int{}
	for _, v := range e.waiting {
		if output := l.all[v.at].Output; output != none {
			votes[output]++
			if votes[output] > votes[e.output] {
				e.output = output
			}
		}
	}
	if e.output == none {
		return false
	}
	arity := l.Inputs.List[e.input].Arity
	for i := range l.Outputs.List[e.output].Arity {
		e.shows = append(e.shows, l.chooseTerm(e, arity+i))
	}
	for _, v := range e.waiting {
		if !l.answers(e, v) {
			e.minority = append(e.minority, v.at)
		}
	}
	const visitsPerRefusal = 10 // a larger minority is no noise, but a sign of a wrong merge
	return len(e.minority) == 0 || l.tolerant && len(e.minority)*visitsPerRefusal <= len(e.waiting)
}

// chooseTerm returns the term that explains the i-th value of the most steps.
func (l *learner) chooseTerm(e *edge, i int) ra.Term {
	var terms []ra.Term
	for c := range l.constants {
		terms = append(terms, constant(value(c)))
	}
	for r := range e.from.sorts {
		terms = append(terms, register(r))
	}
	arity := l.Inputs.List[e.input].Arity
	for earlier := range i + 1 {
		// It may be an argument, or be fresh here or earlier in the output.
		if earlier < arity || earlier == i || e.shows[earlier-arity] == argument(earlier) {
			terms = append(terms, argument(earlier))
		}
	}
	best, most := argument(i), 0
	for _, t := range terms {
		n := 0
		for _, v := range e.waiting {
			if l.all[v.at].Output == e.output && l.explains(t, v, i) {
				n++
			}
		}
		if n > most {
			best, most = t, n
		}
	}
	return best
}

// answers reports whether an edge gives the output that a visit's step has, if it has one.
func (l *learner) answers(e *edge, v visit) bool {
	s := &l.all[v.at]
	if s.Output != e.output {
		return s.Output == none
	}
	for i, t := range e.shows {
		if !l.explains(t, v, l.Arity(s)+i) {
			return false
		}
	}
	return true
}

// explains reports whether a term stands for the i-th value of a visit's step, in its output.
func (l *learner) explains(t ra.Term, v visit, i int) bool {
	values := l.all[v.at].Values
	if t == argument(i) {
		return !l.isOld(values[i], v.at) && slices.Index(values, values[i]) == i
	}
	return l.valueOf(t, v) == values[i]
}

// goesOn is false after an edge that leads nowhere, or that gives a fresh value which the step does not show.
func (l *learner) goesOn(e *edge, v visit) bool {
	return e.to != nil && (l.all[v.at].Output != none || !l.givesFresh(e))
}

func (l *learner) givesFresh(e *edge) bool {
	arity := l.Inputs.List[e.input].Arity
	return slices.ContainsFunc(e.shows, func(t ra.Term) bool { return t.Origin == ra.Argument && t.Index >= arity })
}
