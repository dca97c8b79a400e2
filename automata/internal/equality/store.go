// Package equality reasons about unknown values that can only be compared.
//
// Two symbols may or may not stand for one value until a test asks. So a search
// never splits on an equality that nothing tests, and one of its states stands
// for up to Bell(k) ways in which k registers can be equal.
package equality

import "slices"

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
// in the order of a stack.
type Store struct {
	constants int
	symbols   []symbol // those after the constants
	trail     []change
	scratch   scratch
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
func NewStore(constants int) *Store { return &Store{constants: constants} }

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
	for y := range x {
		if s.Find(y) == y && s.status(y) != Guess {
			s.separate(x, y)
		}
	}
	return x
}

// AddApart returns a new symbol that differs from all others.
func (s *Store) AddApart(status Status) Symbol {
	x := s.Add(status)
	for y := range x {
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
	return false, slices.ContainsFunc(s.at(newer).apart, func(z Symbol) bool { return s.Find(z) == older })
}

// edit returns a variable, after saving it on the trail.
func (s *Store) edit(x Symbol) *symbol {
	v := s.at(x)
	s.trail = append(s.trail, change{x, v.parent, v.status, len(v.apart)})
	return v
}

func (s *Store) separate(x, y Symbol) {
	for _, pair := range [...][2]Symbol{{x, y}, {y, x}} {
		if s.IsVariable(pair[0]) {
			v := s.edit(pair[0])
			v.apart = append(v.apart, pair[1])
		}
	}
}

func (s *Store) merge(x, y Symbol) {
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
	if len(tests) == 0 {
		pass()
		return
	}
	t := tests[0]
	equal, known := s.compare(t.X, t.Y)
	goOn := func(equal bool) {
		if equal == t.Equal {
			s.split(tests[1:], pass, fail)
		} else if fail != nil {
			fail()
		}
	}
	if known {
		goOn(equal)
		return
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

// Switch divides what the store allows by the value of x. It calls then with each of the
// constants that x may be, and with some other symbol for the case that it is none of them.
// That is a [Store.Split] for each constant, in linear time.
func (s *Store) Switch(x Symbol, constants []Symbol, then func(value Symbol)) {
	x = s.Find(x)
	if !s.IsVariable(x) {
		then(x)
		return
	}
	s.markApart(x)
	possible := slices.DeleteFunc(slices.Clone(constants), s.isMarked)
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
