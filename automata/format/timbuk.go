package format

import (
	"bufio"
	"errors"
	"fmt"
	"slices"
	"strings"
	"unicode"

	"github.com/barsat/barsat/internal/text/lex"
	"github.com/barsat/barsat/internal/text/source"
	"github.com/barsat/barsat/nf"
)

var timbukKeywords = []string{"Ops", "Automaton", "States", "Final", "Transitions"}

type timbukReader struct {
	*draft
	lex.Scanner
	ops      map[nf.Label]bool // without arities, which real files get wrong
	numbered map[string]bool   // as numberedStates returns; nil until it is needed
	afterOps int               // the offset where the symbols end
	children []int
}

func startsTimbuk(text string) bool {
	word := firstWord(text)
	return strings.EqualFold(word, "Ops") || strings.EqualFold(word, "Automaton")
}

// detectTimbuk asks for the line Transitions too, as Ops may be a state of a .bar file.
func detectTimbuk(p preview) evidence {
	if !startsTimbuk(p.start) {
		return noEvidence
	}
	for line := range strings.Lines(p.start) {
		if word, _ := barKeyword(line); slices.Contains(barKeywords, word) {
			return noEvidence
		}
		if strings.EqualFold(firstWord(strings.TrimSpace(line)), "Transitions") {
			return byKeyword
		}
	}
	if strings.Contains(p.start, "->") {
		return noEvidence
	}
	return bySomeLines
}

// readTimbuk trusts the rules over the declarations, as libVATA does.
func readTimbuk(d *draft) error {
	if err := d.setKind(nf.Tree, nowhere); err != nil {
		return err
	}
	r := &timbukReader{draft: d, Scanner: lex.Scanner{Text: d.text}, ops: map[nf.Label]bool{}}
	if err := r.declarations(); err != nil {
		return err
	}
	for r.more() {
		if err := r.rule(); err != nil {
			return err
		}
	}
	// In Timbuk's own dialect p -> q is an ε-rule, and looks just like a constant's.
	for i, l := range d.labels {
		if _, state := d.state[l.Symbol]; state && l.Arity == 0 && l.Letter == blank && !r.ops[l] {
			return faultf(d.labelAt[i], "%s is a state, and ε-rules are not supported; if it is a constant too, list it in Ops", lex.Excerpt(l.Symbol))
		}
	}
	return nil
}

// more skips white space and comments, and reports whether any text is left.
func (r *timbukReader) more() bool {
	for r.More() {
		length := timbukCommentLength(r.Text[r.Pos:])
		if length == 0 {
			return true
		}
		r.Pos += length
	}
	return false
}

// timbukCommentLength returns the length of the comment that starts text, or 0.
func timbukCommentLength(text string) int {
	if rest, ok := strings.CutPrefix(text, "(*"); ok {
		comment, _, closed := strings.Cut(rest, "*)")
		if !closed {
			return 0
		}
		return len("(*") + len(comment) + len("*)")
	}
	if (text[0] == '#' || text[0] == '%') && (len(text) == 1 || unicode.IsSpace(rune(text[1]))) {
		line, _, _ := strings.Cut(text, "\n")
		return len(line)
	}
	return 0
}

func endsTimbukWord(r rune) bool { return r == '(' || r == ')' || r == ',' || unicode.IsSpace(r) }

// word reads up to white space or punctuation.
func (r *timbukReader) word(what string) (mention, error) {
	r.more()
	start := r.Pos
	end := len(r.Text)
	for i, c := range r.Text[start:] {
		if endsTimbukWord(c) || c == '-' && strings.HasPrefix(r.Text[start+i:], "->") {
			end = start + i
			break
		}
	}
	if end == start {
		return mention{}, r.Expected(what)
	}
	r.Pos = end
	m := mention{r.Text[start:end], start}
	r.checkName(m)
	return m, r.poll()
}

// keyword returns the keyword that m is, or "". Another case counts only at the
// start of a line, as a state may well be named final.
func (r *timbukReader) keyword(m mention) string {
	for _, k := range timbukKeywords {
		if m.text == k {
			return k
		}
		if strings.EqualFold(m.text, k) {
			if before := strings.TrimRight(r.Text[:m.at], " \t"); before == "" || before[len(before)-1] == '\n' {
				return k
			}
		}
	}
	return ""
}

func (r *timbukReader) declarations() error {
	section := ""
	seen := map[string]bool{}
	for section != "Transitions" {
		r.Eat(",")
		m, err := r.word("a name, or the line Transitions before the rules")
		if err != nil {
			return err
		}
		k := r.keyword(m)
		if k == "Final" {
			after := r.Pos
			next, _ := r.word("")
			if !strings.EqualFold(next.text, "States") {
				k = ""
				r.Pos = after
			}
		}
		switch {
		case seen[k]:
			return faultf(m.at, "this is a second %s section; keep one automaton in a file", k)
		case k != "":
			section = k
			seen[k] = true
		default:
			err = r.declare(section, m)
		}
		if err != nil {
			return err
		}
	}
	if !seen["Final"] {
		return faultf(r.Pos, "expected the line Final States before Transitions")
	}
	return nil
}

