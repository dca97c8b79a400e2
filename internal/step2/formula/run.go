package formula

import (
	"iter"
	"slices"

	"github.com/barsat/barsat/internal/sat/cnf"
	"github.com/barsat/barsat/internal/step2/problem"
	"github.com/barsat/barsat/nf"
)

// writeRun writes the clauses that guess an accepting run. A state variable is a
// promise that the rest of the input is accepted from that state, so several
// may be true at one place.
func (f *Formula) writeRun(b *cnf.Builder) {
	if len(f.Nodes) == 0 && !f.acceptsEmptyWord() {
		b.Clause()
	}
	r := runWriter{Formula: f, b: b}
	for i := 0; i < len(f.Nodes) && b.Err() == nil; i++ {
		n := &f.Nodes[i]
		// Below a root this is implied, but with it a solver sees at once that a guess has cut off all runs.
		r.goals = f.states.all(r.goals[:0], i)
		if n.Root || len(r.goals) > 1 {
			b.Clause(r.goals...)
		}
		for moves := range groups(n.Moves, func(m int32) int32 { return f.P.H.Edges[m].From }) {
			r.writeState(n, moves)
		}
	}
	if f.P.X.Kind() == nf.Lasso {
		f.writeBuchi(b)
	}
}

// writeBuchi makes the loop one cycle through a final state. Were several states
// allowed at a place, a final one off the cycle would count. Where phases see to
// the final state, it is enough that the loop ends where it starts.
func (f *Formula) writeBuchi(b *cnf.Builder) {
	if f.P.H.HasPhases() {
		knot := f.NodeAt(f.P.X.Stem())
		if knot != problem.None {
			b.AtMostOne(f.states.all(nil, knot)...)
		}
		return
	}
	var lits, final []cnf.Lit
	for node := f.NodeAt(f.P.X.Stem()); node < len(f.Nodes); node++ {
		lits = f.states.all(lits[:0], node)
		b.AtMostOne(lits...)
		for i, q := range f.states.options[node] {
			if f.P.H.Final[q] {
				final = append(final, lits[i])
			}
		}
	}
	b.Clause(final...)
}

type runWriter struct {
	*Formula
	b                 *cnf.Builder
	goals, all, reads []cnf.Lit
}

// writeState writes what follows from being in one state, given its moves.
func (r *runWriter) writeState(n *problem.Node, moves []int32) {
	edges, names := r.P.H.Edges, r.Members[n.Member].Names
	here := r.in(n.Place, edges[moves[0]].From)
	r.goals = r.goals[:0]
	for _, m := range moves {
		r.goals = append(r.goals, r.goal(n.Place, &edges[m]))
	}
	// That some move follows, whatever the name, is implied, but helps the solver.
	r.all = append(r.all[:0], r.goals...)
	slices.Sort(r.all)
	r.all = slices.Compact(r.all)
	r.b.Implies(here, cnf.True, r.all...)
	hasConstant := r.all[0] == cnf.False || r.all[len(r.all)-1] == cnf.True

	r.reads = r.reads[:0]
	goals := r.goals
	for same := range groups(moves, func(m int32) int32 { return edges[m].Name }) {
		name := r.named(n.Member, edges[same[0]].Name)
		if len(same) < len(r.all) || hasConstant {
			r.b.Implies(here, name, goals[:len(same)]...)
		}
		goals = goals[len(same):]
		if name != cnf.False {
			r.reads = append(r.reads, name)
		}
	}
	if len(r.reads) < max(1, len(names)) {
		r.b.Implies(here, cnf.True, r.reads...)
	}
	// Among few names it also pays to rule out each of the others.
	if len(r.reads) > 1 && len(names) <= cnf.Pairwise {
		for _, name := range names {
			l := r.named(n.Member, name)
			if !slices.Contains(r.reads, l) {
				r.b.Clause(-here, -l)
			}
		}
	}
}

// goal returns the literal that says: the run goes on as this move has it. With
// one child, that is the child's state. With more it is a new variable, or the
// children could take their states from different rules.
func (r *runWriter) goal(place int, move *problem.Edge) cnf.Lit {
	goal, arity := cnf.True, r.P.Places[place].Arity
	if arity > 1 {
		goal = r.b.Fresh()
	}
	for rank, next := range r.P.Next(place) {
		child := r.in(next, r.P.H.Target(move, rank))
		if arity == 1 {
			return child
		}
		r.b.Clause(-goal, child)
	}
	return goal
}

// groups yields the longest stretches of s that have one key.
func groups(s []int32, key func(int32) int32) iter.Seq[[]int32] {
	return func(yield func([]int32) bool) {
		for len(s) > 0 {
			n := 1
			for n < len(s) && key(s[n]) == key(s[0]) {
				n++
			}
			if !yield(s[:n]) {
				return
			}
			s = s[n:]
		}
	}
}
