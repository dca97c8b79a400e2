package learn

import (
	"context"
	"slices"
	"strings"

	"github.com/barsat/barsat/automata"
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
	return addLettersBeside(ctx, free, nf.NewAlphabet(plain...), xs)
}

// exceedsMaxNames reports whether x has more than MaxNames bound names live at once.
func (o *Options) exceedsMaxNames(x nf.Input) bool {
	if o.MaxNames <= 0 || o.MaxNames >= x.Len() {
		return false
	}
	free := x.Free()
	letters := plainLetters(free)
	for _, name := range spareNames(o.MaxNames, constants(free).has) {
		letters = append(letters, nf.Letter{Name: name, Bar: true}, nf.Letter{Name: name})
	}
	return nf.Fits(x, nf.NewAlphabet(letters...)) != nil
}

// What a run of [withinNames] knows of a name.
const (
	unbound byte = iota // it has not been bound
	held                // it is bound, and may be used
	givenUp             // it must be bound again before it is used
)

// withinNames returns an automaton for those inputs of a that have at most so
// many bound names live at once. Its states have a byte for each name that can be
// bound; a binder that would hold one too many gives one up.
func withinNames(ctx context.Context, a *automata.Automaton, maxNames, maxStates int) (*automata.Automaton, error) {
	if maxStates <= 0 {
		maxStates = solver.DefaultMaxStates
	}
	bindable, _ := a.Alphabet().Bindable()
	nameOf := make([]int, len(a.Labels()))
	for i, l := range a.Labels() {
		nameOf[i] = slices.Index(bindable, l.Name)
	}
	type state struct {
		q     int
		names string
	}
	var states []state
	number := map[state]int{}
	numbers := func(qs []int, names string) []int {
		numbered := make([]int, len(qs))
		for i, q := range qs {
			s := state{q, names}
			if _, known := number[s]; !known {
				number[s] = len(states)
				states = append(states, s)
			}
			numbered[i] = number[s]
		}
		return numbered
	}

	t := automata.Table{Kind: a.Kind(), Start: numbers(a.Table().Start, string(slices.Repeat([]byte{unbound}, len(bindable))))}
	for from := 0; from < len(states); from++ {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		if len(states) > maxStates {
			return nil, &nf.LimitError{Resource: nf.States, Max: maxStates, Detail: "in the target, within the most names allowed"}
		}
		s := states[from]
		if a.Accepting(s.q) {
			t.Accept = append(t.Accept, from)
		}
		for _, r := range a.Rules(s.q) {
			for _, after := range namesAfter(s.names, nameOf[r.Label], a.Labels()[r.Label].Bar, maxNames) {
				t.Rules = append(t.Rules, automata.Rule{From: from, Label: r.Label, To: numbers(r.To, after)})
			}
		}
	}
	t.States = len(states)
	return automata.New(t, automata.Names{Labels: a.Labels()})
}

// namesAfter returns what the names may be after a letter of one of them; name
// is negative if it cannot be bound.
func namesAfter(before string, name int, bar bool, maxNames int) []string {
	if !bar && name >= 0 && before[name] == givenUp {
		return nil
	}
	if !bar {
		return []string{before}
	}
	bound := withByte(before, name, held)
	if strings.Count(bound, string(held)) <= maxNames {
		return []string{bound}
	}
	var choices []string
	for other := range len(bound) {
		if other != name && bound[other] == held {
			choices = append(choices, withByte(bound, other, givenUp))
		}
	}
	return choices
}

func withByte(s string, i int, b byte) string { return s[:i] + string(b) + s[i+1:] }
