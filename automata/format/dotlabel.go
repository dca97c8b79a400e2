package format

import (
	"cmp"
	"regexp"
	"slices"
	"strings"
	"sync"

	"github.com/barsat/barsat/internal/text/source"
	"github.com/barsat/barsat/nf"
)

// innerQuotes is the way out of every doubt about a label.
const innerQuotes = `a letter with such text goes in inner quotes: label="\"…\""`

// An edgeLabel is what the text on an edge says.
type edgeLabel struct {
	letters []nf.Letter
	epsilon bool   // the edge may also be taken with no letter
	slash   bool   // a letter looks like a Mealy machine's input/output
	doubt   string // what else the text may have meant
	fault   string // why it is no list of letters
}

// readEdgeLabel reads a list of letters. One that is declared, or in inner quotes,
// is beyond doubt.
func readEdgeLabel(text string, declared nf.Alphabet) edgeLabel {
	if letter := foreignLetter(text); text != "" && declared.Has(letter) {
		return edgeLabel{letters: []nf.Letter{letter}}
	}
	l := edgeLabel{epsilon: text == ""}
	if text == "" {
		return l
	}
	pieces := splitLabel(text)
	for _, piece := range pieces {
		letter := foreignLetter(piece)
		_, quoted := foreignName(strings.TrimPrefix(piece, "|"))
		switch {
		case quoted || declared.Has(letter):
		case spellsEpsilon(piece):
			l.epsilon = true
			continue
		default:
			l.slash = l.slash || len(letter.Name) > 1 && strings.Contains(letter.Name, "/")
			l.fault = cmp.Or(l.fault, letterFault(piece))
			l.doubt = cmp.Or(l.doubt, letterDoubt(letter.Name, len(pieces) > 1))
		}
		l.letters = append(l.letters, letter)
	}
	return l
}

// splitLabel splits a label at its commas, but not within a quoted name or the
// brackets of ACK(x,y).
func splitLabel(label string) []string {
	if label == "," {
		return []string{label}
	}
	var pieces []string
	start, depth := 0, 0
	for i := 0; i < len(label); i++ {
		switch c := label[i]; {
		case c == '"' && (i == 0 || strings.ContainsAny(label[i-1:i], " \n,|")):
			i = closingQuote(label, i)
		case strings.IndexByte("([{", c) >= 0 && !strings.HasPrefix(strings.TrimLeft(label[i+1:], " "), ","):
			depth++
		case strings.IndexByte(")]}", c) >= 0:
			depth = max(0, depth-1)
		case c == ',' && depth == 0:
			pieces = append(pieces, strings.TrimSpace(label[start:i]))
			start = i + 1
		}
	}
	return append(pieces, strings.TrimSpace(label[start:]))
}

// closingQuote returns the offset of the quote that closes the one at start, or else
// an offset past the text.
func closingQuote(text string, start int) int {
	end := start + 1
	for end < len(text) && text[end] != '"' {
		if text[end] == '\\' {
			end++
		}
		end++
	}
	return end
}

// letterFault says why a piece of a label cannot be one letter, or returns "".
func letterFault(piece string) string {
	name := strings.TrimPrefix(piece, "|")
	has := func(sign string) bool { return strings.Contains(name, sign) }
	switch {
	case piece == "":
		return "has an empty letter beside a comma"
	case has("\n"):
		return "has several lines; put commas between letters"
	case slices.ContainsFunc([]string{" & ", "&&", " |", "||"}, has) || strings.HasPrefix(piece, "| "):
		return "is not a list of letters; put commas between letters, and give an automaton with Boolean labels as HOA"
	case has(",") && countAny(name, "([{") > countAny(name, ")]}"):
		return "has a comma after a bracket that is never closed"
	}
	return ""
}

func countAny(text, chars string) int {
	n := 0
	for _, c := range chars {
		n += strings.Count(text, string(c))
	}
	return n
}

// A notation is something other than one letter that people write on an edge.
type notation struct {
	meaning string
	pattern *regexp.Regexp
}

// notations are compiled on first use, to keep start-up quick. The first match counts.
var notations = sync.OnceValue(func() []notation {
	matching := func(meaning string, patterns ...string) notation {
		return notation{meaning, regexp.MustCompile(`(?i)` + strings.Join(patterns, "|"))}
	}
	return []notation{
		matching("a list that is cut short", `\.\.\.|[…⋯]|^\.\.$`, `^etc\b`, `\d+ (more|others?)\b`, `truncated|too long`),
		matching("a stack operation or an output", `.\s*(->|→|↦|=>|/)\s*.`, `.[\s;:](push|pop)\b`, `.[↑↓]|[↑↓].`),
		matching("a range", `^.\s*[-–]\s*.$`, `^'.+'\s*-\s*'.+'$`, `^(\d+|(0x|\\?[ux]\+?)[0-9a-f]+)\s*[-–]\s*(\d|\\?[ux][0-9a-f+])`, `.\.\..`, `^\S+ to \S+$`),
		matching("a formula", `^[!¬~].`, `.[&|∧∨=<>≠≤≥∈∉].`, `\s(and|or)\s`, `^not[\s(]`, `^(true|tt|⊤)$`),
		matching("a set of letters", `^\^?\[.+[\])]$`, `^\{.*[,\s].*\}$`, `^\^.`, `^\S(\s+\S)+$`, `.;.`, `^.(\+.)+$`),
		matching("any other letter", `^(\*|\.|Σ.*|∑.*|any|all|else|other|others|otherwise|default)$`, `^(any|all|anything|everything) `),
		matching("a regular expression", `^(.|\(.+\))[*+]$`),
		matching("a silent step", `^(τ|tau)$`),
	}
})

// letterDoubt says what else a letter's name may have meant, or returns "".
func letterDoubt(name string, inList bool) string {
	const longestKeyword = len("otherwise")
	if isWord(name) && (len(name) > longestKeyword || strings.ContainsAny(name, "0123456789_")) {
		return "" // this spares most of a large alphabet the patterns
	}
	for _, n := range notations() {
		if n.pattern.MatchString(name) {
			return "not as " + n.meaning
		}
	}
	isStackOperation := hasPrefixFold(name, "push") || hasPrefixFold(name, "pop")
	if inList && isStackOperation && !isWord(name) {
		return "not as a letter with a stack operation"
	}
	if l, found := source.FindLookAlike(name); found {
		return "but " + l.String()
	}
	return ""
}

func isWord(name string) bool {
	for i := range len(name) {
		if !isAlphanumeric(name[i]) && name[i] != '_' {
			return false
		}
	}
	return true
}
