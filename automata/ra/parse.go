package ra

import (
	"slices"
	"strconv"
	"strings"
	"unicode"

	"github.com/barsat/barsat/internal/text/fault"
	"github.com/barsat/barsat/internal/text/typo"
)

// version is the latest version of the format. A file that names none is of version 1.
const version = 1

// keywords lists the headings in the order in which they are read, as each may
// rest on those before it.
var keywords = []string{"version", "kind", "max-names", "unfinished", "constants", "inputs", "locations", "initial", "final"}

// Parse reads the .ra text of an automaton, or its JSON form. The error is an
// [*nf.SyntaxError], or an [*nf.LimitError].
func Parse(text string) (*Automaton, error) {
	return read(text, func(d *draft, text string) error {
		if strings.HasPrefix(strings.TrimSpace(text), "{") {
			return d.readJSON(text)
		}
		return (&parser{draft: d, text: text}).parse()
	})
}

// A parser reads an .ra file into a draft.
type parser struct {
	*draft
	text     string
	headings map[string][]scanner // for each keyword, the rest of each line that has it
}

// parse goes over the text twice, as the headings may come after the transitions.
func (p *parser) parse() error {
	if err := p.findHeadings(); err != nil {
		return err
	}
	p.def.Kind = p.guessKind()
	for _, keyword := range keywords {
		if keyword == "final" {
			if err := p.readLines(); err != nil {
				return err
			}
		}
		for i := range p.headings[keyword] {
			if err := p.heading(keyword, i); err != nil {
				return err
			}
		}
	}
	if p.def.Kind == Acceptor && len(p.headings["final"]) == 0 {
		p.warnings.Addf(fault.WholeText, "there is no final: line, so nothing is accepted")
	}
	return nil
}

// keyword moves past a word and its colon if they come next, and returns the word.
func (s *scanner) keyword() string {
	word, _, ok := strings.Cut(s.Text[s.Pos:], ":")
	foreign := func(r rune) bool { return !unicode.IsLetter(r) && r != '-' && r != '_' }
	keyword := strings.TrimSpace(word)
	if !ok || keyword == "" || strings.ContainsFunc(keyword, foreign) {
		return ""
	}
	s.Pos += len(word) + len(":")
	return strings.ReplaceAll(strings.ToLower(keyword), "_", "-")
}

// findHeadings also counts the transitions, to refuse too many before any is parsed.
func (p *parser) findHeadings() error {
	p.headings = map[string][]scanner{}
	var unknown word
	lines := 0
	for s := range rowsOf(p.text) {
		at := s.Pos
		keyword := s.keyword()
		switch {
		case keyword == "":
			lines++
			if err := checkLength(lines); err != nil {
				return err
			}
		case slices.Contains(keywords, keyword):
			p.headings[keyword] = append(p.headings[keyword], *s)
			if err := p.count(1); err != nil {
				return err
			}
		case unknown.text == "":
			unknown = word{text: keyword, at: at}
		}
	}
	if unknown.text == "" {
		return nil
	}
	// A later version may have other keywords, and should be blamed for them.
	for _, s := range p.headings["version"] {
		if err := checkVersion(s.rest()); err != nil {
			return err
		}
	}
	if meant := typo.Nearest(unknown.text, keywords); meant != "" {
		return faultf(unknown.at, "unknown keyword %v; did you mean %s?", unknown, meant)
	}
	return faultf(unknown.at, "unknown keyword %v; the keywords of a register automaton are %s", unknown, strings.Join(keywords, ", "))
}

// guessKind returns the kind of a file that names none: its first transition tells.
func (p *parser) guessKind() Kind {
	for s := range rowsOf(p.text) {
		if s.keyword() != "" {
			continue
		}
		if l, err := s.line(); err == nil && l.output == nil {
			return Acceptor
		}
		return Machine
	}
	if len(p.headings["final"]) > 0 {
		return Acceptor
	}
	return Machine
}

