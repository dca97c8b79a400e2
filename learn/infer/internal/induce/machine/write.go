package machine

import (
	"cmp"
	"slices"
	"strconv"

	"github.com/barsat/barsat/automata/ra"
)

// A transition is an edge with a guard: its pattern holds, and none of the exceptions.
type transition struct {
	*edge
	exceptions []equality
}

// A writer turns the edges into transitions.
type writer struct {
	*learner
	d       ra.Definition
	matters map[int]bool // the slots in which an equality makes a difference
}

func (l *learner) definition() ra.Definition {
	w := writer{learner: l, matters: map[int]bool{}}
	w.d = ra.Definition{Kind: ra.Machine, Initial: []ra.Target{{}}}
	if l.caps.Names {
		w.d.MaxNames = l.options.MaxNames
	}
	// All inputs are declared, so that one with no transition is still known to the model.
	for _, in := range l.Inputs.List {
		w.d.Inputs = append(w.d.Inputs, ra.Input{Name: in.Name, Sorts: make([]string, in.Arity)})
	}
	for _, text := range l.constants {
		w.d.Constants = append(w.d.Constants, l.Texts[text])
	}
	w.findWhatMatters()
	for _, q := range l.locations {
		w.d.Locations = append(w.d.Locations, ra.Location{Name: "q" + strconv.Itoa(q.number), Registers: make([]string, len(q.sorts))})
		for _, edges := range q.byInput() {
			for _, t := range transitionsOf(edges, w.gaps(edges)) {
				w.d.Lines = append(w.d.Lines, w.convert(t))
			}
		}
	}
	return w.d
}

// byInput groups the edges, in each group from the fewest equalities to the most.
func (q *location) byInput() [][]*edge {
	edges := slices.Clone(q.edges)
	slices.SortFunc(edges, func(a, b *edge) int {
		return cmp.Or(int(a.input-b.input), len(a.pattern)-len(b.pattern), slices.CompareFunc(b.pattern, a.pattern, compareEqualities))
	})
	var groups [][]*edge
	for i, e := range edges {
		if i == 0 || e.input != edges[i-1].input {
			groups = append(groups, nil)
		}
		groups[len(groups)-1] = append(groups[len(groups)-1], e)
	}
	return groups
}

func compareEqualities(a, b equality) int {
	return cmp.Or(a.argument-b.argument, cmp.Compare(a.other.Origin, b.other.Origin), a.other.Index-b.other.Index)
}

// transitionsOf returns the transitions for one input, the most specific first. An edge needs
// none if a more general transition does the same. No transition matches a gap or a silent edge.
func transitionsOf(edges []*edge, gaps [][]equality) []transition {
	for _, e := range edges {
		if e.silent {
			gaps = append(gaps, e.pattern)
		}
	}
	var transitions []transition
	for _, e := range edges {
		first := slices.IndexFunc(transitions, func(t transition) bool { return t.matches(e.pattern) })
		if e.silent || first >= 0 && e.sameOutput(transitions[first].edge) && e.sameTarget(transitions[first].edge) {
			continue
		}
		t := transition{edge: e}
		for _, gap := range gaps {
			if t.matches(gap) {
				beyond := slices.IndexFunc(gap, func(eq equality) bool { return !slices.Contains(e.pattern, eq) })
				t.exceptions = append(t.exceptions, gap[beyond])
			}
		}
		transitions = slices.Insert(transitions, 0, t)
	}
	return transitions
}

func (t transition) matches(pattern []equality) bool {
	holds := func(eq equality) bool { return slices.Contains(pattern, eq) }
	return implies(pattern, t.pattern) && !slices.ContainsFunc(t.exceptions, holds)
}

// implies reports whether a pattern has all of another.
func implies(pattern, other []equality) bool {
	return !slices.ContainsFunc(other, func(eq equality) bool { return !slices.Contains(pattern, eq) })
}

// sameTerms reports whether two lists have the same values, given e's pattern.
func (e *edge) sameTerms(a, b []ra.Term) bool {
	return slices.EqualFunc(a, b, func(s, t ra.Term) bool {
		return s == t || slices.ContainsFunc(e.pattern, func(eq equality) bool {
			is := func(t ra.Term) bool {
				return t == argument(eq.argument) || slices.Contains(e.pattern, equality{eq.argument, t})
			}
			return is(s) && is(t)
		})
	})
}

func (e *edge) sameOutput(other *edge) bool {
	return e.output == other.output && e.sameTerms(e.shows, other.shows)
}

func (e *edge) sameTarget(other *edge) bool {
	return e.to == other.to && e.sameTerms(e.terms, other.terms)
}

func (w *writer) findWhatMatters() {
	for _, q := range w.locations {
		for _, edges := range q.byInput() {
			for _, t := range transitionsOf(edges, nil) {
				for _, eq := range t.pattern {
					w.matters[w.Inputs.FirstSlot[t.input]+eq.argument] = true
				}
			}
		}
	}
}

// gaps returns the equalities that matter elsewhere and that no trace had here. A
// transition for new values must not be taken to answer for them.
func (w *writer) gaps(edges []*edge) [][]equality {
	var gaps [][]equality
	first := w.Inputs.FirstSlot[edges[0].input]
	for i := range w.Inputs.List[edges[0].input].Arity {
		for r, sort := range edges[0].from.sorts {
			gap := []equality{{i, register(r)}}
			seen := slices.ContainsFunc(edges, func(e *edge) bool { return implies(e.pattern, gap) })
			if w.matters[first+i] && sort == w.sorts.Find(first+i) && !seen {
				gaps = append(gaps, gap)
			}
		}
	}
	return gaps
}

func (w *writer) convert(t transition) ra.Line {
	in := w.Inputs.List[t.input]
	out := ra.Line{From: t.from.number, Input: int(t.input), To: ra.Target{Location: ra.Nowhere}}
	for _, eq := range t.pattern {
		implied := eq.other.Origin == ra.Argument && t.canonical(argument(eq.argument)) != eq.other
		if !implied {
			out.Guard = append(out.Guard, ra.Condition{Relation: ra.Equal, Left: argument(eq.argument), Right: eq.other})
		}
	}
	for _, eq := range t.exceptions {
		out.Guard = append(out.Guard, ra.Condition{Relation: ra.Differs, Left: argument(eq.argument), Right: eq.other})
	}
	if t.output != none {
		out.Output = ra.Output{Name: w.Outputs.List[t.output].Name, Terms: t.withMadeUp(t.shows, in.Arity)}
	}
	if t.to != nil {
		out.To = ra.Target{Location: t.to.number, Terms: t.withMadeUp(t.terms, in.Arity)}
	}
	return out
}

// withMadeUp gives the fresh values of the output their own terms.
func (e *edge) withMadeUp(terms []ra.Term, arity int) []ra.Term {
	terms = slices.Clone(terms)
	madeUp := 0
	for i, shown := range e.shows {
		if shown != argument(arity+i) {
			continue
		}
		for k, t := range terms {
			if t == shown {
				terms[k] = ra.Term{Origin: ra.MadeUp, Index: madeUp}
			}
		}
		madeUp++
	}
	return terms
}
