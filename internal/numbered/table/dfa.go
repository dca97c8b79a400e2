package table

import (
	"slices"

	"github.com/barsat/barsat/nf"
)

// A DFA is a complete deterministic word automaton. Its last state is a sink,
// which takes the transitions that its table lacked.
type DFA struct {
	Start     int
	Accepting []bool // for each state
	labels    int
	next      []int32 // by state and label
}

// Complete returns the DFA of t over so many labels, with t's numbers for the
// states. It reports false unless t is well formed, deterministic and of words.
func (t Table) Complete(labels int) (*DFA, bool) {
	outside := func(q int) bool { return q < 0 || q >= t.States }
	if t.Kind != nf.Word || len(t.Start) != 1 || outside(t.Start[0]) || slices.ContainsFunc(t.Accept, outside) {
		return nil, false
	}
	sink := int32(t.States)
	d := &DFA{
		Start:     t.Start[0],
		Accepting: make([]bool, t.States+1),
		labels:    labels,
		next:      slices.Repeat([]int32{sink}, (t.States+1)*labels),
	}
	for _, r := range t.Rules {
		if r.Label < 0 || r.Label >= labels || len(r.To) != 1 || outside(r.From) || outside(r.To[0]) {
			return nil, false
		}
		next := &d.next[r.From*labels+r.Label]
		if *next != sink {
			return nil, false
		}
		*next = int32(r.To[0])
	}
	for _, q := range t.Accept {
		d.Accepting[q] = true
	}
	return d, true
}

// States returns the number of states, with the sink.
func (d *DFA) States() int { return len(d.Accepting) }

// Sink returns the state that accepts nothing and is never left.
func (d *DFA) Sink() int { return d.States() - 1 }

// Next returns the state after one label.
func (d *DFA) Next(q, label int) int { return int(d.next[q*d.labels+label]) }

// Run returns the state after a word of labels.
func (d *DFA) Run(q int, word []int) int {
	for _, label := range word {
		q = d.Next(q, label)
	}
	return q
}
