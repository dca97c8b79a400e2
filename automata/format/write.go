package format

import (
	"bufio"
	"cmp"
	"fmt"
	"io"
	"slices"

	"github.com/barsat/barsat/automata"
	"github.com/barsat/barsat/internal/lex"
	"github.com/barsat/barsat/nf"
)

// Write writes f in a format, or as [Bar] if that is [Detect]. If the format
// cannot hold the automaton, it says why and writes nothing.
func Write(w io.Writer, f File, to Format) error {
	switch {
	case w == nil:
		return errNoWriter
	case f.Automaton == nil:
		return errNoAutomaton
	case !to.exists():
		return fmt.Errorf("cannot write %v", to)
	}
	if m := f.currentMeaning(); m != nil && m.symbolic {
		return &nf.OptionError{Option: "Symbolic", Cause: "the file was read only to be aligned, so its letters cannot be written"}
	}
	for _, x := range f.Inputs {
		if x.Kind() != f.Automaton.Kind() {
			return fmt.Errorf("a %v cannot be an input of a %v automaton", x.Kind(), f.Automaton.Kind())
		}
	}
	out := bufio.NewWriter(w) // it keeps the first error for Flush, so the writers check none
	if err := table[cmp.Or(to, Bar)].write(out, f); err != nil {
		return err
	}
	return out.Flush()
}

func put(w *bufio.Writer, pieces ...string) {
	for _, piece := range pieces {
		w.WriteString(piece)
	}
}

// putList writes a line of items after a heading.
func putList(w *bufio.Writer, heading string, items []string) {
	put(w, heading)
	for _, item := range items {
		put(w, " ", item)
	}
	put(w, "\n")
}

// each returns what convert makes of each item.
func each[T, U any](items []T, convert func(T) U) []U {
	converted := make([]U, len(items))
	for i, item := range items {
		converted[i] = convert(item)
	}
	return converted
}

// pick returns the items with these numbers.
func pick[T any](items []T, numbers []int) []T {
	return each(numbers, func(i int) T { return items[i] })
}

// asSet reports, for each number below n, whether it is among the members.
func asSet(n int, members []int) []bool {
	set := make([]bool, n)
	for _, i := range members {
		set[i] = true
	}
	return set
}

func stateNames(a *automata.Automaton) []string {
	names := make([]string, a.States())
	for q := range names {
		names[q] = a.StateName(q)
	}
	return names
}

// spellLabel spells a label as inputs do, where a tree node may leave out its letter.
func spellLabel(l nf.Label) string {
	if l.Symbol != "" && l.Letter == blank {
		return lex.Spell(l.Symbol, false)
	}
	return l.String()
}

// finalStates returns the final states as files know them: a tree automaton holds
// them as Start.
func finalStates(a *automata.Automaton) []int {
	if a.Kind() == nf.Tree {
		return a.Table().Start
	}
	return a.Table().Accept
}

// hasIsolatedState reports whether some state is neither initial nor in a rule.
// Without a list of all states, it would be lost or, if final, taken for a typo.
func hasIsolatedState(a *automata.Automaton) bool {
	named := make([]bool, a.States())
	if a.Kind() != nf.Tree {
		named = asSet(a.States(), a.Table().Start)
	}
	for _, r := range a.Table().Rules {
		named[r.From] = true
		for _, q := range r.To {
			named[q] = true
		}
	}
	return slices.Contains(named, false)
}

// withOneInitialState returns a word or Büchi automaton with the language of a. If a has
// several initial states, a new state named start has all their transitions.
func withOneInitialState(a *automata.Automaton) (*automata.Automaton, error) {
	t := a.Table()
	if len(t.Start) == 1 {
		return a, nil
	}
	start := t.States
	t.Rules = slices.Clip(t.Rules)
	for _, q := range t.Start {
		for _, r := range a.Rules(q) {
			t.Rules = append(t.Rules, automata.Rule{From: start, Label: r.Label, To: r.To})
		}
	}
	if slices.ContainsFunc(t.Start, a.Accepting) {
		t.Accept = append(slices.Clip(t.Accept), start)
	}
	t.States++
	t.Start = []int{start}
	names := stateNames(a)
	names = append(names, nameOutside("start", names))
	return automata.New(t, automata.Names{Labels: a.Labels(), Alphabet: a.Alphabet(), States: names})
}
