package formula

import (
	"slices"

	"github.com/barsat/barsat/internal/limits/quota"
	"github.com/barsat/barsat/internal/numbered/tuple"
	"github.com/barsat/barsat/internal/sat/cnf"
	"github.com/barsat/barsat/internal/step2/problem"
)

// A state's promise, that the rest of the input is accepted from it, is a function of the
// names. Sharing gives each function one literal, as a reduced decision diagram does: a
// constant, a name's literal, that of an equal or opposite promise, or else a new variable.
// A promise that every run needs is written as a fact, and is true to the places before it.
// So each constraint that the input spells out becomes a small formula of its own.
type sharing struct {
	promises     [][]promise // for each node, in the order of its states
	goals        [][]cnf.Lit // for each node, in the order of its moves
	conjunctions []conjunction
	last         cnf.Lit // variable
}

type promise struct {
	lit     cnf.Lit
	written bool // the clauses of this state define it, or state it as a fact
}

// A conjunction is the goal of a move with several children.
type conjunction struct {
	lit      cnf.Lit
	children []cnf.Lit
}

// A function is a member, followed by sorted pairs of a name and a goal. It holds if the
// member has the name of a pair whose goal holds. With no member, all that follows must hold.
type function []int32

const pair = 2 // numbers

type sharer struct {
	*Formula
	functions       *tuple.Table
	literals        []cnf.Lit // for each function, or 0
	function, other function
	children        []cnf.Lit
}

// share finds the literals of all promises, from the last place to the first.
func (f *Formula) share(m *quota.Meter) error {
	f.shared = &sharing{promises: make([][]promise, len(f.Nodes)), goals: make([][]cnf.Lit, len(f.Nodes)), last: f.names.last}
	// The table is no larger than the space, which the limit on clauses bounds.
	s := sharer{Formula: f, functions: tuple.NewTable(quota.New(m.Context(), 0))}
	from, to := f.cycle()
	for node := from; node < to; node++ {
		s.declare(node)
	}
	for node, n := range slices.Backward(f.Nodes) {
		if err := m.Spend(stepsPerMove * len(n.Moves)); err != nil {
			return err
		}
		f.shared.goals[node] = make([]cnf.Lit, len(n.Moves))
		for i, move := range n.Moves {
			f.shared.goals[node][i] = s.goal(n.Place, &f.P.H.Edges[move])
		}
		if node < from || node >= to {
			s.shareNode(node)
		}
	}
	return nil
}

func (s *sharer) fresh() cnf.Lit {
	s.shared.last++
	return s.shared.last
}

// declare gives each state of a node in a cycle a variable, as its promise depends on itself.
func (s *sharer) declare(node int) {
	for range s.states.options[node] {
		p := promise{cnf.True, true}
		if len(s.states.options[node]) > 1 {
			p.lit = s.fresh()
		}
		s.shared.promises[node] = append(s.shared.promises[node], p)
	}
}

// goal returns the literal that says: all children keep the promises that this move gives them.
func (s *sharer) goal(place int, move *problem.Edge) cnf.Lit {
	children := s.children[:0]
	for rank, next := range s.P.Next(place) {
		if child := s.in(next, s.P.H.Target(move, rank)); child != cnf.True {
			children = append(children, child)
		}
	}
	s.children = children
	children = asSet(children)
	switch {
	case len(children) == 0:
		return cnf.True
	case len(children) == 1 || children[0] == cnf.False:
		return children[0]
	case s.alwaysHolds(children, -1):
		return cnf.False
	}
	s.function = append(s.function[:0], problem.None)
	for _, child := range children {
		s.function = append(s.function, int32(child))
	}
	id := s.number(s.function)
	if s.literals[id] == 0 {
		s.literals[id] = s.fresh()
		s.shared.conjunctions = append(s.shared.conjunctions, conjunction{s.literals[id], slices.Clone(children)})
	}
	return s.literals[id]
}

func (s *sharer) number(f function) int32 {
	id, isNew := s.functions.Add(f)
	if isNew {
		s.literals = append(s.literals, 0)
	}
	return id
}

