package learn

import (
	"context"
	"slices"

	"github.com/barsat/barsat/automata"
	"github.com/barsat/barsat/internal/spare"
	"github.com/barsat/barsat/nf"
	"github.com/barsat/barsat/solver"
)

// DefaultMaxNames is the bound on names that a zero [Options] stands for when
// hypotheses are only tested. Many programs need ever more names, and learning
// them would not end.
const DefaultMaxNames = 4

// bindsTooMany reports whether an alphabet has more than MaxNames bar letters.
func (o *Options) bindsTooMany(a nf.Alphabet) bool {
	return o.MaxNames > 0 && countBars(a) > o.MaxNames
}

// fewestBars returns an alphabet that some inputs fit, with the plain letters
// of base. It binds no free name, so any of its bar letters serves any binder.
func fewestBars(ctx context.Context, base nf.Alphabet, xs []nf.Input) (nf.Alphabet, error) {
	var free constants
	for _, x := range xs {
		free = append(free, x.Free()...)
	}
	plain := slices.DeleteFunc(slices.Clone(base.Letters()), func(l nf.Letter) bool { return l.Bar })
	return enlargeBeside(ctx, free, nf.NewAlphabet(plain...), xs)
}

// exceeds reports whether x has more than MaxNames bound names live at once.
func (o *Options) exceeds(x nf.Input) bool {
	if o.MaxNames <= 0 || o.MaxNames >= x.Len() {
		return false
	}
	free := x.Free()
	letters := plainLetters(free)
	for name := range spare.Names(constants(free).has) {
		if letters = append(letters, nf.Letter{Name: name, Bar: true}, nf.Letter{Name: name}); len(letters) == len(free)+2*o.MaxNames {
			break
		}
	}
	return nf.Fits(x, nf.NewAlphabet(letters...)) != nil
}

// withinNames returns an automaton for those inputs of a that have at most so
// many bound names live at once. Its states say of each name whether it is still
// free, held, or given up; a binder that would hold one too many gives one up.
func withinNames(ctx context.Context, a *automata.Automaton, names, maxStates int) (*automata.Automaton, error) {
	const free, held, givenUp = 0, 1, 2
	if maxStates <= 0 {
		maxStates = solver.DefaultMaxStates
	}
	index := map[string]int{}
	for _, l := range a.Labels() {
		if _, known := index[l.Name]; l.Bar && !known {
			index[l.Name] = len(index)
		}
	}
	type state struct {
		q     int
		names string
	}
	var states []state
	number := map[state]int{}
	visit := func(qs []int, names []byte) []int {
		numbers := make([]int, len(qs))
		for i, q := range qs {
			s := state{q, string(names)}
			if _, known := number[s]; !known {
				number[s], states = len(states), append(states, s)
			}
			numbers[i] = number[s]
		}
		return numbers
	}
	// choices returns what the names may be after a label.
	choices := func(before string, l nf.Label) (after [][]byte) {
		now := []byte(before)
		i, bindable := index[l.Name]
		if !l.Bar && bindable && now[i] == givenUp {
			return nil
		}
		if l.Bar {
			now[i] = held
		}
		for j := range now {
			if now[j] == held && j != i {
				after = append(after, slices.Replace(slices.Clone(now), j, j+1, givenUp))
			}
		}
		if !l.Bar || len(after) < names {
			return [][]byte{now}
		}
		return after
	}
	t := automata.Table{Kind: a.Kind(), Start: visit(a.Table().Start, slices.Repeat([]byte{free}, len(index)))}
	for ; t.States < len(states); t.States++ {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		if len(states) > maxStates {
			return nil, &nf.LimitError{Resource: nf.States, Max: maxStates, Detail: "in the target, within the most names allowed"}
		}
		s := states[t.States]
		if a.Accepting(s.q) {
			t.Accept = append(t.Accept, t.States)
		}
		for _, r := range a.Rules(s.q) {
			for _, after := range choices(s.names, a.Labels()[r.Label]) {
				t.Rules = append(t.Rules, automata.Rule{From: t.States, Label: r.Label, To: visit(r.To, after)})
			}
		}
	}
	return automata.New(t, automata.Names{Labels: a.Labels()})
}
