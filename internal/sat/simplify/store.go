package simplify

import (
	"cmp"
	"slices"

	"github.com/barsat/barsat/internal/limits/quota"
	"github.com/barsat/barsat/internal/sat/cnf"
)

// stepsPerLiteral is the cost of storing a literal and listing its occurrence.
const stepsPerLiteral = 12

type clause struct {
	lits      []cnf.Lit // nil once it is removed; never changed
	signature uint64    // a bit for each variable, modulo 64
}

// A store holds clauses of two literals or more, and lists where each literal occurs.
type store struct {
	meter    *quota.Meter
	deadline int64 // in steps
	lemmas   cnf.Sink
	err      error // of lemmas

	variables int
	clauses   []clause
	arena     []cnf.Lit
	refuted   bool
	removed   []removal

	// These have an entry for each literal, at its Index.
	occurs [][]int32 // may list removed clauses
	isTrue []bool
	marked []bool // scratch space, which is left false

	units     []cnf.Lit // not yet propagated
	subsuming int       // the first clause that has not been tried on the others
	touched   []bool    // the variables whose clauses have changed since they were tried
	scratch   []cnf.Lit
}

func newStore(m *quota.Meter, variables, clauses int) *store {
	literals := 2 * (variables + 1)
	return &store{
		meter: m, lemmas: cnf.Discard, variables: variables, clauses: make([]clause, 0, clauses), touched: make([]bool, variables+1),
		occurs: make([][]int32, literals), isTrue: make([]bool, literals), marked: make([]bool, literals),
	}
}

func (s *store) mayGoOn() bool {
	return !s.refuted && s.err == nil && s.meter.OK() && s.meter.Spent() < s.deadline
}

// Add takes a clause of the original formula.
func (s *store) Add(lits []cnf.Lit) error {
	s.add(lits, 0)
	return s.meter.Err()
}

// add stores a clause without the literal omitted, false literals and repeats, unless it is true.
func (s *store) add(lits []cnf.Lit, omitted cnf.Lit) {
	s.meter.Work(stepsPerLiteral * len(lits))
	kept, isTrue := s.scratch[:0], false
	for _, l := range lits {
		switch {
		case l == omitted || s.marked[l.Index()] || s.isTrue[(-l).Index()]:
		case s.isTrue[l.Index()] || s.marked[(-l).Index()]:
			isTrue = true
		default:
			s.marked[l.Index()] = true
			kept = append(kept, l)
		}
	}
	s.mark(kept, false)
	s.scratch = kept
	if isTrue || s.refuted {
		return
	}
	s.err = cmp.Or(s.err, s.lemmas.Add(kept))
	switch len(kept) {
	case 0:
		s.refuted = true
	case 1:
		s.isTrue[kept[0].Index()] = true
		s.units = append(s.units, kept[0])
		s.removed = append(s.removed, removal{pivot: kept[0]})
	default:
		s.link(s.keep(kept))
	}
}

func (s *store) link(lits []cnf.Lit) {
	c := clause{lits: lits}
	for _, l := range lits {
		c.signature |= 1 << (l.Var() % 64)
		s.occurs[l.Index()] = append(s.occurs[l.Index()], int32(len(s.clauses)))
		s.touched[l.Var()] = true
	}
	s.clauses = append(s.clauses, c)
}

// keep returns a copy of lits.
func (s *store) keep(lits []cnf.Lit) []cnf.Lit {
	const chunk = 1 << 12
	if len(lits) > cap(s.arena)-len(s.arena) {
		s.arena = make([]cnf.Lit, 0, max(len(lits), chunk))
	}
	s.arena = append(s.arena, lits...)
	return slices.Clip(s.arena[len(s.arena)-len(lits):])
}

// remove takes a clause out, and returns its literals.
func (s *store) remove(id int32) []cnf.Lit {
	lits := s.clauses[id].lits
	for _, l := range lits {
		s.touched[l.Var()] = true
	}
	s.clauses[id].lits = nil
	return lits
}

// occurrences returns the clauses that have a literal.
func (s *store) occurrences(l cnf.Lit) []int32 {
	list := &s.occurs[l.Index()]
	s.meter.Work(quota.Step + len(*list))
	*list = slices.DeleteFunc(*list, func(id int32) bool { return s.clauses[id].lits == nil })
	return *list
}

func (s *store) mark(lits []cnf.Lit, as bool) {
	for _, l := range lits {
		s.marked[l.Index()] = as
	}
}

// propagate takes the variables of all units out of the clauses.
func (s *store) propagate() {
	for len(s.units) > 0 && s.meter.OK() {
		unit := s.units[len(s.units)-1]
		s.units = s.units[:len(s.units)-1]
		for _, id := range s.occurrences(unit) {
			s.remove(id)
		}
		for _, id := range s.occurrences(-unit) {
			s.add(s.remove(id), 0)
		}
	}
}
