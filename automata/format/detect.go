package format

import (
	"slices"
	"strings"

	"github.com/barsat/barsat/internal/lex"
	"github.com/barsat/barsat/internal/typo"
)

// detect tells a format by content. The file's name only settles what content
// cannot: BA has no keywords, and a broken file may look like anything.
func detect(text, name string) Format {
	start := strings.TrimSpace(text)
	body := skipComments(start)
	switch {
	case strings.HasPrefix(body, "{") && strings.HasPrefix(strings.TrimSpace(body[1:]), `"`):
		return JSON
	case hasPrefixFold(body, "HOA:") || startsHOA(start):
		return HOA
	case startsDOT(body):
		return DOT
	}
	byName, ops := ByExtension(name), startsTimbuk(body)
	misspelt := func(word string) bool { return byName != BA && !ops && typo.Nearest(word, barKeywords) != "" }
	var transitions, otherArrows, rules bool
	for _, line := range lines(text) {
		if line = strings.TrimSpace(line); isBAComment(line) {
			continue
		}
		if word, _ := barKeyword(line); word != "" && (slices.Contains(barKeywords, word) || misspelt(word)) {
			return Bar
		}
		if source, _, arrow := strings.Cut(line, "->"); arrow && strings.Contains(source, ",") {
			transitions = true
		} else if arrow {
			otherArrows = true
		}
		if rules = rules || strings.EqualFold(firstWord(line), "Transitions"); rules && ops {
			return Timbuk
		}
	}
	switch {
	case byName != Detect && (byName == Bar || !transitions || otherArrows):
		return byName
	case ops && !otherArrows && !transitions:
		return Timbuk
	case transitions:
		return BA
	case strings.HasPrefix(body, "{") || strings.HasPrefix(body, "["):
		return JSON
	}
	return Bar
}

// skipComments returns text after the comments of any format.
func skipComments(text string) string {
	for {
		var end string
		switch text = strings.TrimSpace(text); {
		case strings.HasPrefix(text, "#"), strings.HasPrefix(text, "//"), strings.HasPrefix(text, "% "):
			end = "\n"
		case strings.HasPrefix(text, "/*"):
			end = "*/"
		case strings.HasPrefix(text, "(*"):
			end = "*)"
		default:
			return text
		}
		_, text, _ = strings.Cut(text, end)
	}
}

func hasPrefixFold(text, prefix string) bool {
	return len(text) >= len(prefix) && strings.EqualFold(text[:len(prefix)], prefix)
}

func firstWord(text string) string {
	if i := strings.IndexAny(text, " \t\n{\""); i >= 0 {
		return text[:i]
	}
	return text
}

func startsHOA(text string) bool {
	s := hoaScanner{lex.Scanner{Text: text}}
	return s.eatWord("HOA:")
}

// startsDOT looks for a graph's keyword, and its brace before any arrow.
func startsDOT(text string) bool {
	switch strings.ToLower(firstWord(text)) {
	case "digraph", "graph", "strict":
		s := dotScanner{text: text}
		for range 4 {
			if s.next().text == "{" {
				return true
			}
		}
	}
	return false
}

func startsTimbuk(text string) bool {
	word := firstWord(text)
	return strings.EqualFold(word, "Ops") || strings.EqualFold(word, "Automaton")
}

// startsOtherFormat reports whether a BA file that starts with this name might
// be taken for something else.
func startsOtherFormat(name string) bool {
	word := strings.ToLower(firstWord(name))
	return skipComments(name) != name || name[0] == '{' && name != noPropositions || startsTimbuk(name) ||
		word == "digraph" || word == "graph" || word == "strict"
}
