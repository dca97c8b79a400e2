// Package equality reasons about unknown values that can only be compared.
//
// Two symbols may or may not stand for one value until a test asks. So a search
// never splits on an equality that nothing tests, and one of its states stands
// for up to Bell(k) ways in which k registers can be equal.
package equality

import (
	"slices"

	"github.com/barsat/barsat/internal/limits/quota"
)

// A Symbol stands for a value. The first symbols of a [Store] are constants,
// which all differ.
type Symbol = int32

// None is the content of an empty register. It equals nothing, not even itself.
const None Symbol = -1

// A Status says whether a symbol's value has occurred in the trace.
type Status = int32

// The statuses.
const (
	Met   Status = iota
	Guess        // not met so far, so it may turn out to be a value that is made up later
)

// A Store holds what is known of some symbols. Facts are assumed and withdrawn
// in the order of a stack. Once its meter has failed, it may leave out facts and cases.
type Store struct {
	meter     *quota.Meter
	constants int
	symbols   []symbol // those after the constants
	trail     []change
	scratch   scratch
	asked     apartSet // of the last symbol with many others apart that a test asked about
}

type symbol struct {
	parent Symbol // itself, or an older symbol with the same value
	status Status
	apart  []Symbol // these have other values
}

// A change holds what a symbol was before a fact was assumed.
type change struct {
	symbol, parent Symbol
	status         Status
	apart          int
}

// NewStore returns a store that has only constants.
func NewStore(meter *quota.Meter, constants int) *Store {
	return &Store{meter: meter, constants: constants, asked: apartSet{of: None}}
}

// Len returns the number of symbols, constants included.
func (s *Store) Len() int { return s.constants + len(s.symbols) }

// IsVariable reports whether x is neither a constant nor None.
func (s *Store) IsVariable(x Symbol) bool { return int(x) >= s.constants }

func (s *Store) at(x Symbol) *symbol { return &s.symbols[int(x)-s.constants] }

// Add returns a new symbol, of which nothing is known but its status.
func (s *Store) Add(status Status) Symbol {
	x := Symbol(s.Len())
	s.symbols = slices.Grow(s.symbols, 1)[:len(s.symbols)+1]
	*s.at(x) = symbol{parent: x, status: status, apart: s.at(x).apart[:0]}
	return x
}

// AddUnseen returns a new symbol that differs from all others but the guesses.
func (s *Store) AddUnseen() Symbol {
	x := s.Add(Met)
	for y := Symbol(0); y < x && s.meter.OK(); y++ {
		if s.Find(y) == y && s.status(y) != Guess {
			s.separate(x, y)
		}
	}
	return x
}

// AddApart returns a new symbol that differs from all others.
func (s *Store) AddApart(status Status) Symbol {
	x := s.Add(status)
	for y := Symbol(0); y < x && s.meter.OK(); y++ {
		s.separate(x, s.Find(y))
	}
	return x
}

// Find returns the oldest symbol that is known to equal x.
func (s *Store) Find(x Symbol) Symbol {
	for s.IsVariable(x) && s.at(x).parent != x {
		x = s.at(x).parent
	}
	return x
}

func (s *Store) status(x Symbol) Status {
	if !s.IsVariable(x) {
		return Met
	}
	return s.at(x).status
}

// compare says whether x equals y, if that is known.
func (s *Store) compare(x, y Symbol) (equal, known bool) {
	x, y = s.Find(x), s.Find(y)
	older, newer := min(x, y), max(x, y)
	switch {
	case older == None:
		return false, true
	case older == newer:
		return true, true
	case !s.IsVariable(newer):
		return false, true
	}
	return false, s.isApart(newer, older)
}

// fewApart is about how many symbols are quicker to go through than to put in a set.
const fewApart = 8

// isApart reports whether a variable is known to differ from an older symbol. A guard
// often compares one value with many, so the set of the last variable is kept.
func (s *Store) isApart(x, older Symbol) bool {
	apart := s.at(x).apart
	if len(apart) <= fewApart {
		return slices.ContainsFunc(apart, func(y Symbol) bool { return s.Find(y) == older })
	}
	if s.asked.of != x {
		s.collectApart(&s.asked, x)
	}
	return s.asked.has(older)
}

// An apartSet has the symbols that one symbol differs from, as [Store.Find] names them.
type apartSet struct {
	of     Symbol // or None, if the set is out of date
	stamps []int  // by symbol; a member has the present stamp
	stamp  int
}

func (a *apartSet) has(y Symbol) bool { return a.stamps[y] == a.stamp }

