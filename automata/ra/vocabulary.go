package ra

import (
	"slices"

	"github.com/barsat/barsat/internal/numbered/disjoint"
)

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

	places         disjoint.Sets[int32]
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

// place returns where the value of a term of a transition comes from.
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

// joinOutputs tells the vocabulary that a trace goes on where two outputs show equal
// values, and so compares them. Outputs that are known to differ share what they make up.
func (v *vocabulary) joinOutputs(shareMadeUp bool, machines ...*symbolic) {
	madeUp := v.places.Add(1)
	for _, m := range machines {
		for i := range m.def.Lines {
			l := &m.def.Lines[i]
			for position, t := range l.Output.Terms {
				v.places.Join(m.place(l, t), v.outputPlace(l.Output.signature(), position))
				if shareMadeUp && t.Origin == MadeUp {
					v.places.Join(m.place(l, t), madeUp)
				}
			}
		}
	}
}
