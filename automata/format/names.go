package format

import (
	"fmt"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"github.com/go-json-experiment/json/jsontext"

	"github.com/barsat/barsat/internal/text/lex"
	"github.com/barsat/barsat/nf"
)

// Other tools' formats take a name as it stands, so that those tools see the
// user's own names. One that would not read back goes in double quotes with JSON
// escapes, which also hide the format's punctuation: other tools see a single
// odd name, and barsat sees the original.

// needsQuotes reports whether a name needs them in all these formats.
func needsQuotes(name string) bool {
	return name == "" || name[0] == '"' || name[0] == '|' || name != strings.TrimSpace(name) ||
		strings.ContainsFunc(name, func(r rune) bool { return !unicode.IsPrint(r) })
}

func quoteIfNeeded(name string) string {
	if needsQuotes(name) {
		return lex.Quote(name)
	}
	return name
}

// quoteHiding quotes a name with none of the ASCII punctuation in hide showing.
func quoteHiding(name, hide string) string {
	var b strings.Builder
	for _, r := range lex.Quote(name) {
		if strings.ContainsRune(hide, r) {
			fmt.Fprintf(&b, `\u%04x`, r)
		} else {
			b.WriteRune(r)
		}
	}
	return b.String()
}

// foreignName returns the name that text spells, and whether it was quoted.
func foreignName(text string) (string, bool) {
	if len(text) >= 2 && text[0] == '"' && text[len(text)-1] == '"' {
		if name, err := jsontext.AppendUnquote(nil, text); err == nil {
			return string(name), true
		}
	}
	return text, false
}

// foreignLetter returns the letter that text spells. A lone bar is a plain name.
func foreignLetter(text string) nf.Letter {
	rest, bar := strings.CutPrefix(text, "|")
	if rest == "" {
		return nf.Letter{Name: text}
	}
	name, _ := foreignName(rest)
	return nf.Letter{Name: name, Bar: bar}
}

func spellLetter(l nf.Letter, spell func(name string) string) string {
	if l.Bar {
		return "|" + spell(l.Name)
	}
	return spell(l.Name)
}

// freshName returns name, with a number after it if it is taken.
func freshName(name string, taken func(string) bool) string {
	fresh := name
	for n := 2; taken(fresh); n++ {
		fresh = name + "_" + strconv.Itoa(n)
	}
	return fresh
}

// nameOutside is freshName for a list of the names that are taken.
func nameOutside(name string, taken []string) string {
	return freshName(name, func(name string) bool { return slices.Contains(taken, name) })
}
