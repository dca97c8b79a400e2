package ra

import (
	"github.com/barsat/barsat/automata/internal/equality"
)

type symbol = equality.Symbol

// A symbolic is an automaton that steps on symbols in place of values.
type symbolic struct {
	*Automaton
	vocabulary     *vocabulary
	constants      []symbol    // by the automaton's own index
	inputs         []int       // the vocabulary's index of each of its own
	ownInput       map[int]int // the reverse
	live           [][]bool
	registerPlaces []int32 // the first place of each location
}

// ownConstant returns the automaton's own index of a symbol, if that is one of its constants.
func (m *symbolic) ownConstant(x symbol) (int, bool) {
	if x == equality.None || int(x) >= len(m.vocabulary.constants) {
		return 0, false
	}
	i, ok := m.constant[m.vocabulary.constants[x]]
	return i, ok
}

// width returns the number of registers of a location, or of Nowhere.
func (m *symbolic) width(location int) int {
	if location == Nowhere {
		return 0
	}
	return len(m.live[location])
}

// lines returns the transitions of a location for an input of the vocabulary.
func (m *symbolic) lines(location, input int) []int {
	own, ok := m.ownInput[input]
	if !ok {
		return nil
	}
	return m.linesOf(location, own)
}

// A frame gives terms their symbols, by origin and index.
type frame [MadeUp + 1][]symbol

func (m *symbolic) frame(registers, arguments []symbol) frame {
	return frame{Nothing: {equality.None}, Register: registers, Argument: arguments, Constant: m.constants}
}

func (f *frame) symbol(t Term) symbol { return f[t.Origin][t.Index] }

// bytesPerTest is mostly the stack of a split, which recurs for each test.
const bytesPerTest = 1024

// split is [equality.Store.Split] for the guard of a transition.
func (m *symbolic) split(s *search, l *Line, f *frame, pass, fail func()) {
	n := m.def.countComparisons(l)
	s.meter.Alloc(n * bytesPerTest)
	defer s.meter.Alloc(-n * bytesPerTest)
	if !s.meter.Work(n) {
		return
	}
	tests := make([]equality.Test, 0, n)
	for c := range m.def.comparisons(l) {
		tests = append(tests, f.test(c))
	}
	s.store.Split(tests, pass, fail)
}

func (f *frame) test(c Condition) equality.Test {
	return equality.Test{X: f.symbol(c.Left), Y: f.symbol(c.Right), Equal: c.Relation == Equal}
}

// refutes is a quick way to pass over most of the transitions that cannot match.
func (m *symbolic) refutes(s *equality.Store, f *frame, l *Line) bool {
	for _, c := range l.Guard {
		var fails bool
		if c.Relation == Fresh {
			_, fails = m.ownConstant(s.Find(f.symbol(c.Left)))
		} else {
			fails = s.Fails(f.test(c))
		}
		if fails {
			return true
		}
	}
	return false
}

// noLine stands for the transition of a machine that says nothing.
const noLine = -1

// choose calls take for each way to take one of the transitions, with the store holding
// what that assumes. For a machine it also calls it with noLine where none matches.
func (m *symbolic) choose(s *search, lines []int, f *frame, take func(line int)) {
	for i, line := range lines {
		l := &m.def.Lines[line]
		if !s.goesOn(1 + len(l.Guard)) {
			return
		}
		// The transitions of one constant start as their dispatch may, but are fewer.
		if d := m.dispatches[line]; d != nil && m.def.Kind == Machine && d.length <= len(lines)-i {
			m.chooseByDispatch(s, d, lines[i+d.length:], f, take)
			return
		}
		if m.refutes(s.store, f, l) {
			continue
		}
		if m.def.Kind == Machine {
			m.split(s, l, f, func() { take(line) }, func() { m.choose(s, lines[i+1:], f, take) })
			return
		}
		m.split(s, l, f, func() { take(line) }, nil)
	}
	if m.def.Kind == Machine {
		take(noLine)
	}
}

// enter appends to a state the registers of a target, and empties the dead ones.
func (m *symbolic) enter(next *state, to Target, f *frame) {
	for i, t := range to.Terms {
		if !m.live[to.Location][i] {
			t = Term{}
		}
		next.hold(f.symbol(t), m.registerPlaces[to.Location]+int32(i))
	}
}

// line returns a transition, or nil for noLine.
func (m *symbolic) line(i int) *Line {
	if i == noLine {
		return nil
	}
	return &m.def.Lines[i]
}
