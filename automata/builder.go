package automata

import (
	"cmp"
	"fmt"

	"github.com/barsat/barsat/internal/text/lex"
	"github.com/barsat/barsat/nf"
)

// A Builder assembles an automaton from named states, and letters spelled as in
// inputs: a, |a or "user 7". States and labels are numbered in the order in which
// they are first named. The zero Builder is ready for a word automaton.
//
// A fault, such as a misspelt letter, is reported by [Builder.Automaton].
type Builder struct {
	Kind nf.Kind // set it before the first rule

	table    Table
	names    Names
	letters  []nf.Letter
	state    map[string]int
	label    map[nf.Label]int
	spelling map[spelling]int // saves parsing a label again
	err      error
}

type spelling struct {
	text    string
	targets int
}

// Start marks initial states or, for trees, states accepted at the root.
func (b *Builder) Start(states ...string) {
	b.table.Start = append(b.table.Start, b.numbers(states)...)
}

// Accept marks final states of a word or Büchi automaton.
func (b *Builder) Accept(states ...string) {
	b.table.Accept = append(b.table.Accept, b.numbers(states)...)
}

// States adds states, which need no rule. Use it to fix their numbers.
func (b *Builder) States(states ...string) { b.numbers(states) }

// Letters adds letters to the alphabet, which need no rule.
func (b *Builder) Letters(letters ...string) {
	for _, text := range letters {
		b.letters = append(b.letters, b.parse(nf.Word, text).Letter)
	}
}

// Rule adds a transition, such as Rule("p", "|a", "q"). A tree rule is top-down:
// Rule("r", "|a.f", "p", "q") is the rule |a.f(p, q) -> r of a .bar file.
func (b *Builder) Rule(from, label string, to ...string) {
	if b.Kind != nf.Tree && len(to) != 1 {
		b.fail(fmt.Errorf("the rule from %s by %s has %d targets; a %v automaton takes one", from, label, len(to), b.Kind))
	}
	b.table.Rules = append(b.table.Rules, Rule{From: b.number(from), Label: b.labelOf(label, len(to)), To: b.numbers(to)})
}

// Automaton returns what has been built so far, or the first fault.
func (b *Builder) Automaton() (*Automaton, error) {
	if b.err != nil {
		return nil, b.err
	}
	b.table.Kind = b.Kind
	b.table.States = len(b.names.States)
	b.names.Alphabet = nf.NewAlphabet(b.letters...)
	return New(b.table, b.names)
}

func (b *Builder) numbers(states []string) []int {
	numbers := make([]int, len(states))
	for i, name := range states {
		numbers[i] = b.number(name)
	}
	return numbers
}

func (b *Builder) number(state string) int {
	if b.state == nil {
		b.state = map[string]int{}
	}
	state = lex.Canonical(state)
	q, ok := b.state[state]
	if !ok {
		q = len(b.names.States)
		b.state[state] = q
		b.names.States = append(b.names.States, state)
	}
	return q
}

func (b *Builder) labelOf(text string, targets int) int {
	if i, ok := b.spelling[spelling{text, targets}]; ok {
		return i
	}
	if b.label == nil {
		b.label = map[nf.Label]int{}
		b.spelling = map[spelling]int{}
	}
	var l nf.Label
	if b.Kind == nf.Tree {
		l = b.parse(nf.Tree, text)
		l.Arity = targets
	} else {
		l = b.parse(nf.Word, text)
	}
	i, ok := b.label[l]
	if !ok {
		i = len(b.names.Labels)
		b.label[l] = i
		b.names.Labels = append(b.names.Labels, l)
		b.letters = append(b.letters, l.Letter)
	}
	b.spelling[spelling{text, targets}] = i
	return i
}

// parse reads a label as an input of one letter or node.
func (b *Builder) parse(k nf.Kind, text string) nf.Label {
	x, err := nf.Parse(k, text)
	if err == nil && x.Len() != 1 {
		err = &nf.SyntaxError{Cause: fmt.Sprintf("expected one label, found %d; a name with spaces goes in double quotes", x.Len())}
	}
	if err != nil {
		b.fail(fmt.Errorf("label %q: %w", text, err))
		return nf.Label{}
	}
	return x.At(0)
}

func (b *Builder) fail(err error) { b.err = cmp.Or(b.err, err) }