func (s *Store) collectApart(a *apartSet, x Symbol) {
	a.of = x
	a.stamp++
	for len(a.stamps) < s.Len() {
		a.stamps = append(a.stamps, 0)
	}
	if s.IsVariable(x) {
		s.meter.Work(len(s.at(x).apart))
		for _, y := range s.at(x).apart {
			a.stamps[s.Find(y)] = a.stamp
		}
	}
}

// edit returns a variable, after saving it on the trail.
func (s *Store) edit(x Symbol) *symbol {
	v := s.at(x)
	s.trail = append(s.trail, change{x, v.parent, v.status, len(v.apart)})
	return v
}

// bytesPerChange covers an entry of the trail, one among a symbol's others, and the growth of both.
const bytesPerChange = 64

func (s *Store) separate(x, y Symbol) {
	s.meter.Work(quota.Step)
	s.meter.Fits(bytesPerChange * len(s.trail))
	if s.asked.of == max(x, y) {
		s.asked.stamps[min(x, y)] = s.asked.stamp
	}
	for _, pair := range [...][2]Symbol{{x, y}, {y, x}} {
		if s.IsVariable(pair[0]) {
			v := s.edit(pair[0])
			v.apart = append(v.apart, pair[1])
		}
	}
}

func (s *Store) merge(x, y Symbol) {
	s.asked.of = None
	older, newer := min(x, y), s.edit(max(x, y))
	newer.parent = older
	if !s.IsVariable(older) {
		return
	}
	v := s.edit(older)
	v.apart = append(v.apart, newer.apart...)
	if v.status == Guess {
		v.status = newer.status
	}
}

// A Mark is a moment to which a store can go back.
type Mark struct{ symbols, trail int }

// Mark returns the present moment.
func (s *Store) Mark() Mark { return Mark{len(s.symbols), len(s.trail)} }

// Undo withdraws the symbols and facts that came after a mark.
func (s *Store) Undo(m Mark) {
	if m != s.Mark() {
		s.asked.of = None
	}
	for _, c := range slices.Backward(s.trail[m.trail:]) {
		v := s.at(c.symbol)
		*v = symbol{c.parent, c.status, v.apart[:c.apart]}
	}
	s.trail = s.trail[:m.trail]
	s.symbols = s.symbols[:m.symbols]
}

// A Test asks that two symbols be equal, or that they not be.
type Test struct {
	X, Y  Symbol
	Equal bool
}

// Fails reports whether a test is known to fail.
func (s *Store) Fails(t Test) bool {
	equal, known := s.compare(t.X, t.Y)
	return known && equal != t.Equal
}

func (s *Store) refutes(tests []Test) bool { return slices.ContainsFunc(tests, s.Fails) }

// Split divides what the store allows into disjoint cases. It calls pass for the
// case in which all the tests pass, and fail, unless it is nil, for each case in
// which one fails. During a call the store holds that case's facts.
func (s *Store) Split(tests []Test, pass, fail func()) {
	if !s.refutes(tests) {
		s.split(tests, pass, fail)
	} else if fail != nil {
		fail()
	}
}

func (s *Store) split(tests []Test, pass, fail func()) {
	for ; len(tests) > 0; tests = tests[1:] {
		equal, known := s.compare(tests[0].X, tests[0].Y)
		if !known {
			s.splitOnUnknown(tests, pass, fail)
			return
		}
		if equal != tests[0].Equal {
			if fail != nil {
				fail()
			}
			return
		}
	}
	pass()
}

// splitOnUnknown is split for tests of which the first may go either way.
func (s *Store) splitOnUnknown(tests []Test, pass, fail func()) {
	if !s.meter.OK() {
		return
	}
	t := tests[0]
	goOn := func(equal bool) {
		if equal == t.Equal {
			s.split(tests[1:], pass, fail)
		} else if fail != nil {
			fail()
		}
	}
	// Different values come first: they make the plainer witness.
	x, y, before := s.Find(t.X), s.Find(t.Y), s.Mark()
	s.separate(x, y)
	goOn(false)
	s.Undo(before)
	s.merge(x, y)
	goOn(true)
	s.Undo(before)
}

// Switch divides what the store allows by the value of x, a variable that [Store.Find] gave.
// It calls then with each of the constants that x may be, and with x for the case that it is none.
// That is a [Store.Split] for each constant, in linear time.
func (s *Store) Switch(x Symbol, constants []Symbol, then func(value Symbol)) {
	s.collectApart(&s.scratch.apart, x)
	possible := slices.DeleteFunc(slices.Clone(constants), s.scratch.apart.has)
	before := s.Mark()
	for _, c := range possible {
		s.separate(x, c)
	}
	then(x)
	s.Undo(before)
	for _, c := range slices.Backward(possible) {
		s.merge(x, c)
		then(c)
		s.Undo(before)
	}
}
