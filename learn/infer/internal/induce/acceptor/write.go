package acceptor

import (
	"slices"
	"strconv"
	"strings"
	"unicode"

	"github.com/barsat/barsat/automata/ra"
	"github.com/barsat/barsat/learn/infer/internal/induce/corpus"
	"github.com/barsat/barsat/learn/infer/internal/induce/score"
	"github.com/barsat/barsat/learn/infer/internal/induce/states"
)

// freshSteps is how often a slot must have had the value of no register before the model
// forbids one. If one step in 20 had such a value, 50 would most likely show it.
const freshSteps = 50

// A writer adds locations and transitions to a definition.
type writer struct {
	d      *ra.Definition
	inputs map[corpus.Action]int
	stems  map[string]int  // how many locations have been named after each
	names  map[string]bool // of the locations
}

func newWriter(d *ra.Definition) *writer {
	w := &writer{d: d, inputs: map[corpus.Action]int{}, stems: map[string]int{}, names: map[string]bool{}}
	for i, in := range d.Inputs {
		w.inputs[corpus.Action{Name: in.Name, Arity: len(in.Sorts)}] = i
	}
	return w
}

func (w *writer) input(action corpus.Action) int {
	if _, ok := w.inputs[action]; !ok {
		w.inputs[action] = len(w.d.Inputs)
		w.d.Inputs = append(w.d.Inputs, ra.Input{Name: action.Name, Sorts: make([]string, action.Arity)})
	}
	return w.inputs[action]
}

// addLocation names it after some words, with a number if that name is taken.
func (w *writer) addLocation(words string, registers int) int {
	stem := identifier(words)
	name := stem
	for w.names[name] {
		w.stems[stem]++
		name = stem + "_" + strconv.Itoa(w.stems[stem]+1)
	}
	w.names[name] = true
	w.d.Locations = append(w.d.Locations, ra.Location{Name: name, Registers: make([]string, registers)})
	return len(w.d.Locations) - 1
}

// identifier joins some words into a name that needs no quotes.
func identifier(words string) string {
	needsQuotes := func(r rune) bool { return !unicode.IsLetter(r) && !unicode.IsDigit(r) }
	return strings.Join(strings.FieldsFunc(words, needsQuotes), "_")
}

func (c candidate) definition(caution int) ra.Definition {
	d := ra.Definition{Kind: ra.Acceptor, Initial: []ra.Target{{}}}
	w := newWriter(&d)
	locations := c.Locations()
	number := map[*states.Location]int{locations[0]: w.addLocation("start", 0)}
	entries := mainEntries(locations)
	for _, q := range locations[1:] {
		l := c.letters[entries[q].Symbol]
		number[q] = w.addLocation("after "+c.Inputs.List[l.input].Name, len(l.stores))
	}
	for from, q := range locations {
		for _, e := range q.Edges {
			if e.Symbol == states.End {
				d.Locations[from].Final = true
				continue
			}
			l := c.letters[e.Symbol]
			to := ra.Target{Location: number[e.To], Terms: l.stores}
			d.Lines = append(d.Lines, ra.Line{From: from, Input: w.input(c.Inputs.List[l.input]), Guard: c.guard(l, caution), To: to})
		}
	}
	return d
}

// mainEntries returns the most taken edge into each location from another.
func mainEntries(locations []*states.Location) map[*states.Location]*states.Edge {
	entries := map[*states.Location]*states.Edge{}
	for _, q := range locations {
		for _, e := range q.Edges {
			if main := entries[e.To]; e.To != q && (main == nil || e.Count > main.Count) {
				entries[e.To] = e
			}
		}
	}
	return entries
}

func (c candidate) guard(l letter, caution int) []ra.Condition {
	var guard []ra.Condition
	for i, equal := range l.arguments {
		slot := c.Inputs.FirstSlot[l.input] + i
		isFresh := c.compared[slot] || c.unheld[slot] >= freshSteps*caution/score.DefaultCaution
		argument := ra.Term{Origin: ra.Argument, Index: i}
		if equal.Origin != ra.Nothing {
			guard = append(guard, ra.Condition{Relation: ra.Equal, Left: argument, Right: equal})
		} else if isFresh && l.registers > 0 {
			guard = append(guard, ra.Condition{Relation: ra.Fresh, Left: argument})
		}
	}
	return guard
}

// AddPaths makes an acceptor accept some more traces, each on a path of its own from another
// initial location. So what it says of any other trace stays as it is.
func AddPaths(d *ra.Definition, c *corpus.Corpus) {
	w := newWriter(d)
	for n, t := range c.Traces {
		if slices.ContainsFunc(c.Traces[:n], func(other corpus.Trace) bool { return slices.EqualFunc(t.Steps, other.Steps, sameStep) }) {
			continue
		}
		at := w.addLocation("stray", 0)
		d.Initial = append(d.Initial, ra.Target{Location: at})
		var registers []int32
		for i, s := range t.Steps {
			line := ra.Line{From: at, Input: w.input(c.Inputs.List[s.Input])}
			line.Guard, line.To.Terms, registers = exactStep(registers, s, t.Steps[i+1:])
			at = w.addLocation("stray", len(registers))
			line.To.Location = at
			d.Lines = append(d.Lines, line)
		}
		d.Locations[at].Final = true
	}
}

func sameStep(a, b corpus.Step) bool { return a.Input == b.Input && slices.Equal(a.Values, b.Values) }

// exactStep returns the guard with all of a step's equalities, and what to store for the later steps.
func exactStep(registers []int32, s corpus.Step, later []corpus.Step) (guard []ra.Condition, stores []ra.Term, stored []int32) {
	atHand := slices.Concat(registers, s.Values)
	term := func(i int) ra.Term {
		if i < len(registers) {
			return ra.Term{Origin: ra.Register, Index: i}
		}
		return ra.Term{Origin: ra.Argument, Index: i - len(registers)}
	}
	for i, text := range atHand {
		if first := slices.Index(atHand, text); first < i {
			guard = append(guard, ra.Condition{Relation: ra.Equal, Left: term(i), Right: term(first)})
		} else if slices.ContainsFunc(later, func(s corpus.Step) bool { return slices.Contains(s.Values, text) }) {
			stores = append(stores, term(i))
			stored = append(stored, text)
		}
	}
	return guard, stores, stored
}
