package format

import (
	"bufio"
	"fmt"
	"slices"
	"strings"
	"unicode"

	"github.com/barsat/barsat/internal/text/lex"
	"github.com/barsat/barsat/internal/text/typo"
	"github.com/barsat/barsat/nf"
)

var barKeywords = []string{"kind", "alphabet", "states", "initial", "final", "regex", "input", "max-names", "unfinished", "version"}

type barReader struct {
	*draft
	lex.Scanner                // its Text ends where the current line does
	seen        map[string]int // the offset of each keyword's first line
	children    []int
	letters     []int
}

// detectBar looks for a line with a keyword, or with a misspelt one.
func detectBar(p preview) evidence {
	mayMisspell := p.extension != BA && !startsTimbuk(p.start)
	if !strings.Contains(p.text, ":") {
		return noEvidence
	}
	for line := range strings.Lines(p.text) {
		word, _ := barKeyword(line)
		if slices.Contains(barKeywords, word) || word != "" && mayMisspell && typo.Nearest(word, barKeywords) != "" {
			return byKeyword
		}
	}
	return noEvidence
}

// readBar goes over the file twice, as the lines that say how to read the others
// may come after them.
func readBar(d *draft) error {
	r := &barReader{draft: d, seen: map[string]int{}}
	if err := r.readAhead(); err != nil {
		return err
	}
	_, regex := r.seen["regex"]
	if !regex {
		d.defaultKind(nf.Word)
	}
	for at, line := range lines(d.text) {
		if !r.begin(at, line) {
			continue
		}
		var err error
		start := r.Pos
		keyword := r.keyword()
		switch {
		case regex && slices.Contains([]string{"", "states", "initial", "final"}, keyword):
			return faultf(start, "a regex: line stands in place of states and transitions; give one or the other")
		case keyword != "":
			err = r.setting(keyword, start, regex)
		case d.kind == nf.Tree:
			err = r.treeRule()
		default:
			err = r.transition()
		}
		if err == nil && r.More() {
			err = r.Expected("the end of the line")
		}
		if err == nil {
			err = r.poll()
		}
		if err != nil {
			return err
		}
	}
	if _, ok := r.seen["final"]; !ok && !regex {
		d.warnf(nowhere, "there is no final: line, so nothing is accepted")
	}
	if d.kind != nf.Tree && len(d.initial) == 0 {
		return faultf(r.seen["initial"], "there is no initial state; name one, as in initial: q0")
	}
	return nil
}

// readAhead notes which keywords occur, and reads the version and the kind.
func (r *barReader) readAhead() error {
	var kinds []mention
	for at, line := range lines(r.text) {
		if !strings.Contains(line, ":") || !r.begin(at, line) {
			continue
		}
		start := r.Pos
		keyword := r.keyword()
		if _, ok := r.seen[keyword]; !ok && slices.Contains(barKeywords, keyword) {
			r.seen[keyword] = start
			if keyword == "kind" {
				kinds = append(kinds, r.rest())
			}
		}
		if keyword == "version" {
			if err := checkVersion(r.rest()); err != nil {
				return err
			}
		}
	}
	if len(kinds) == 0 {
		return nil
	}
	return r.nameKind(kinds[0])
}

// begin points the scanner at a line without its comment, and reports whether
// anything is left of it.
func (r *barReader) begin(at int, line string) bool {
	r.Scanner = lex.Scanner{Text: r.text[:at+lex.CommentStart(line)], Pos: at}
	return r.More()
}

// keyword moves past a word and its colon, if they come next, and returns the word.
func (r *barReader) keyword() string {
	word, n := barKeyword(r.Text[r.Pos:])
	r.Pos += n
	return word
}

// barKeyword returns the keyword that starts a line, and its length with the colon.
func barKeyword(line string) (string, int) {
	word, _, ok := strings.Cut(line, ":")
	other := func(r rune) bool { return !unicode.IsLetter(r) && !unicode.IsSpace(r) && r != '-' && r != '_' }
	if !ok || strings.ContainsFunc(word, other) || strings.TrimSpace(word) == "" {
		return "", 0
	}
	return strings.ReplaceAll(strings.ToLower(strings.TrimSpace(word)), "_", "-"), len(word) + 1
}

// rest moves to the end of the line, and returns what it passed.
func (r *barReader) rest() mention {
	m := trimmed(mention{r.Text[r.Pos:], r.Pos})
	r.Pos = len(r.Text)
	return m
}

func (r *barReader) setting(keyword string, at int, regex bool) error {
	switch keyword {
	case "kind", "regex", "max-names", "unfinished":
		if r.seen[keyword] != at {
			return faultf(at, "this is a second %s: line; keep one", keyword)
		}
	}
	switch keyword {
	case "kind", "version":
		r.rest()
		return nil
	case "alphabet":
		r.declared = true
		r.Compact = regex && r.options.Notation == nf.Compact
		return r.each(func() error {
			letter, err := r.scanLetter(&r.Scanner, 0)
			if err != nil {
				return err
			}
			return r.addLetter(letter)
		})
	case "states":
		return r.eachState(func(name string) error {
			_, err := r.declareState(name)
			return err
		})
	case "initial":
		if r.kind == nf.Tree && r.More() {
			return faultf(at, "a tree automaton has no initial states; its runs start at the leaves")
		}
		return r.eachState(r.addInitial)
	case "final":
		return r.eachState(r.addFinal)
	case "regex":
		return readRegex(r.draft, r.rest())
	case "input":
		return r.addInput(r.rest())
	case "max-names":
		return r.setMaxNames(r.rest())
	case "unfinished":
		return r.setUnfinished(r.rest())
	}
	if meant := typo.Nearest(keyword, barKeywords); meant != "" {
		return faultf(at, "unknown keyword %s; did you mean %s?", lex.Excerpt(keyword), meant)
	}
	return faultf(at, "unknown keyword %s; the keywords are %s", lex.Excerpt(keyword), strings.Join(barKeywords, ", "))
}