func (s *sharer) shareNode(node int) {
	n, goals := &s.Nodes[node], s.shared.goals[node]
	ids := make([]int32, 0, len(s.states.options[node]))
	only, distinct := int32(problem.None), 0 // among the functions that are not false
	for moves := range s.byState(n) {
		f := s.functionOf(n.Member, moves, goals)
		goals = goals[len(moves):]
		id := s.number(f)
		ids = append(ids, id)
		if len(f) > 1 && id != only {
			only = id
			distinct++
		}
	}
	promises := make([]promise, len(ids))
	for i, id := range ids {
		if distinct == 1 && id == only {
			promises[i] = promise{cnf.True, slices.Index(ids, id) == i}
		} else {
			promises[i] = s.promiseOf(id)
		}
	}
	s.shared.promises[node] = promises
}

// functionOf returns the promise of the state with these moves.
func (s *sharer) functionOf(member int32, moves []int32, goals []cnf.Lit) function {
	s.function = append(s.function[:0], member)
	for same := range s.byName(moves) {
		s.children = append(s.children[:0], goals[:len(same)]...)
		goals = goals[len(same):]
		name := s.P.H.Edges[same[0]].Name
		if s.named(member, name) == cnf.False {
			continue
		}
		options := asSet(s.children)
		if options[len(options)-1] == cnf.True {
			options = options[len(options)-1:]
		}
		for _, goal := range options {
			if goal != cnf.False {
				s.function = append(s.function, name, int32(goal))
			}
		}
	}
	return s.function
}

func (s *sharer) promiseOf(id int32) promise {
	if s.literals[id] != 0 {
		return promise{lit: s.literals[id]}
	}
	f := function(s.functions.At(id))
	p := promise{lit: s.asLiteral(f)}
	if p.lit == 0 {
		p = promise{-s.negationOf(f), true}
	}
	if p.lit == 0 {
		p.lit = s.fresh()
	}
	s.literals[id] = p.lit
	return p
}

// asLiteral returns the constant, goal or name's literal that a function is, or 0.
func (s *sharer) asLiteral(f function) cnf.Lit {
	member, pairs := f[0], f[1:]
	if len(pairs) == 0 {
		return cnf.False
	}
	names, goal := s.Members[member].Names, cnf.Lit(pairs[1])
	missing := 0 // the first name that has no pair
	for p := range slices.Chunk(pairs, pair) {
		if cnf.Lit(p[1]) != goal {
			return 0
		}
		if p[0] == names[missing] {
			missing++
		}
	}
	switch {
	case missing == len(names):
		return goal
	case goal != cnf.True:
		return 0
	case len(pairs) == pair:
		return s.named(member, pairs[0])
	case len(pairs) == pair*(len(names)-1):
		return -s.named(member, names[missing])
	}
	return 0
}

// negationOf returns the literal of the opposite function, or 0 if there is none yet. Only
// with two names is that worth a look: then two states may be one bit, such as a parity.
func (s *sharer) negationOf(f function) cnf.Lit {
	names, pairs := s.Members[f[0]].Names, f[1:]
	if len(names) != 2 {
		return 0
	}
	s.other = append(s.other[:0], f[0])
	for _, name := range names {
		goal := cnf.False
		if len(pairs) > 0 && pairs[0] == name {
			goal, pairs = cnf.Lit(pairs[1]), pairs[pair:]
		}
		if goal != cnf.True {
			s.other = append(s.other, name, int32(-goal))
		}
	}
	if len(pairs) > 0 { // a name has several goals
		return 0
	}
	id := s.number(s.other)
	return s.literals[id]
}

// alwaysHolds reports whether one of some sorted literals, each times the sign, is sure to be
// true. That is so of two opposite ones, and of two that each deny one member a name.
func (f *Formula) alwaysHolds(sorted []cnf.Lit, sign cnf.Lit) bool {
	denied := problem.None
	for _, l := range sorted {
		if _, found := slices.BinarySearch(sorted, -l); found {
			return true
		}
		if variable := -sign * l; variable > 0 && variable <= f.names.last {
			member := f.names.choiceOf(variable)
			if member == denied {
				return true
			}
			denied = member
		}
	}
	return false
}
