package prune

import (
	"slices"

	"github.com/barsat/barsat/internal/numbered/tuple"
	"github.com/barsat/barsat/internal/step2/problem"
)

// The moves at a place form a table. Its columns are the state, the name, and each child's state.
const (
	stateColumn = iota
	nameColumn
	childColumns
)

// stepsPerRevision is the cost of a new revision, besides that of its moves.
const stepsPerRevision = 40

// A reviser cuts the domains around a place to the values of some move. Like
// places with like domains recur, so it remembers its results.
type reviser struct {
	columns []problem.Set // their domains
	known   *tuple.Table  // a place's bar and symbol, and its domains
	results []problem.Set
	starts  []int // for each tuple of known, where its result is

	marks              marks
	key, moves, values []int32
}

// revise returns the new domains, and the steps that it took to find them.
func (r *reviser) revise(p *problem.Problem, at *problem.Place) (revised []problem.Set, work int) {
	label := 2 * at.Symbol
	if at.Bar {
		label++
	}
	r.key = append(r.key[:0], label)
	for _, domain := range r.columns {
		r.key = append(r.key, int32(domain))
	}
	id, isNew := r.known.Add(r.key)
	if isNew {
		work = stepsPerRevision + r.findMoves(p, at)
		r.starts = append(r.starts, len(r.results))
		for column := range r.columns {
			r.results = append(r.results, r.supported(p, column))
			work += len(r.moves) + len(r.values)
		}
	}
	return r.results[r.starts[id]:][:len(r.columns)], work
}

// findMoves lists the moves that lie within all the domains, and returns its steps.
func (r *reviser) findMoves(p *problem.Problem, at *problem.Place) (work int) {
	r.moves = r.moves[:0]
	var names []int32
	if r.columns[nameColumn] != problem.Any {
		names = p.Sets.Members(r.columns[nameColumn])
	}
	for _, q := range p.Sets.Members(r.columns[stateColumn]) {
		r.moves = p.H.AppendCandidates(r.moves, q, at, names)
		work++
	}
	for column := nameColumn; column < len(r.columns); column++ {
		if r.columns[column] == problem.Any {
			continue
		}
		members := p.Sets.Members(r.columns[column])
		work += len(members) + len(r.moves)
		r.marks.clear()
		for _, v := range members {
			r.marks.add(v)
		}
		kept := r.moves[:0]
		for _, move := range r.moves {
			if r.marks.has(value(p.H, move, column)) {
				kept = append(kept, move)
			}
		}
		r.moves = kept
	}
	return work
}

// supported returns the values that the moves have in a column.
func (r *reviser) supported(p *problem.Problem, column int) problem.Set {
	r.marks.clear()
	r.values = r.values[:0]
	for _, move := range r.moves {
		v := value(p.H, move, column)
		if !r.marks.has(v) {
			r.marks.add(v)
			r.values = append(r.values, v)
		}
	}
	old := r.columns[column]
	if old != problem.Any && len(r.values) == len(p.Sets.Members(old)) {
		return old
	}
	slices.Sort(r.values)
	return p.Sets.Add(r.values)
}

func value(h *problem.Hypothesis, move int32, column int) int32 {
	e := &h.Edges[move]
	switch column {
	case stateColumn:
		return e.From
	case nameColumn:
		return e.Name
	}
	return h.Target(e, column-childColumns)
}

// marks is a set of small integers that is emptied in constant time.
type marks struct {
	stamp []uint64
	now   uint64
}

func newMarks(size int) marks { return marks{make([]uint64, size), 1} }

func (s *marks) clear()           { s.now++ }
func (s *marks) add(i int32)      { s.stamp[i] = s.now }
func (s *marks) has(i int32) bool { return s.stamp[i] == s.now }
