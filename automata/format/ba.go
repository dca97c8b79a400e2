package format

import (
	"bufio"
	"errors"
	"slices"
	"strings"

	"github.com/barsat/barsat/internal/text/lex"
	"github.com/barsat/barsat/internal/text/source"
	"github.com/barsat/barsat/nf"
)

// detectBA looks at the first lines that have an arrow.
func detectBA(p preview) evidence {
	const enough = 1000
	transitions := 0
	if !strings.Contains(p.text, "->") {
		return noEvidence
	}
	for line := range strings.Lines(p.text) {
		before, _, arrow := strings.Cut(line, "->")
		switch {
		case !arrow || isBAComment(strings.TrimSpace(line)):
		case !strings.Contains(before, ",") && transitions == 0:
			return noEvidence
		case !strings.Contains(before, ",") || p.extension == Bar:
			return bySomeLines
		case transitions == enough:
			return byAllLines
		default:
			transitions++
		}
	}
	if transitions == 0 {
		return noEvidence
	}
	return byAllLines
}

// readBA reads an initial state, transitions "letter,source->target" and
// accepting states, one a line. With no initial state, the first source is
// initial; with no accepting state, all accept.
func readBA(d *draft) error {
	d.defaultKind(nf.Lasso)
	if d.kind == nf.Tree {
		return optionFaultf("Kind", nowhere, "a BA file cannot hold a tree automaton; its kind is buchi or nfa")
	}
	var before, after []mention // the lines of one state, before and after the first transition
	for at, line := range lines(d.text) {
		m := trimmed(mention{line, at})
		var err error
		switch {
		case m.text == "":
		case isBAComment(m.text):
			warnOfBAComment(d, m)
		case strings.Contains(m.text, "->"):
			err = baTransition(d, m)
		case strings.Contains(m.text, ","):
			err = m.faultf("expected a transition such as a,p->q, or one state with no comma")
		case d.numRules == 0:
			before = append(before, m)
		default:
			after = append(after, m)
		}
		if err == nil {
			err = d.checkSize(len(before)+len(after), 0)
		}
		if err != nil {
			return err
		}
	}
	switch {
	case d.numRules == 0 && len(before) == 0:
		return faultf(nowhere, "the file has no states")
	case d.numRules == 0:
		before, after = before[:1], before[1:]
	case len(before) == 0:
		d.initial = []int{0}
	case len(before) > 1:
		return faultf(before[1].at, "a BA file has one initial state before its transitions; accepting states go after them")
	}
	if err := baStates(d, before, d.addInitial); err != nil {
		return err
	}
	if len(after) == 0 {
		d.final = d.states
	}
	return baStates(d, after, d.addFinal)
}

// isBAComment knows the % of RABIT and ROLL, and the comments that people add: # or //
// before a space.
func isBAComment(line string) bool {
	rest := strings.TrimLeft(line, "#")
	if rest == line {
		rest = strings.TrimPrefix(line, "//")
	}
	if rest == line {
		return strings.HasPrefix(line, "%")
	}
	spaced := rest == "" || rest[0] == ' ' || rest[0] == '\t'
	return spaced && !strings.HasPrefix(strings.TrimSpace(rest), ",")
}

// warnOfBAComment knows that the tools disagree: to AutomataLib, no line is a comment.
func warnOfBAComment(d *draft, m mention) {
	if strings.Contains(m.text, "->") {
		d.warnf(m.at, "this line is read as a comment, not as a transition; a letter that starts so goes in double quotes")
	} else if m.text[0] == '%' {
		d.warnOncef("comment", m.at, "a line that starts with %% is read as a comment; a name that starts so goes in double quotes")
	}
}

// baState returns the number of a state as the file spells it.
func baState(d *draft, m mention) int {
	name, quoted := foreignName(m.text)
	known := len(d.states)
	q := d.stateNamed(name)
	if q == known && !quoted {
		d.checkName(m)
		if slices.ContainsFunc([]string{" %", " #", " //"}, func(sign string) bool { return strings.Contains(name, sign) }) {
			d.warnOncef("trailing comment", m.at, "all of %s is read as a state; a comment needs a line of its own", lex.Excerpt(name))
		}
	}
	return q
}

