package automata

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"sync/atomic"
	"unicode/utf8"

	"github.com/barsat/barsat/internal/limits/quota"
	"github.com/barsat/barsat/internal/numbered/table"
	"github.com/barsat/barsat/internal/text/lex"
	"github.com/barsat/barsat/nf"
)

// A Rule is a transition, with the fields
//
//	From, Label int
//	To          []int
//
// For words and lassos, To is the one next state. Tree rules are held top-down,
// so that all kinds read alike: the bottom-up rule a.f(p, q) -> r has From r and
// To p, q.
type Rule = table.Rule

// A Table is an automaton in numbers alone. States and labels count from 0.
type Table struct {
	Kind   nf.Kind
	States int
	Start  []int // the initial states; for trees, the states accepted at the root
	Accept []int // the final states; trees have none
	Rules  []Rule
}

// Names gives the numbers of a [Table] their meaning.
type Names struct {
	Labels   []nf.Label  // indexed by Rule.Label, all different
	Alphabet nf.Alphabet // the letters of Labels are added to it
	States   []string    // all different; if nil, q0, q1 and so on
}

// An Automaton is a checked and indexed bar automaton. It is immutable and safe
// for concurrent use; the slices that its methods return must not be changed.
type Automaton struct {
	table     Table // its rules are sorted by From, Label and To
	names     Names
	first     []int // the rules from q are table.Rules[first[q]:first[q+1]]
	accepting []bool
	label     map[nf.Label]int
	upward    atomic.Pointer[upwardIndex] // made when a tree is first read
}

// New checks a table and its names, and returns their automaton. It keeps no
// reference to either. Repeated rules count once.
func New(t Table, n Names) (*Automaton, error) {
	a := &Automaton{}
	if err := a.setLabels(t.Kind, n); err != nil {
		return nil, err
	}
	if err := checkTable(t, a.names.Labels); err != nil {
		return nil, err
	}
	if err := a.setStateNames(t.States, n.States); err != nil {
		return nil, err
	}
	a.setTable(t)
	return a, nil
}

func (a *Automaton) setLabels(k nf.Kind, n Names) error {
	a.label = make(map[nf.Label]int, len(n.Labels))
	arity := map[string]int{}
	letters := make([]nf.Letter, len(n.Labels))
	for i, l := range n.Labels {
		l.Name, l.Symbol = lex.Canonical(l.Name), lex.Canonical(l.Symbol)
		_, repeated := a.label[l]
		other, known := arity[l.Symbol]
		switch {
		case !utf8.ValidString(l.Name) || !utf8.ValidString(l.Symbol):
			return fmt.Errorf("label %d is not UTF-8", i)
		case k == nf.Tree && (l.Symbol == "" || l.Arity < 0):
			return fmt.Errorf("label %v: a tree label needs a symbol, and an arity of 0 or more", l)
		case k != nf.Tree && (l.Symbol != "" || l.Arity != 0):
			return fmt.Errorf("label %v: only tree labels have symbols and arities", l)
		case known && other != l.Arity:
			return fmt.Errorf("symbol %s has two arities, %d and %d", lex.Spell(l.Symbol, false), other, l.Arity)
		case repeated:
			return fmt.Errorf("label %v is listed twice", l)
		}
		a.label[l] = i
		arity[l.Symbol] = l.Arity
		letters[i] = l.Letter
		a.names.Labels = append(a.names.Labels, l)
	}
	a.names.Alphabet = n.Alphabet.With(letters...)
	return nil
}

func checkTable(t Table, labels []nf.Label) error {
	outside := func(q int) bool { return q < 0 || q >= t.States }
	switch {
	case t.Kind > nf.Tree:
		return fmt.Errorf("%v is no kind of automaton", t.Kind)
	case t.States < 0:
		return errors.New("the number of states is negative")
	case t.Kind == nf.Tree && len(t.Accept) > 0:
		return errors.New("a tree automaton has no Accept states; the states accepted at the root go in Start")
	case t.Kind != nf.Tree && len(t.Start) == 0:
		return errors.New("the automaton has no initial state")
	case slices.ContainsFunc(t.Start, outside) || slices.ContainsFunc(t.Accept, outside):
		return fmt.Errorf("an initial or final state is not among the %d states", t.States)
	}
	for i, r := range t.Rules {
		if r.Label < 0 || r.Label >= len(labels) {
			return fmt.Errorf("rule %d: label %d is not among the %d labels", i, r.Label, len(labels))
		}
		if outside(r.From) || slices.ContainsFunc(r.To, outside) {
			return fmt.Errorf("rule %d: a state is not among the %d states", i, t.States)
		}
		want := 1
		if t.Kind == nf.Tree {
			want = labels[r.Label].Arity
		}
		if len(r.To) != want {
			return fmt.Errorf("rule %d: label %v takes %d states in To, not %d", i, labels[r.Label], want, len(r.To))
		}
	}
	return nil
}