// heading reads the i-th line that has a keyword.
func (p *parser) heading(keyword string, i int) error {
	s := &p.headings[keyword][i]
	switch keyword {
	case "constants":
		return s.list("a constant", p.addConstant)
	case "inputs":
		p.inputsDeclared = true
		return s.list("an input, such as put(key)", p.declareInput)
	case "locations":
		return s.list("a location", p.declareLocation)
	case "initial":
		return s.list("a location", p.addInitial)
	case "final":
		return s.list("a location", p.addFinal)
	}
	value := s.rest()
	if i > 0 {
		return faultf(value.at, "this is a second %s: line; keep one", keyword)
	}
	switch keyword {
	case "version":
		return checkVersion(value)
	case "kind":
		return p.setKind(value)
	case "max-names":
		return p.setMaxNames(value)
	default:
		return p.setUnfinished(value)
	}
}

// list reads the rest of the line as items, with or without commas.
func (s *scanner) list(what string, add func(callText) error) error {
	for s.More() {
		item, err := s.call(what)
		if err != nil {
			return err
		}
		if err := add(item); err != nil {
			return err
		}
		s.Eat(",")
	}
	return nil
}

func checkVersion(value word) error {
	n, err := strconv.Atoi(value.text)
	switch {
	case err != nil || n < 1:
		return faultf(value.at, "the version must be a whole number from 1, not %v", value)
	case n > version:
		return faultf(value.at, "the file is of format version %d, and this barsat reads up to version %d; install a newer barsat", n, version)
	}
	return nil
}

func (p *parser) readLines() error {
	for s := range rowsOf(p.text) {
		if s.keyword() != "" {
			continue
		}
		l, err := s.line()
		if err != nil {
			return err
		}
		l.taken = timesTaken(p.text[len(s.Text):])
		if err := p.addLine(l); err != nil {
			return err
		}
	}
	return nil
}

// timesTaken returns the number in a comment such as "# 412 times" at the start of a text, or 0.
func timesTaken(text string) int {
	row, _, _ := strings.Cut(text, "\n")
	words := strings.Fields(strings.TrimPrefix(row, "#"))
	if len(words) != 2 || words[1] != "times" && words[1] != "time" {
		return 0
	}
	n, err := strconv.Atoi(words[0])
	if err != nil {
		return 0
	}
	return max(n, 0)
}

// leadingComment returns the comments before all else in a text, without their signs.
func leadingComment(text string) string {
	var comment strings.Builder
	for row := range strings.Lines(strings.TrimSpace(text)) {
		words, ok := strings.CutPrefix(strings.TrimSpace(row), "#")
		if !ok {
			break
		}
		comment.WriteString(strings.TrimSpace(words) + "\n")
	}
	return strings.TrimSpace(comment.String())
}

// line reads "one(a) put(x) / ok if x != a -> two(a, x)".
func (s *scanner) line() (writtenLine, error) {
	var l writtenLine
	var err error
	if l.from, err = s.call("a transition such as p put(x) / ok -> q(x), or a heading such as initial: p"); err != nil {
		return l, err
	}
	if l.input, err = s.call("an input, as in p put(x) / ok -> q(x)"); err != nil {
		return l, err
	}
	if s.Eat("/") {
		output, err := s.call("an output, as in p put(x) / ok -> q(x)")
		if err != nil {
			return l, err
		}
		l.output = &output
	}
	if l.conditions, err = s.guard(); err != nil {
		return l, err
	}
	if !s.Eat("->") && !s.Eat("→") {
		return l, s.Expected("-> (a name with spaces or punctuation goes in double quotes)")
	}
	if l.to, err = s.target(); err != nil {
		return l, err
	}
	if s.More() {
		return l, s.Expected("the end of the line")
	}
	return l, nil
}

// guard reads "if a = b, c != d" if it comes next.
func (s *scanner) guard() ([]writtenCondition, error) {
	var conditions []writtenCondition
	for more := s.eatWord("if"); more; more = s.Eat(",") {
		c, err := s.condition()
		if err != nil {
			return nil, err
		}
		if len(conditions) == maxConditions {
			return nil, faultf(c.left.at, "this transition has over %d conditions", maxConditions)
		}
		conditions = append(conditions, c)
	}
	if len(conditions) > 0 && !s.At("->") && !s.At("→") {
		return nil, s.Expected("-> or a comma, as in if a = b, c != d (for an or, write two transitions)")
	}
	return conditions, nil
}

// target reads a location, or "..." for which it returns nil.
func (s *scanner) target() (*callText, error) {
	if s.Eat(nowhereText) || s.Eat("…") {
		return nil, nil
	}
	to, err := s.call("a location, or ...")
	return &to, err
}
