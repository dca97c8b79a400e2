package format

import (
	"fmt"
	"slices"
	"strings"
	"unicode"

	"github.com/barsat/barsat/automata"
	"github.com/barsat/barsat/internal/text/lex"
	"github.com/barsat/barsat/nf"
)

// Losses says what reading back would not give of f, if it were written in a
// format, and what the format's usual readers would refuse. The language is never lost.
func Losses(f File, to Format) []string {
	if f.Automaton == nil && f.Registers == nil || !to.exists() {
		return nil
	}
	checks := table[to].losses
	if f.Registers != nil {
		checks = table[to].registerLosses
	}
	var losses []string
	for _, lost := range checks {
		if what := lost(f); what != "" {
			losses = append(losses, strings.ToUpper(to.String())+" "+what)
		}
	}
	return losses
}

// A loss says, to follow a format's name, what it cannot store of a file. It
// returns "" if the file has no such thing.
type loss func(File) string

func lostIf(lost bool, what string) string {
	if lost {
		return what
	}
	return ""
}

func lostInputs(f File) string { return lostIf(len(f.Inputs) > 0, "cannot store the inputs") }

func lostLetters(f File) string {
	return lostIf(hasUnusedLetter(f.Automaton), "cannot store the letters that are on no transition")
}

func lostBound(f File) string {
	return lostIf(f.MaxNames > 0, "cannot say that learning stopped at a bound on names")
}

func lostUnfinished(f File) string {
	return lostIf(f.Unfinished, "cannot say that learning was cut short")
}

// beyondLatin1 is for a tool whose parser, made by JavaCC, stops at any other character.
// Escapes would get past it, but would change the names for the tools that read them well.
func beyondLatin1(tool string) loss {
	beyond := func(name string) bool {
		return strings.ContainsFunc(name, func(r rune) bool { return r > unicode.MaxLatin1 && unicode.IsPrint(r) })
	}
	return func(f File) string {
		names := append(stateNames(f.Automaton), each(f.Automaton.Alphabet().Letters(), func(l nf.Letter) string { return l.Name })...)
		i := slices.IndexFunc(names, beyond)
		if i < 0 || f.Automaton.Kind() == nf.Tree {
			return ""
		}
		return fmt.Sprintf("with the name %s is refused by %s, which reads only Latin-1 characters", lex.Excerpt(names[i]), tool)
	}
}

func hasUnusedLetter(a *automata.Automaton) bool {
	used := map[nf.Letter]bool{}
	for _, r := range a.Table().Rules {
		used[a.Labels()[r.Label].Letter] = true
	}
	return len(used) < a.Alphabet().Len()
}
