package ra

import (
	"slices"
	"strconv"
	"strings"

	"github.com/barsat/barsat/internal/lex"
)

// nowhereText spells the target Nowhere, and the silence of a model.
const nowhereText = "..."

// A lineText is a line as the .ra text spells it, in its parts.
type lineText struct {
	from, input, output, to string
	conditions              []string // those that the input's pattern does not state
	registers               []string // the arguments of to
}

// step returns what stands between the location and the arrow.
func (t lineText) step() string {
	text := t.input
	if t.output != "" {
		text += " / " + t.output
	}
	if len(t.conditions) > 0 {
		text += " if " + strings.Join(t.conditions, ", ")
	}
	return text
}

// A speller names the terms of one line.
type speller struct {
	a     *Automaton
	line  *Line
	names [MadeUp + 1][]string // of the registers, arguments and made-up values so far
	used  map[string]bool
}

func (a *Automaton) spellLine(line int) lineText {
	l := &a.def.Lines[line]
	from := a.def.Locations[l.From]
	s := speller{a: a, line: l, used: map[string]bool{}}
	s.names[Register] = from.Registers
	for _, name := range from.Registers {
		s.used[name] = true
	}

	text := lineText{from: a.spellLocation(l.From), to: nowhereText}
	patterns, rest := s.patterns()
	text.input = call(spell(a.def.Inputs[l.Input].Name), patterns)
	text.conditions = each(rest, s.condition)
	if a.def.Kind == Machine {
		text.output = call(spell(l.Output.Name), each(l.Output.Terms, s.outputTerm))
	}
	if l.To.Location != Nowhere {
		text.registers = each(l.To.Terms, s.term)
		text.to = call(spell(a.def.Locations[l.To.Location].Name), text.registers)
	}
	return text
}

func (a *Automaton) spellLocation(location int) string {
	q := a.def.Locations[location]
	return call(spell(q.Name), each(q.Registers, spellValue))
}

func (a *Automaton) spellInitial(start Target) string {
	s := speller{a: a}
	return call(spell(a.def.Locations[start.Location].Name), each(start.Terms, s.term))
}

// patterns spells the arguments, and returns the conditions that are left to say.
func (s *speller) patterns() (patterns []string, rest []Condition) {
	rest = slices.Clone(s.line.Guard)
	for i := range s.a.def.Inputs[s.line.Input].Sorts {
		argument := Term{Argument, i}
		isFresh := func(c Condition) bool { return c.Relation == Fresh && c.Left == argument }
		fixes := func(c Condition) bool { return c.Relation == Equal && knownBefore(c.other(argument), i) }

		bar, name := "", ""
		switch equal := slices.IndexFunc(rest, fixes); {
		case slices.ContainsFunc(rest, isFresh):
			rest = slices.DeleteFunc(rest, isFresh)
			bar, name = "|", s.newName(i, argumentNames)
		case equal >= 0:
			name = s.name(rest[equal].other(argument))
			rest = slices.Delete(rest, equal, equal+1)
		default:
			name = s.newName(i, argumentNames)
		}
		s.names[Argument] = append(s.names[Argument], name)
		patterns = append(patterns, bar+spellValue(name))
	}
	return patterns, rest
}

// other returns the term that c compares t with, or the empty term.
func (c Condition) other(t Term) Term {
	switch t {
	case c.Left:
		return c.Right
	case c.Right:
		return c.Left
	}
	return Term{}
}

// knownBefore reports whether t has a value before an argument is read.
func knownBefore(t Term, argument int) bool {
	return t.Origin == Register || t.Origin == Constant || t.Origin == Argument && t.Index < argument
}

var (
	argumentNames = []string{"x", "y", "z", "w"}
	madeUpNames   = []string{"t", "u", "v"}
)

// newName returns the line's own i-th name if it is free, or else a free one
// made from the usual names.
func (s *speller) newName(i int, usual []string) string {
	name := ""
	if i < len(s.line.Names) {
		name = s.line.Names[i]
	}
	for n := 0; name == "" || s.used[name] || s.a.isConstant(name); n++ {
		if n < len(usual) {
			name = usual[n]
		} else {
			name = usual[0] + strconv.Itoa(i+1+n-len(usual))
		}
	}
	s.used[name] = true
	return name
}

func (s *speller) name(t Term) string {
	if t.Origin == Constant {
		return s.a.def.Constants[t.Index]
	}
	return s.names[t.Origin][t.Index]
}

func (s *speller) term(t Term) string {
	if t.Origin == Nothing {
		return lex.Blank
	}
	return spellValue(s.name(t))
}

func (s *speller) outputTerm(t Term) string {
	if t != (Term{MadeUp, len(s.names[MadeUp])}) {
		return s.term(t)
	}
	s.names[MadeUp] = append(s.names[MadeUp], s.newName(len(s.names[Argument])+t.Index, madeUpNames))
	return "|" + s.term(t)
}

func (s *speller) condition(c Condition) string {
	if c.Relation == Equal {
		return s.term(c.Left) + " = " + s.term(c.Right)
	}
	return s.term(c.Left) + " != " + s.term(c.Right)
}
