package format

import (
	"fmt"
	"slices"
	"strings"
	"unicode"

	"github.com/barsat/barsat/automata"
	"github.com/barsat/barsat/automata/ra"
	"github.com/barsat/barsat/internal/text/lex"
	"github.com/barsat/barsat/nf"
)

// Diagnose says what reading back would not give of f, if it were written in a
// format, and what the format's usual readers would refuse. The language is never lost.
func Diagnose(f File, to Format) []nf.Warning {
	if f.Automaton == nil && f.Registers == nil || !to.exists() {
		return nil
	}
	checks := table[to].losses
	if f.Registers != nil {
		checks = table[to].registerLosses
	}
	var warnings []nf.Warning
	for _, lost := range checks {
		if w := lost(f); w.Cause != "" {
			w.Cause = strings.ToUpper(to.String()) + " " + w.Cause
			warnings = append(warnings, w)
		}
	}
	return warnings
}

// Losses is [Diagnose], as text.
func Losses(f File, to Format) []string {
	var losses []string
	for _, w := range Diagnose(f, to) {
		losses = append(losses, w.String())
	}
	return losses
}

// A loss says, to follow a format's name, what it cannot store of a file. Its
// warning has no cause if the file has no such thing.
type loss func(File) nf.Warning

func lostIf(lost bool, what string) nf.Warning {
	if lost {
		return nf.Warning{Cause: what}
	}
	return nf.Warning{}
}

func lostInputs(f File) nf.Warning { return lostIf(len(f.Inputs) > 0, "cannot store the inputs") }

func lostLetters(f File) nf.Warning {
	return lostIf(hasUnusedLetter(f.Automaton), "cannot store the letters that are on no transition")
}

func lostBound(f File) nf.Warning {
	return lostIf(f.MaxNames > 0, "cannot say that learning stopped at a bound on names")
}

func lostUnfinished(f File) nf.Warning {
	return lostIf(f.Unfinished, "cannot say that learning was cut short")
}

// beyondLatin1 is for a tool whose parser, made by JavaCC, stops at any other character.
// Escapes would get past it, but would change the names for the tools that read them well.
func beyondLatin1(tool string) loss {
	beyond := func(name string) bool {
		return strings.ContainsFunc(name, func(r rune) bool { return r > unicode.MaxLatin1 && unicode.IsPrint(r) })
	}
	return func(f File) nf.Warning {
		names := writtenNames(f)
		i := slices.IndexFunc(names, beyond)
		if i < 0 {
			return nf.Warning{}
		}
		return nf.Warning{Cause: fmt.Sprintf("with the name %s is refused by %s, which reads only Latin-1 characters", lex.Excerpt(names[i]), tool)}
	}
}

// writtenNames returns the names that other tools would read. None reads trees.
func writtenNames(f File) []string {
	if f.Registers == nil {
		if f.Automaton.Kind() == nf.Tree {
			return nil
		}
		return append(stateNames(f.Automaton), each(f.Automaton.Alphabet().Letters(), func(l nf.Letter) string { return l.Name })...)
	}
	d := f.Registers.Definition()
	names := each(d.Locations, func(q ra.Location) string { return q.Name })
	for _, l := range d.Lines {
		names = append(names, d.Inputs[l.Input].Name, l.Output.Name)
	}
	return names
}

func hasUnusedLetter(a *automata.Automaton) bool {
	used := map[nf.Letter]bool{}
	for _, r := range a.Table().Rules {
		used[a.Labels()[r.Label].Letter] = true
	}
	return len(used) < a.Alphabet().Len()
}
