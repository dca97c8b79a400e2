package ra

import (
	"strings"

	"github.com/barsat/barsat/internal/text/fault"
	"github.com/barsat/barsat/internal/text/lex"
	"github.com/barsat/barsat/internal/text/source"
)

// maxRules is the most rules in a file. Each is a search of a model, or a pass over a log.
const maxRules = 10_000

// A Rule is a pattern that must never occur, with a name for reports.
type Rule struct {
	Name    string
	Pattern *Pattern
}

// ParseRules reads a file of rules, one a line, in which # starts a comment:
//
//	closed-for-good: quit; _ / not closed
//	"no 5xx: ever": _ / ~"^5"
//
// A name goes in double quotes if it has any of :;/~()"#. Without them, each run of white
// space in it is read as one plain space. The constants are as for [ParsePattern].
//
// The error is an [*nf.SyntaxError]. It has the line and column in the file, and so have
// later errors and warnings about a rule's pattern.
func ParseRules(text string, constants ...string) ([]Rule, error) {
	text, err := source.Decode(text)
	if err != nil {
		return nil, fault.Locate(err, text)
	}
	rules, err := readRules(text, constants)
	return rules, fault.Locate(err, text)
}

func readRules(text string, constants []string) ([]Rule, error) {
	var rules []Rule
	taken := map[string]bool{}
	for s := range rowsOf(text) {
		name, err := s.ruleName()
		switch {
		case err != nil:
			return nil, err
		case taken[name.text]:
			return nil, faultf(name.at, "an earlier rule is called %v too; give each its own name", name)
		case len(rules) == maxRules:
			return nil, faultf(name.at, "the file has over %d rules; split it", maxRules)
		}
		taken[name.text] = true
		p, err := readPattern(s, constants)
		if err != nil {
			return nil, err
		}
		rules = append(rules, Rule{name.text, p})
	}
	if len(rules) == 0 {
		return nil, faultf(fault.WholeText, "there are no rules; write one a line, as in stays-closed: quit; _ / not closed")
	}
	return rules, nil
}

// ruleName reads a name and the colon after it.
func (s *scanner) ruleName() (word, error) {
	name := word{at: s.Pos}
	if s.At(`"`) {
		var err error
		if name, err = s.word("a name"); err != nil {
			return name, err
		}
	} else if end := strings.IndexAny(s.Text[s.Pos:], `:;/~()"`); end >= 0 {
		words := strings.Fields(s.Text[s.Pos : s.Pos+end]) // as in a pattern, any white space is the same
		name.text = lex.Canonical(strings.Join(words, " "))
		s.Pos += end
	}
	if name.text == "" || !s.Eat(":") {
		return name, faultf(name.at, "a rule starts with a name and a colon, as in stays-closed: quit; _ / not closed (a name with any of :;/~()# goes in double quotes)")
	}
	return name, nil
}
