package acceptor

import (
	"cmp"
	"encoding/binary"
	"slices"

	"github.com/barsat/barsat/automata/ra"
	"github.com/barsat/barsat/internal/limits/quota"
	"github.com/barsat/barsat/learn/infer/internal/induce/corpus"
	"github.com/barsat/barsat/learn/infer/internal/induce/states"
)

// maxRounds bounds the passes over the log in which the situations to keep are collected.
// Two or three find all as a rule. Any left out only make the acceptor nondeterministic.
const maxRounds = 5

// A letter is a step up to renaming: a transition without its locations.
type letter struct {
	input     int32
	registers int       // before the step
	arguments []ra.Term // the register or earlier argument that each equals, or Nothing
	stores    []ra.Term // the registers after the step
}

// A situation is all that decides whether a value stays in its register past a step. It
// stays if any value in that situation has ever been due, so the past alone decides.
type situation struct {
	slot  int   // where the value last occurred
	newer int   // how many of the values at hand have occurred there since
	input int32 // of the step
}

// A held value is one in a register, or an argument of the step.
type held struct {
	text     int32
	slot     int
	lastUse  int // as an index of the trace's uses
	term     ra.Term
	isStored bool
}

// An encoding is the traces as words of letters, for some bound on registers.
type encoding struct {
	*flow
	maxNames int
	keeps    map[situation]bool

	letters       []letter // by symbol
	symbols       map[string]states.Symbol
	words         [][]states.Symbol
	forgotten     int     // the values that were due, and in no register
	forgottenBits float64 // to spell those
	widest        int     // the most registers in use
	evicted       bool    // whether the bound has cost a value that was due
	// unheld counts for each slot the steps in which its value was in none of the registers,
	// though there were some. It is None if the value ever was in one.
	unheld []int
	key    []byte // a buffer
}

func (f *flow) encode(meter *quota.Meter, maxNames int) *encoding {
	keeps := map[situation]bool{}
	for round := 1; ; round++ {
		known := len(keeps)
		e := &encoding{flow: f, maxNames: maxNames, keeps: keeps, unheld: make([]int, f.Slots())}
		e.letters, e.symbols = []letter{states.End: {input: corpus.None}}, map[string]states.Symbol{}
		for t := range f.Traces {
			e.words = append(e.words, e.word(t))
		}
		if len(keeps) == known || round == maxRounds || !meter.Work(f.Steps()) {
			return e
		}
	}
}

func (e *encoding) word(trace int) []states.Symbol {
	steps, uses := e.Traces[trace].Steps, e.uses[trace]
	word := make([]states.Symbol, len(steps))
	var values []held
	var l letter
	used := 0
	for i := range steps {
		s := &steps[i]
		l = letter{input: s.Input, registers: len(values), arguments: l.arguments[:0], stores: l.stores[:0]}
		for position, text := range s.Values {
			v := held{text: text, slot: e.Slot(s, position), lastUse: used, term: ra.Term{Origin: ra.Argument, Index: position}}
			var equal ra.Term
			values, equal = e.read(values, v)
			if equal.Origin == ra.Nothing && uses[used].bits > 0 {
				e.forgottenBits += float64(uses[used].bits)
				if e.compared[v.slot] {
					e.forgotten++
				}
			}
			l.arguments = append(l.arguments, equal)
			used++
		}
		values = e.store(values, s.Input, uses)
		for r := range values {
			l.stores = append(l.stores, values[r].term)
			values[r].term = ra.Term{Origin: ra.Register, Index: r}
		}
		e.widest = max(e.widest, len(values))
		word[i] = e.symbolOf(l)
	}
	return word
}

// read returns the term that an argument equals, if its slot is compared. Otherwise it adds
// the argument to the values at hand.
func (e *encoding) read(values []held, argument held) ([]held, ra.Term) {
	var same *held
	for i := range values {
		if v := &values[i]; v.text == argument.text && (same == nil || v.lastUse > same.lastUse) {
			same = v
		}
	}
	switch unheld := &e.unheld[argument.slot]; {
	case same != nil:
		*unheld = corpus.None
	case *unheld != corpus.None && len(values) > 0:
		*unheld++
	}
	if same == nil || !e.compared[argument.slot] {
		return append(values, argument), ra.Term{}
	}
	same.slot, same.lastUse = argument.slot, argument.lastUse
	return values, same.term
}

// store returns the values that stay after a step. They are in the order of their sorts, so
// that parallel branches meet again, and within a sort in the order in which they came.
func (e *encoding) store(values []held, input int32, uses []use) []held {
	for i := range values {
		v := &values[i]
		at := situation{slot: v.slot, input: input}
		for _, other := range values {
			if other.slot == v.slot && other.lastUse > v.lastUse {
				at.newer++
			}
		}
		if uses[v.lastUse].due {
			e.keeps[at] = true
		}
		v.isStored = e.keeps[at]
	}
	values = slices.DeleteFunc(values, func(v held) bool { return !v.isStored })
	for len(values) > e.maxNames {
		stalest := slices.MinFunc(values, func(a, b held) int { return a.lastUse - b.lastUse })
		e.evicted = e.evicted || uses[stalest.lastUse].due
		values = slices.DeleteFunc(values, func(v held) bool { return v == stalest })
	}
	slices.SortStableFunc(values, func(a, b held) int { return cmp.Compare(e.sorts.Find(a.slot), e.sorts.Find(b.slot)) })
	return values
}

func (e *encoding) symbolOf(l letter) states.Symbol {
	e.key = binary.AppendUvarint(e.key[:0], uint64(l.input))
	e.key = binary.AppendUvarint(e.key, uint64(l.registers))
	for _, terms := range [][]ra.Term{l.arguments, l.stores} {
		for _, t := range terms {
			e.key = binary.AppendUvarint(append(e.key, byte(t.Origin)), uint64(t.Index))
		}
	}
	symbol, ok := e.symbols[string(e.key)]
	if !ok {
		symbol = states.Symbol(len(e.letters))
		e.symbols[string(e.key)] = symbol
		l.arguments, l.stores = slices.Clone(l.arguments), slices.Clone(l.stores)
		e.letters = append(e.letters, l)
	}
	return symbol
}

// alphabet puts the letters that leave equally many registers in one class.
func (e *encoding) alphabet() []states.Letter {
	alphabet := make([]states.Letter, len(e.letters))
	for symbol, l := range e.letters {
		alphabet[symbol] = states.Letter{Class: len(l.stores), Action: int(l.input)}
	}
	return alphabet
}
