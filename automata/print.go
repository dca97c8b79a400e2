package automata

import (
	"fmt"
	"strings"

	"github.com/barsat/barsat/internal/text/lex"
	"github.com/barsat/barsat/nf"
)

// String returns a as the lines of a .bar file, with no newline after the last.
// Package format writes files, in this format and others.
func (a *Automaton) String() string {
	if a == nil {
		return "<nil>"
	}
	kind := [...]string{nf.Word: "nfa", nf.Lasso: "buchi", nf.Tree: "tree"}[a.Kind()]
	lines := []string{"kind: " + kind, "alphabet: " + a.Alphabet().String()}
	if a.Kind() == nf.Tree {
		lines = append(lines, "final: "+a.spell(" ", a.table.Start...))
	} else {
		lines = append(lines, "initial: "+a.spell(" ", a.table.Start...), "final: "+a.spell(" ", a.table.Accept...))
	}
	for i, line := range lines {
		lines[i] = strings.TrimSuffix(line, " ") // after an empty list
	}
	for _, r := range a.table.Rules {
		lines = append(lines, a.spellRule(r))
	}
	return strings.Join(lines, "\n")
}

func (a *Automaton) spellRule(r Rule) string {
	label, from, to := a.Labels()[r.Label], a.spell("", r.From), a.spell(", ", r.To...)
	switch {
	case a.Kind() != nf.Tree:
		return fmt.Sprintf("%s %v -> %s", from, label, to)
	case len(r.To) == 0:
		return fmt.Sprintf("%v -> %s", label, from)
	}
	return fmt.Sprintf("%v(%s) -> %s", label, to, from)
}

func (a *Automaton) spell(separator string, states ...int) string {
	names := make([]string, len(states))
	for i, q := range states {
		names[i] = lex.Spell(a.StateName(q), false)
	}
	return strings.Join(names, separator)
}