func (r *barReader) setUnfinished(v mention) error {
	switch strings.ToLower(v.text) {
	case "true", "yes":
		r.file.Unfinished = true
	case "false", "no":
	default:
		return faultf(v.at, "expected true or false, found %s", lex.Excerpt(v.text))
	}
	return nil
}

// each reads the rest of the line as items, with or without commas.
func (r *barReader) each(item func() error) error {
	for r.More() {
		if err := item(); err != nil {
			return err
		}
		r.Eat(",")
	}
	return nil
}

func (r *barReader) eachState(add func(name string) error) error {
	return r.each(func() error {
		name, err := r.stateName()
		if err != nil {
			return err
		}
		return add(name)
	})
}

func (r *barReader) stateName() (string, error) {
	if r.ascii {
		return r.Name()
	}
	r.More()
	start := r.Pos
	name, err := r.Name()
	r.checkName(mention{r.Text[start:r.Pos], start})
	return name, err
}

// scanLetter reads a letter from a piece of the file that starts at offset.
func (d *draft) scanLetter(s *lex.Scanner, offset int) (nf.Letter, error) {
	s.More()
	start := s.Pos
	name, bar, err := s.Letter()
	d.checkLetter(mention{s.Text[start:s.Pos], offset + start})
	return nf.Letter{Name: name, Bar: bar}, err
}

func (r *barReader) nextState() (int, error) {
	name, err := r.stateName()
	if err != nil {
		return 0, err
	}
	return r.declareState(name)
}

func (r *barReader) target() (int, error) {
	if !r.Eat("->") && !r.Eat("→") {
		return 0, r.Expected("->")
	}
	return r.nextState()
}

// transition reads "p a, b -> q".
func (r *barReader) transition() error {
	start := r.Pos
	from, err := r.nextState()
	if r.At(".") || r.At("(") || err != nil && r.At("|") {
		return faultf(start, "expected a transition such as p a -> q; a tree rule needs the line kind: tree, and a name with punctuation needs double quotes")
	}
	if err != nil {
		return err
	}
	r.letters = r.letters[:0]
	for more := true; more; more = r.Eat(",") {
		if !r.AtLetter() {
			return r.Expected("a letter, as in p a -> q")
		}
		at := r.Pos
		if r.EatEpsilon() {
			return faultf(at, `ε-transitions are not supported; a regex: line may use ε, and the name is "ε" in quotes`)
		}
		letter, err := r.scanLetter(&r.Scanner, 0)
		if err != nil {
			return err
		}
		label, err := r.labelled(nf.Label{Letter: letter}, at)
		if err != nil {
			return err
		}
		r.letters = append(r.letters, label)
		if err := r.checkSize(0, len(r.letters)); err != nil {
			return err
		}
	}
	if r.AtLetter() {
		return r.Expected("-> or a comma, as in p a, b -> q")
	}
	to, err := r.target()
	if err != nil {
		return err
	}
	for _, label := range r.letters {
		if err := r.addRule(from, label, to); err != nil {
			return err
		}
	}
	return nil
}

// treeRule reads "|a.f(p, q) -> r".
func (r *barReader) treeRule() error {
	at := r.Pos
	l, err := scanTreeLabel(&r.Scanner)
	if err != nil {
		return err
	}
	r.checkName(mention{r.Text[at:r.Pos], at})
	r.children, err = r.scanChildren(&r.Scanner, r.children[:0], r.nextState)
	if err != nil {
		return err
	}
	if r.AtLetter() {
		return r.Expected("-> in a tree rule, as in a.f(p, q) -> r")
	}
	parent, err := r.target()
	if err != nil {
		return err
	}
	return r.addTreeRule(l, at, parent, r.children)
}

func writeBar(w *bufio.Writer, f File) error {
	a := f.Automaton
	states := each(stateNames(a), func(name string) string { return lex.Spell(name, false) })
	labels := each(a.Labels(), spellLabel)
	fmt.Fprintln(w, "kind:", kindNames[a.Kind()])
	putList(w, "alphabet:", each(a.Alphabet().Letters(), nf.Letter.String))
	if f.MaxNames > 0 {
		fmt.Fprintln(w, "max-names:", f.MaxNames)
	}
	if f.Unfinished {
		fmt.Fprintln(w, "unfinished: true")
	}
	if hasIsolatedState(a) {
		putList(w, "states:", states)
	}
	if a.Kind() != nf.Tree {
		putList(w, "initial:", pick(states, a.Table().Start))
	}
	putList(w, "final:", pick(states, finalStates(a)))
	for _, r := range a.Table().Rules {
		if a.Kind() == nf.Tree {
			writeTreeRule(w, r, labels, states, ", ")
		} else {
			put(w, states[r.From], " ", labels[r.Label], " -> ", states[r.To[0]], "\n")
		}
	}
	for _, x := range f.Inputs {
		fmt.Fprintln(w, "input:", x)
	}
	return nil
}