func baStates(d *draft, states []mention, add func(name string) error) error {
	for _, m := range states {
		known := len(d.states)
		name := d.states[baState(d, m)]
		if len(d.states) > known && d.numRules > 0 {
			d.warnf(m.at, "the state %s is on no transition", lex.Excerpt(name))
		}
		if err := add(name); err != nil {
			return err
		}
	}
	return nil
}

func baTransition(d *draft, m mention) error {
	letter, rest, _ := strings.Cut(m.text, ",")
	from, to, ok := strings.Cut(rest, "->")
	letter, from, to = strings.TrimSpace(letter), strings.TrimSpace(from), strings.TrimSpace(to)
	if !ok || letter == "" || from == "" || to == "" || strings.Contains(rest, ",") || strings.Count(m.text, "->") > 1 {
		return m.faultf("expected a transition such as a,p->q, with one comma and one arrow")
	}
	if letter == lex.Epsilon {
		return faultf(m.at, `ε-transitions are not supported; remove them, or write "ε" in quotes if it is a letter`)
	}
	known := len(d.labels)
	label, err := d.labelled(nf.Label{Letter: foreignLetter(letter)}, m.at)
	if err != nil {
		return err
	}
	if label == known {
		checkBALetter(d, mention{letter, m.at})
	}
	return d.addRule(baState(d, mention{from, m.at}), label, baState(d, mention{to, m.at}))
}

func checkBALetter(d *draft, m mention) {
	switch {
	case spellsEpsilon(m.text):
		d.warnf(m.at, "%s is read as a letter, as BA has no ε-transitions", lex.Excerpt(m.text))
	case strings.HasPrefix(m.text, "//"), len(m.text) > 1 && m.text[0] == '#':
		d.warnOncef("no comment", m.at, "this line is read as a transition; a comment starts with %%")
	default:
		d.checkName(m)
	}
}

// spellBA hides what RABIT, ROLL and AutomataLib cut a line at. It also quotes what
// would be doubted, be a comment, or make the file look like another format.
func spellBA(name string) string {
	const separators = ",->"
	_, hasLookAlike := source.FindLookAlike(name)
	if needsQuotes(name) || strings.ContainsAny(name, separators+"%:#/`") || spellsEpsilon(name) || hasLookAlike || startsOtherFormat(name) {
		return quoteHiding(name, separators)
	}
	return name
}

// startsOtherFormat reports whether a BA file that starts with this name might
// be taken for something else.
func startsOtherFormat(name string) bool {
	word := strings.ToLower(firstWord(name))
	return skipComments(name) != name || name[0] == '{' && name != noPropositions || startsTimbuk(name) ||
		word == "digraph" || word == "graph" || word == "strict"
}

// writeBA keeps the language where it cannot keep the shape: BA has one initial
// state, and to name no accepting state means all.
func writeBA(w *bufio.Writer, f File) error {
	if f.Automaton.Kind() == nf.Tree {
		return errors.New("BA cannot hold a tree automaton; write bar, json or timbuk")
	}
	a, err := withOneInitialState(f.Automaton)
	if err != nil {
		return err
	}
	states := each(stateNames(a), spellBA)
	labels := each(a.Labels(), func(l nf.Label) string { return spellLetter(l.Letter, spellBA) })
	put(w, states[a.Table().Start[0]], "\n")
	for _, r := range a.Table().Rules {
		put(w, labels[r.Label], ",", states[r.From], "->", states[r.To[0]], "\n")
	}
	final := pick(states, a.Table().Accept)
	if len(final) == 0 {
		final = []string{nameOutside("unreachable", states)}
	}
	put(w, strings.Join(final, "\n"), "\n")
	return nil
}

func lostKind(f File) nf.Warning {
	w := lostIf(f.Automaton.Kind() == nf.Word, "cannot say that the words are finite; read the file as kind nfa")
	w.Option = "Kind"
	return w
}

func noTransitions(f File) nf.Warning {
	return lostIf(len(f.Automaton.Table().Rules) == 0, "with no transition is refused by ROLL, and is known to barsat only by its extension")
}
