package ra

import (
	"slices"

	"github.com/barsat/barsat/automata/internal/equality"
)

type symbol = equality.Symbol

// A vocabulary numbers the constants and inputs of all that takes part in a
// search. It also groups the places that hold values: two places are in one
// group if a value can pass between them, or a guard can compare them. That two
// values of different groups differ is not worth remembering.
type vocabulary struct {
	automata  []*symbolic
	constants []string
	constant  map[string]symbol
	inputs    []Input
	input     map[signature]int

	places         equality.Partition
	constantPlaces []int32
	argumentPlaces []int32             // the first place of each input
	outputPlaces   map[signature]int32 // the first place of each output
}

func newVocabulary() *vocabulary {
	return &vocabulary{constant: map[string]symbol{}, input: map[signature]int{}, outputPlaces: map[signature]int32{}}
}

func (v *vocabulary) addConstant(name string) symbol {
	if _, ok := v.constant[name]; !ok {
		v.constant[name] = symbol(len(v.constants))
		v.constants = append(v.constants, name)
		v.constantPlaces = append(v.constantPlaces, v.places.Add(1))
	}
	return v.constant[name]
}

func (v *vocabulary) addInput(in Input) int {
	if _, ok := v.input[in.signature()]; !ok {
		v.input[in.signature()] = len(v.inputs)
		v.inputs = append(v.inputs, in)
		v.argumentPlaces = append(v.argumentPlaces, v.places.Add(len(in.Sorts)))
	}
	return v.input[in.signature()]
}

func (v *vocabulary) outputPlace(output signature, position int) int32 {
	if _, ok := v.outputPlaces[output]; !ok {
		v.outputPlaces[output] = v.places.Add(output.Arity)
	}
	return v.outputPlaces[output] + int32(position)
}

func (o Output) signature() signature { return signature{Name: o.Name, Arity: len(o.Terms)} }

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

// add brings an automaton into the vocabulary.
func (v *vocabulary) add(a *Automaton) *symbolic {
	m := &symbolic{
		Automaton:      a,
		vocabulary:     v,
		constants:      each(a.def.Constants, v.addConstant),
		inputs:         each(a.def.Inputs, v.addInput),
		ownInput:       map[int]int{},
		live:           a.def.liveRegisters(),
		registerPlaces: each(a.def.Locations, func(q Location) int32 { return v.places.Add(len(q.Registers)) }),
	}
	for own, shared := range m.inputs {
		m.ownInput[shared] = own
	}
	anyFresh := false
	for i := range a.def.Lines {
		l := &a.def.Lines[i]
		anyFresh = m.joinGuard(l) || anyFresh
		m.joinTarget(l, l.To)
	}
	for i := 1; anyFresh && i < len(m.constants); i++ {
		v.places.Join(v.constantPlaces[m.constants[0]], v.constantPlaces[m.constants[i]])
	}
	for _, start := range a.def.Initial {
		m.joinTarget(nil, start)
	}
	v.automata = append(v.automata, m)
	return m
}

// joinGuard joins the places that a guard compares, and reports whether it has a [Fresh]
// argument. For that the first constant stands for all, which the caller must then join.
func (m *symbolic) joinGuard(l *Line) (hasFresh bool) {
	join := func(s, t Term) { m.vocabulary.places.Join(m.place(l, s), m.place(l, t)) }
	for _, c := range l.Guard {
		if c.Relation != Fresh {
			join(c.Left, c.Right)
		}
	}
	last, hasFresh := l.lastFresh()
	if !hasFresh {
		return false
	}
	others := scope{Register: m.width(l.From), Argument: last, Constant: min(1, len(m.constants))}
	for origin, n := range others {
		for i := range n {
			join(Term{Argument, last}, Term{Origin(origin), i})
		}
	}
	return true
}

func (m *symbolic) joinTarget(l *Line, to Target) {
	for i, t := range to.Terms {
		if t.Origin != Nothing && m.live[to.Location][i] {
			m.vocabulary.places.Join(m.place(l, t), m.registerPlaces[to.Location]+int32(i))
		}
	}
}

// place returns where the value of a term of a line comes from.
func (m *symbolic) place(l *Line, t Term) int32 {
	v := m.vocabulary
	switch t.Origin {
	case Register:
		return m.registerPlaces[l.From] + int32(t.Index)
	case Argument:
		return v.argumentPlaces[m.inputs[l.Input]] + int32(t.Index)
	case Constant:
		return v.constantPlaces[m.constants[t.Index]]
	default:
		return v.outputPlace(l.Output.signature(), t.Index+slices.Index(l.Output.Terms[t.Index:], t))
	}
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

// lines returns the lines of a location for an input of the vocabulary.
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

// refutes is a quick way to pass over most of the lines that cannot match.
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

// noLine stands for the line of a machine that says nothing.
const noLine = -1

// choose calls take for each way to take one of the lines, with the store holding
// what that assumes. For a machine it also calls it with noLine where none matches.
func (m *symbolic) choose(s *search, lines []int, f *frame, take func(line int)) {
	for i, line := range lines {
		l := &m.def.Lines[line]
		if !s.goesOn(1 + len(l.Guard)) {
			return
		}
		// The lines of one constant start as their dispatch may, but are fewer.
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