func (a *Automaton) setStateNames(states int, names []string) error {
	if names == nil {
		return nil
	}
	if len(names) != states {
		return fmt.Errorf("%d names for %d states", len(names), states)
	}
	a.names.States = make([]string, states)
	seen := make(map[string]bool, states)
	for q, name := range names {
		name = lex.Canonical(name)
		switch {
		case !utf8.ValidString(name):
			return fmt.Errorf("the name of state %d is not UTF-8", q)
		case seen[name]:
			return fmt.Errorf("two states are named %s", lex.Spell(name, false))
		}
		a.names.States[q] = name
		seen[name] = true
	}
	return nil
}

// setTable copies and indexes a table that is known to be well formed.
func (a *Automaton) setTable(t Table) {
	set := func(s []int) []int { return slices.Compact(slices.Sorted(slices.Values(s))) }
	a.table = Table{t.Kind, t.States, set(t.Start), set(t.Accept), slices.Clone(t.Rules)}
	slices.SortFunc(a.table.Rules, table.Compare)
	a.table.Rules = slices.CompactFunc(a.table.Rules, func(r, s Rule) bool { return table.Compare(r, s) == 0 })
	size := 0
	for _, r := range a.table.Rules {
		size += len(r.To)
	}
	targets := make([]int, 0, size)
	a.first = make([]int, t.States+1)
	for i, r := range a.table.Rules {
		targets = append(targets, r.To...)
		a.table.Rules[i].To = slices.Clip(targets[len(targets)-len(r.To):])
		a.first[r.From+1]++
	}
	for q := range t.States {
		a.first[q+1] += a.first[q]
	}
	a.accepting = make([]bool, t.States)
	for _, q := range t.Accept {
		a.accepting[q] = true
	}
}

// checkNil is for the methods that can return an error.
func (a *Automaton) checkNil(ctx context.Context) error {
	switch {
	case a == nil:
		return errors.New("the automaton is nil")
	case ctx == nil:
		return quota.ErrNoContext
	}
	return nil
}

// Kind returns the kind of input that a reads.
func (a *Automaton) Kind() nf.Kind { return a.table.Kind }

// States returns the number of states.
func (a *Automaton) States() int { return a.table.States }

// Table returns a in numbers. Its states are sorted, and its rules are sorted
// by From, Label and To.
func (a *Automaton) Table() Table { return a.table }

// Labels returns the labels that the rules refer to.
func (a *Automaton) Labels() []nf.Label { return a.names.Labels }

// Alphabet returns the alphabet, which may have letters that no rule reads.
func (a *Automaton) Alphabet() nf.Alphabet { return a.names.Alphabet }

// StateName returns the name of state q.
func (a *Automaton) StateName(q int) string {
	if a.names.States == nil {
		return "q" + strconv.Itoa(q)
	}
	return a.names.States[q]
}

// Accepting reports whether q is a final state of a word or Büchi automaton.
func (a *Automaton) Accepting(q int) bool { return a.accepting[q] }

// Rules returns the rules from state q, sorted by Label and To.
func (a *Automaton) Rules(q int) []Rule { return a.table.Rules[a.first[q]:a.first[q+1]:a.first[q+1]] }

// reading returns the rules from state q that read a label.
func (a *Automaton) reading(q, label int) []Rule {
	rules := a.Rules(q)
	from, _ := slices.BinarySearchFunc(rules, label, func(r Rule, label int) int { return r.Label - label })
	to := from
	for to < len(rules) && rules[to].Label == label {
		to++
	}
	return rules[from:to]
}
