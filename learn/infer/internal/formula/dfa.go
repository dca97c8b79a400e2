// Package formula asks a SAT solver for a complete DFA of a given size that is right on
// a sample, after Heule and Verwer. Words join the formula only once a candidate gets
// them wrong, and with binders step 2 decides that.
package formula

import (
	"github.com/barsat/barsat/automata"
	"github.com/barsat/barsat/internal/sat/cnf"
)

// A dfa is the variables of an unknown complete DFA, whose initial state is 0.
type dfa struct {
	b               *cnf.Builder
	states, letters int
	moves           cnf.Lit // the first of those for the transitions
	finals          cnf.Lit // and for the final states
}

func newDFA(b *cnf.Builder, states, letters int) dfa {
	d := dfa{b: b, states: states, letters: letters}
	d.moves = b.Reserve(states * letters * states)
	d.finals = b.Reserve(states)
	targets := make([]cnf.Lit, states)
	for q := 0; q < states && b.Err() == nil; q++ {
		for letter := range int32(letters) {
			for r := range targets {
				targets[r] = d.move(q, letter, r)
			}
			b.ExactlyOne(targets...)
		}
	}
	return d
}

// move says that the letter leads from q to r.
func (d dfa) move(q int, letter int32, r int) cnf.Lit {
	return d.moves + cnf.Lit((q*d.letters+int(letter))*d.states+r)
}

func (d dfa) final(q int) cnf.Lit { return d.finals + cnf.Lit(q) }

// numberBreadthFirst leaves one of the (n-1)! numberings of each DFA, as Ulyantsev,
// Zakirzyanov and Shalyto do. With transitions ordered by source and letter, the first
// into each state comes from a lower state, and after the first into the state before.
//
// So all states are reachable. That loses nothing: a smaller DFA can be padded with copies.
func (d dfa) numberBreadthFirst() {
	var previous []cnf.Lit // for each transition: an earlier one enters the state before r
	for r := 1; r < d.states && d.b.Err() == nil; r++ {
		enteredBefore := make([]cnf.Lit, r*d.letters)
		entered := cnf.False
		for i := range enteredBefore {
			enters := d.move(i/d.letters, int32(i%d.letters), r)
			if i < len(previous) {
				d.b.Clause(-enters, previous[i])
			}
			enteredBefore[i] = entered
			entered = d.b.Or(entered, enters)
		}
		d.b.Clause(entered)
		previous = enteredBefore
	}
}

// decode returns the DFA of a model.
func (d dfa) decode(m cnf.Model) automata.Table {
	t := automata.Table{States: d.states, Start: []int{0}}
	for q := range d.states {
		if m.Holds(d.final(q)) {
			t.Accept = append(t.Accept, q)
		}
		for letter := range d.letters {
			for r := range d.states {
				if m.Holds(d.move(q, int32(letter), r)) {
					t.Rules = append(t.Rules, automata.Rule{From: q, Label: letter, To: []int{r}})
				}
			}
		}
	}
	return t
}
