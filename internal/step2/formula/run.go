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
	for node := 0; node < len(f.Nodes) && b.Err() == nil; node++ {
		r.writeNode(node)
	}
	if f.shared != nil {
		for _, c := range f.shared.conjunctions {
			for _, child := range c.children {
				b.Clause(-c.lit, child)
			}
		}
	}
}

// cycle returns the nodes of a lasso at which a run must be in one state alone. Were several
// allowed, a final one off the cycle would count. Where every run round the loop passes a final
// state, as with phases, it is enough that the loop ends where it starts.
func (f *Formula) cycle() (from, to int) {
	if f.P.X.Kind() != nf.Lasso || f.NodeAt(f.P.X.Stem()) == problem.None {
		return 0, 0
	}
	knot := f.NodeAt(f.P.X.Stem())
	if f.alwaysAccepts {
		return knot, knot + 1
	}
	return knot, len(f.Nodes)
}

// hasFinalPlace reports whether some place of a loop has only final states.
func (f *Formula) hasFinalPlace() bool {
	from, to := f.cycle()
	return slices.ContainsFunc(f.states.options[from:to], func(states []int32) bool {
		return !slices.ContainsFunc(states, func(q int32) bool { return !f.P.H.Final[q] })
	})
}

// writeCycle makes a lasso's loop one cycle.
func (f *Formula) writeCycle(b *cnf.Builder) {
	var lits []cnf.Lit
	for node, to := f.cycle(); node < to; node++ {
		lits = f.promises(lits[:0], node)
		b.AtMostOne(lits...)
	}
}

// writeBuchi puts a final state on the cycle.
func (f *Formula) writeBuchi(b *cnf.Builder) {
	if f.P.X.Kind() != nf.Lasso || f.alwaysAccepts {
		return
	}
	var final []cnf.Lit
	for node, to := f.cycle(); node < to; node++ {
		for i, q := range f.states.options[node] {
			if f.P.H.Final[q] {
				final = append(final, f.promise(node, i).lit)
			}
		}
	}
	b.Clause(final...)
}

type runWriter struct {
	*Formula
	b                       *cnf.Builder
	goals, all, some, reads []cnf.Lit
}

func (r *runWriter) writeNode(node int) {
	n := &r.Nodes[node]
	// Below a root this is implied, but with it a solver sees at once that a guess has cut off all runs.
	r.all = r.promises(r.all[:0], node)
	if n.Root || len(r.all) > 1 {
		r.writeOneOfAll(cnf.True)
	}
	state, first := 0, 0
	for moves := range r.byState(n) {
		if p := r.promise(node, state); p.written {
			r.writeState(n, p.lit, moves, r.goalsOf(node, first, first+len(moves)))
		}
		state++
		first += len(moves)
	}
	if r.shared != nil && state > 1 {
		r.writeSupports(node)
	}
}

// writeSupports writes that a name needs the goal of some move that reads it, in whatever
// state. That is implied, but lets what is known of the states rule out names.
func (r *runWriter) writeSupports(node int) {
	n, goals := &r.Nodes[node], r.shared.goals[node]
	names := r.Members[n.Member].Names
	if len(names) < 2 {
		return
	}
	supports := make([][]cnf.Lit, len(names))
	for i, move := range n.Moves {
		if j, ok := slices.BinarySearch(names, r.P.H.Edges[move].Name); ok {
			supports[j] = append(supports[j], goals[i])
		}
	}
	all := len(asSet(slices.Clone(goals)))
	for j, name := range names {
		if r.all = asSet(supports[j]); len(r.all) < all {
			r.writeOneOfAll(r.named(n.Member, name))
		}
	}
}

// asSet sorts literals in place, and drops their repeats.
func asSet(lits []cnf.Lit) []cnf.Lit {
	slices.Sort(lits)
	return slices.Compact(lits)
}

// writeOneOfAll writes that a literal implies one of r.all, which it turns into a sorted set.
func (r *runWriter) writeOneOfAll(here cnf.Lit) {
	r.all = asSet(r.all)
	if r.shared == nil || !r.alwaysHolds(r.all, 1) {
		r.b.Implies(here, cnf.True, r.all...)
	}
}

// goalsOf returns the goals of a range of a node's moves.
func (r *runWriter) goalsOf(node, from, to int) []cnf.Lit {
	if r.shared != nil {
		return r.shared.goals[node][from:to]
	}
	r.goals = r.goals[:0]
	for _, move := range r.Nodes[node].Moves[from:to] {
		r.goals = append(r.goals, r.goal(r.Nodes[node].Place, &r.P.H.Edges[move]))
	}
	return r.goals
}

// writeState writes what follows from being in one state, given its moves and their goals.
func (r *runWriter) writeState(n *problem.Node, here cnf.Lit, moves []int32, goals []cnf.Lit) {
	edges, names := r.P.H.Edges, r.Members[n.Member].Names
	// That some move follows, whatever the name, is implied, but helps the solver.
	r.all = append(r.all[:0], goals...)
	r.writeOneOfAll(here)
	hasConstant := r.all[0] == cnf.False || r.all[len(r.all)-1] == cnf.True

	r.reads = r.reads[:0]
	for same := range r.byName(moves) {
		name := r.named(n.Member, edges[same[0]].Name)
		r.some = append(r.some[:0], goals[:len(same)]...)
		if r.shared != nil { // several moves may have one goal
			r.some = asSet(r.some)
		}
		if len(r.some) < len(r.all) || hasConstant {
			r.b.Implies(here, name, r.some...)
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
// children could take their states from different transitions.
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

func (f *Formula) byState(n *problem.Node) iter.Seq[[]int32] {
	return groups(n.Moves, func(move int32) int32 { return f.P.H.Edges[move].From })
}

func (f *Formula) byName(moves []int32) iter.Seq[[]int32] {
	return groups(moves, func(move int32) int32 { return f.P.H.Edges[move].Name })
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