func (r *timbukReader) declare(section string, m mention) error {
	switch section {
	case "Ops":
		m.text, _ = cutArity(m.text)
		l, err := timbukLabel(m)
		if err != nil {
			return err
		}
		r.ops[l] = true
		r.afterOps = r.Pos
		return r.addLetter(l.Letter)
	case "Automaton":
		return nil
	case "States":
		_, err := r.declareState(r.stateName(m))
		return err
	case "Final":
		name := r.stateName(m)
		r.stateNamed(name)
		return r.addFinal(name)
	}
	return faultf(m.at, "expected Ops, which starts a Timbuk file")
}

// cutArity splits a word such as f:2. The arity is empty if there is none.
func cutArity(word string) (name, arity string) {
	if i := strings.LastIndexByte(word, ':'); i > 0 && isDigits(word[i+1:]) {
		return word[:i], word[i+1:]
	}
	return word, ""
}

// stateName drops the arity that a state may carry, as libVATA does. But where q:1
// and q:2 both occur, the numbers must be parts of names.
func (r *timbukReader) stateName(m mention) string {
	text, arity := cutArity(m.text)
	if arity != "" && arity != "0" {
		if r.numbered == nil {
			r.numbered = numberedStates(r.Text[r.afterOps:])
		}
		if r.numbered[text] {
			text = m.text
			r.warnOncef("numbered", m.at, "%s is kept apart from the same name with another number; libVATA drops the numbers in its lists of states", lex.Excerpt(text))
		}
	}
	name, _ := foreignName(text)
	return name
}

// numberedStates returns the names that text has with two different arities.
func numberedStates(text string) map[string]bool {
	numbered := map[string]bool{}
	arities := map[string]string{}
	for word := range strings.FieldsFuncSeq(text, endsTimbukWord) {
		name, arity := cutArity(word[strings.LastIndex(word, ">")+1:])
		if arity == "" {
			continue
		}
		if other, ok := arities[name]; ok && other != arity {
			numbered[name] = true
		}
		arities[name] = arity
	}
	return numbered
}

// timbukLabel reads a label as inputs spell it, and any other text as a symbol.
func timbukLabel(m mention) (nf.Label, error) {
	s := lex.Scanner{Text: m.text}
	l, err := scanTreeLabel(&s)
	switch {
	case err == nil && !s.More():
		return l, nil
	case m.text[0] == '|':
		return l, faultf(m.at, "expected a binder and its symbol, as in |a.f, found %s", lex.Excerpt(m.text))
	}
	return nf.Label{Letter: blank, Symbol: lex.Canonical(m.text)}, nil
}

func (r *timbukReader) nextState() (int, error) {
	m, err := r.word("a state")
	if err != nil {
		return 0, err
	}
	return r.declareState(r.stateName(m))
}

func (r *timbukReader) rule() error {
	m, err := r.word("a rule such as f(p,q) -> r")
	if err != nil {
		return err
	}
	l, err := timbukLabel(m)
	if err != nil {
		return err
	}
	r.children, err = r.scanChildren(&r.Scanner, r.children[:0], r.nextState)
	if err != nil {
		return err
	}
	if !r.Eat("->") {
		if r.keyword(m) != "" {
			return faultf(m.at, "%s comes after Transitions; keep one automaton in a file, with its rules last", m.text)
		}
		rule, _, _ := strings.Cut(r.Text[m.at:], "\n")
		return source.Foundf(r.Pos, rule, "expected -> in a rule such as f(p,q) -> r")
	}
	parent, err := r.nextState()
	if err != nil {
		return err
	}
	return r.addTreeRule(l, m.at, parent, r.children)
}

func spellTimbuk(name string) string {
	isKeyword := slices.ContainsFunc(timbukKeywords, func(k string) bool { return strings.EqualFold(k, name) })
	if isKeyword || lex.Spell(name, false) != name {
		return quoteHiding(name, " (),:>")
	}
	return name
}

func writeTimbuk(w *bufio.Writer, f File) error {
	a := f.Automaton
	if a.Kind() != nf.Tree {
		return errors.New("only tree automata can be written as Timbuk; write bar, json, dot or ba")
	}
	states := each(stateNames(a), spellTimbuk)
	labels := each(a.Labels(), func(l nf.Label) string {
		if l.Letter == blank {
			return spellTimbuk(l.Symbol)
		}
		return spellLetter(l.Letter, spellTimbuk) + "." + spellTimbuk(l.Symbol)
	})
	put(w, "Ops")
	for i, l := range a.Labels() {
		fmt.Fprintf(w, " %s:%d", labels[i], l.Arity)
	}
	put(w, "\n\nAutomaton A\n")
	putList(w, "States", states)
	putList(w, "Final States", pick(states, finalStates(a)))
	put(w, "Transitions\n")
	for _, r := range a.Table().Rules {
		writeTreeRule(w, r, labels, states, ",")
	}
	return nil
}
