package closure

import (
	"slices"

	"github.com/barsat/barsat/internal/limits/quota"
	"github.com/barsat/barsat/internal/numbered/tuple"
)

// BreakSymmetry returns a machine with the same bar language, in which a binder
// does not choose among names that all serve alike. An automaton with k such
// names would otherwise have k! runs on one input.
//
// A rule for |b goes if a rule for |a stands beside it, a is not live after it,
// and its targets are simulated by the other's with a and b swapped: |b w is then
// a renaming of a word that starts with |a. If the meter fails, fewer rules go.
func (m *Machine) BreakSymmetry(meter *quota.Meter) *Machine {
	if !m.reads {
		return m
	}
	s := &swapProver{m: m, meter: meter, claims: tuple.NewTable(meter)}
	keep := make([]bool, len(m.Rules))
	reached := make([]bool, m.States())
	var todo, binders []int32
	reach := func(states []int32) {
		for _, q := range states {
			if !reached[q] {
				reached[q] = true
				todo = append(todo, q)
			}
		}
	}
	reach(m.Start)
	for ; len(todo) > 0; todo = todo[1:] {
		binders = binders[:0]
		for rule, end := m.From(todo[0]); rule < end; rule++ {
			if m.Rules[rule].binds() && meter.OK() {
				if slices.ContainsFunc(binders, func(other int32) bool { return s.replaces(other, rule) }) {
					continue
				}
				binders = append(binders, rule)
			}
			keep[rule] = true
			reach(m.To(rule))
		}
	}
	return m.keeping(keep)
}

// A swapProver proves claims: that one state is simulated by another with two names
// swapped. It answers the nth rule for a label with the nth, and tries no other.
type swapProver struct {
	m      *Machine
	meter  *quota.Meter
	claims *tuple.Table // the two states and the two names
	status []status
	open   []obligation
}

type status uint8

const (
	undecided status = iota
	assumed          // for good, once the proof at hand has succeeded
	refuted
)

// An obligation is an assumed claim, with the index of the one that needs it.
type obligation struct{ claim, parent int32 }

// claimBytes is what a claim takes in status and open.
const claimBytes = 9

// replaces reports whether one binder makes another needless.
func (s *swapProver) replaces(kept, rule int32) bool {
	a, b := s.m.Rules[kept], s.m.Rules[rule]
	if !s.meter.Work(1) || a.Shape != b.Shape || a.Name == b.Name ||
		slices.ContainsFunc(s.m.To(rule), func(q int32) bool { return s.m.Live(q).Has(a.Name) }) {
		return false
	}
	s.open = s.open[:0]
	at := int32(None)
	ok := s.assume(rule, kept, a.Name, b.Name, at)
	for ok && int(at+1) < len(s.open) {
		at++
		ok = s.meter.OK() && s.discharge(at)
	}
	if !ok {
		for _, o := range s.open {
			s.status[o.claim] = undecided
		}
		for ; at != None; at = s.open[at].parent {
			s.status[s.open[at].claim] = refuted
		}
	}
	return ok
}

// assume takes on the claims that one rule's targets are simulated by another's.
func (s *swapProver) assume(rule, answer, a, b, parent int32) bool {
	for i, q := range s.m.To(rule) {
		claim, added := s.claims.Add([]int32{q, s.m.To(answer)[i], a, b})
		if added {
			s.status = append(s.status, undecided)
			s.meter.Alloc(claimBytes)
		}
		switch s.status[claim] {
		case undecided:
			s.status[claim] = assumed
			s.open = append(s.open, obligation{claim, parent})
		case refuted:
			return false
		case assumed:
		}
	}
	return true
}

// discharge checks one step of an open claim, and assumes what that needs.
func (s *swapProver) discharge(at int32) bool {
	claim := s.claims.At(s.open[at].claim)
	p, q, a, b := claim[0], claim[1], claim[2], claim[3]
	if s.m.Accept[p] && !s.m.Accept[q] {
		return false
	}
	nth := int32(0)
	for rule, end := s.m.From(p); rule < end; rule++ {
		l := s.m.Rules[rule].Letter
		if nth > 0 && s.m.Rules[rule-1].Letter != l {
			nth = 0
		}
		switch l.Name {
		case a:
			l.Name = b
		case b:
			l.Name = a
		}
		lo, hi := s.m.search(q, l), s.m.search(q, Letter{Shape: l.Shape, Name: l.Name + 1})
		if lo == hi || !s.assume(rule, min(lo+nth, hi-1), a, b, at) {
			return false
		}
		nth++
	}
	return true
}
