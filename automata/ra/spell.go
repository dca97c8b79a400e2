package ra

import (
	"slices"
	"strconv"
	"strings"

	"github.com/barsat/barsat/internal/text/lex"
)

// nowhereText spells the target Nowhere, and the silence of a model.
const nowhereText = "..."

// named returns the word for a name, which is never the blank.
func named(name string) word { return word{text: name, quoted: true} }

// blank returns the word for no value.
func blank() word { return word{text: lex.Blank} }

// spelled returns the word in full, as a scanner reads it.
func (w word) spelled() string {
	text := spellValue(w.text)
	if w.blank() {
		text = lex.Blank
	}
	if w.bar {
		return "|" + text
	}
	return text
}

func (c callText) String() string { return lex.Call(spell(c.name.text), each(c.args, word.spelled)) }

// relationSigns spells Equal and Differs.
var relationSigns = [...]string{Equal: "=", Differs: "!="}

func (c writtenCondition) String() string {
	return c.left.spelled() + " " + relationSigns[c.relation] + " " + c.right.spelled()
}

// step spells what stands between the location and the arrow.
func (w writtenLine) step() string {
	text := w.input.String()
	if w.output != nil {
		text += " / " + w.output.String()
	}
	if len(w.conditions) > 0 {
		text += " if " + w.guard()
	}
	return text
}

func (w writtenLine) guard() string {
	return strings.Join(each(w.conditions, writtenCondition.String), ", ")
}

// target spells what follows the arrow.
func (w writtenLine) target() string {
	if w.to == nil {
		return nowhereText
	}
	return w.to.String()
}

// A speller names the terms of one transition.
type speller struct {
	a     *Automaton
	line  *Line
	names [MadeUp + 1][]string // of the registers, arguments and fresh values so far
	used  map[string]bool
}

// spellLine is the reverse of [draft.addLine].
func (a *Automaton) spellLine(line int) writtenLine {
	l := &a.def.Lines[line]
	s := speller{a: a, line: l, used: map[string]bool{}}
	s.names[Register] = a.def.Locations[l.From].Registers
	for _, name := range s.names[Register] {
		s.used[name] = true
	}

	patterns, rest := s.patterns()
	w := writtenLine{
		from:  a.spellLocation(l.From),
		taken: l.Taken,
		input: callText{named(a.def.Inputs[l.Input].Name), patterns},
		conditions: each(rest, func(c Condition) writtenCondition {
			return writtenCondition{c.Relation, s.term(c.Left), s.term(c.Right)}
		}),
	}
	if a.def.Kind == Machine {
		w.output = &callText{named(l.Output.Name), each(l.Output.Terms, s.outputTerm)}
	}
	if l.To.Location != Nowhere {
		w.to = new(s.target(l.To))
	}
	return w
}

func (a *Automaton) spellLocation(location int) callText {
	q := a.def.Locations[location]
	return callText{named(q.Name), each(q.Registers, named)}
}

func (a *Automaton) spellInitial(start Target) callText { return (&speller{a: a}).target(start) }

func (in Input) spell() callText {
	return callText{named(in.Name), each(in.Sorts, func(sort string) word {
		if sort == "" {
			return blank()
		}
		return named(sort)
	})}
}

func (s *speller) target(t Target) callText {
	return callText{named(s.a.def.Locations[t.Location].Name), each(t.Terms, s.term)}
}

// patterns names the arguments, and returns the conditions that are left to say.
func (s *speller) patterns() (patterns []word, rest []Condition) {
	rest = slices.Clone(s.line.Guard)
	for i := range s.a.def.Inputs[s.line.Input].Sorts {
		argument := Term{Argument, i}
		isFresh := func(c Condition) bool { return c.Relation == Fresh && c.Left == argument }
		fixes := func(c Condition) bool { return c.Relation == Equal && knownBefore(c.other(argument), i) }

		var pattern word
		equal := slices.IndexFunc(rest, fixes)
		switch {
		case slices.ContainsFunc(rest, isFresh):
			rest = slices.DeleteFunc(rest, isFresh)
			pattern = named(s.newName(i, argumentNames))
			pattern.bar = true
		case equal >= 0:
			pattern = s.term(rest[equal].other(argument))
			rest = slices.Delete(rest, equal, equal+1)
		default:
			pattern = named(s.newName(i, argumentNames))
		}
		s.names[Argument] = append(s.names[Argument], pattern.text)
		patterns = append(patterns, pattern)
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

// newName returns the transition's own i-th name if it is free, or else a free one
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

func (s *speller) term(t Term) word {
	switch t.Origin {
	case Nothing:
		return blank()
	case Constant:
		return named(s.a.def.Constants[t.Index])
	}
	return named(s.names[t.Origin][t.Index])
}

func (s *speller) outputTerm(t Term) word {
	if t != (Term{MadeUp, len(s.names[MadeUp])}) {
		return s.term(t)
	}
	s.names[MadeUp] = append(s.names[MadeUp], s.newName(len(s.names[Argument])+t.Index, madeUpNames))
	first := s.term(t)
	first.bar = true
	return first
}

func spell(name string) string { return lex.Spell(name, false) }

// spellValue spells a name in a place where _ has a meaning of its own.
func spellValue(value string) string {
	switch value {
	case Empty:
		return lex.Blank
	case lex.Blank:
		return lex.Quote(value)
	}
	return spell(value)
}
