package machine

import (
	"cmp"
	"slices"
	"strconv"

	"github.com/barsat/barsat/automata/ra"
)

// A line is an edge with a guard: its pattern holds, and none of the exceptions.
type line struct {
	*edge
	exceptions []equality
}

// A writer turns the edges into lines.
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
	// All inputs are declared, so that one with no line is still known to the model.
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
			for _, line := range linesOf(edges, w.gaps(edges)) {
				w.d.Lines = append(w.d.Lines, w.convert(line))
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

// linesOf returns the lines for one input, the most specific first. An edge needs
// none if a more general line does the same. No line matches a gap or a silent edge.
func linesOf(edges []*edge, gaps [][]equality) []line {
	for _, e := range edges {
		if e.silent {
			gaps = append(gaps, e.pattern)
		}
	}
	var lines []line
	for _, e := range edges {
		first := slices.IndexFunc(lines, func(l line) bool { return l.matches(e.pattern) })
		if e.silent || first >= 0 && e.sameOutput(lines[first].edge) && e.sameTarget(lines[first].edge) {
			continue
		}
		l := line{edge: e}
		for _, gap := range gaps {
			if l.matches(gap) {
				beyond := slices.IndexFunc(gap, func(eq equality) bool { return !slices.Contains(e.pattern, eq) })
				l.exceptions = append(l.exceptions, gap[beyond])
			}
		}
		lines = slices.Insert(lines, 0, l)
	}
	return lines
}

func (l line) matches(pattern []equality) bool {
	holds := func(eq equality) bool { return slices.Contains(pattern, eq) }
	return implies(pattern, l.pattern) && !slices.ContainsFunc(l.exceptions, holds)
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
			for _, l := range linesOf(edges, nil) {
				for _, eq := range l.pattern {
					w.matters[w.Inputs.FirstSlot[l.input]+eq.argument] = true
				}
			}
		}
	}
}

// gaps returns the equalities that matter elsewhere and that no trace had here. A
// line for new values must not be taken to answer for them.
func (w *writer) gaps(edges []*edge) [][]equality {
	var gaps [][]equality
	first := w.Inputs.FirstSlot[edges[0].input]
	for i := range w.Inputs.List[edges[0].input].Arity {
		for r, sort := range edges[0].from.sorts {
			gap := []equality{{i, register(r)}}
			seen := slices.ContainsFunc(edges, func(e *edge) bool { return implies(e.pattern, gap) })
			if w.matters[first+i] && sort == w.sorts.Of(first+i) && !seen {
				gaps = append(gaps, gap)
			}
		}
	}
	return gaps
}

func (w *writer) convert(l line) ra.Line {
	in := w.Inputs.List[l.input]
	out := ra.Line{From: l.from.number, Input: int(l.input), To: ra.Target{Location: ra.Nowhere}}
	for _, eq := range l.pattern {
		implied := eq.other.Origin == ra.Argument && l.canonical(argument(eq.argument)) != eq.other
		if !implied {
			out.Guard = append(out.Guard, ra.Condition{Relation: ra.Equal, Left: argument(eq.argument), Right: eq.other})
		}
	}
	for _, eq := range l.exceptions {
		out.Guard = append(out.Guard, ra.Condition{Relation: ra.Differs, Left: argument(eq.argument), Right: eq.other})
	}
	if l.output != none {
		out.Output = ra.Output{Name: w.Outputs.List[l.output].Name, Terms: l.withMadeUp(l.shows, in.Arity)}
	}
	if l.to != nil {
		out.To = ra.Target{Location: l.to.number, Terms: l.withMadeUp(l.terms, in.Arity)}
	}
	return out
}

// withMadeUp gives the values that the output makes up their own terms.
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
