package format

import (
	"math"
	"slices"
	"strings"

	"github.com/barsat/barsat/internal/text/lex"
)

// The properties by which a file says that its valuations stand for letters, so
// that a proposition it lacks is false, not free. The first is GOAL's, for one
// true proposition a letter.
const (
	classicalAlphabet = "classical-alphabet"
	closedAlphabet    = "closed-alphabet"
)

// hoaItems are the header items that bear on an automaton's meaning.
var hoaItems = []string{"States", "Start", "AP", "Alias", "Acceptance", "Alphabet"}

// A hoaHeader is what comes before --BODY--.
type hoaHeader struct {
	present map[string]bool // the hoaItems that it spells as the standard does
	seen    map[string]bool // those read so far

	numStates    int // the bound on state numbers
	start        []int
	acceptance   acceptance
	propositions []string
	closed       bool
	aliases      map[string]*formula
	aliasOrder   []*formula
}

func (r *hoaReader) header() error {
	if !r.eatWord("HOA:") {
		return r.Expected("HOA: v1")
	}
	if v := r.identifier(); !strings.EqualFold(v.text, "v1") && !hasPrefixFold(v.text, "v1.") {
		return faultf(v.at, "expected version v1 of HOA, found %s", lex.Excerpt(v.text))
	}
	for !r.eatWord("--BODY--") {
		name := r.identifier()
		if name.text == "" || !r.eat(':') {
			r.Pos = name.at
			return r.unexpected("a header item such as States:, or --BODY--")
		}
		if err := r.item(name); err != nil {
			return err
		}
		if err := r.poll(); err != nil {
			return err
		}
	}
	if !r.seen["Acceptance"] {
		return r.Errorf("there is no Acceptance: item; for a Büchi automaton it is Acceptance: 1 Inf(0)")
	}
	for _, q := range r.start {
		if n := r.nodes[q].number; n >= r.numStates {
			return faultf(nowhere, "Start: names state %d, but States: is %d", n, r.numStates)
		}
	}
	return nil
}

// standardItems returns the hoaItems that the header of text has.
func standardItems(text string) map[string]bool {
	present := map[string]bool{}
	s := hoaScanner{lex.Scanner{Text: text}}
	for s.peek() != 0 && !s.eatWord("--BODY--") {
		if s.peek() == '"' {
			if _, err := s.string(); err != nil {
				break
			}
			continue
		}
		name := s.identifier().text
		if name == "" {
			s.Pos++
		} else if slices.Contains(hoaItems, name) && s.eat(':') {
			present[name] = true
		}
	}
	return present
}

// itemMeant returns the item that a name stands for. By the standard, an unknown name
// in lower case may be ignored, even start. But a person may have meant Start, so it
// counts if its values fit, and the file has no Start.
func (r *hoaReader) itemMeant(name mention) string {
	i := slices.IndexFunc(hoaItems, func(item string) bool { return strings.EqualFold(item, name.text) })
	if i < 0 {
		return strings.ToLower(name.text)
	}
	item := hoaItems[i]
	if name.text[0] == item[0] || item == "Alias" && r.peek() == '@' {
		return item
	}
	if r.present == nil {
		r.present = standardItems(r.Text)
	}
	if r.present[item] || !r.atNumber() || item == "Alias" || item == "Alphabet" {
		r.warnf(name.at, "%s: is ignored, as it is in lower case; the standard's item is %s:", name.text, item)
		return name.text
	}
	r.warnOncef(item, name.at, "%s: is read as %s:, though other tools ignore it", name.text, item)
	return item
}

func (r *hoaReader) item(name mention) error {
	item := r.itemMeant(name)
	if item == "States" || item == "AP" || item == "Acceptance" {
		if r.seen[item] {
			return faultf(name.at, "this is a second %s: item; keep one", name.text)
		}
		r.seen[item] = true
	}
	switch item {
	case "States":
		var err error
		r.numStates, err = r.number("the number of states", math.MaxInt32)
		return err
	case "Start":
		return r.readStart()
	case "AP":
		return r.readPropositions()
	case "Alias":
		return r.readAlias()
	case "Acceptance":
		return r.readAcceptance()
	case "Alphabet":
		return faultf(name.at, "the Alphabet: item is not supported; write the automaton over propositions, with AP:")
	case "barsat-max-names":
		m, _ := r.value()
		return r.setMaxNames(m)
	case "barsat-unfinished":
		r.file.Unfinished = r.eat('t')
	default:
		if name.text[0] != item[0] {
			r.warnf(name.at, "the header item %s is ignored, though it may change the automaton's meaning", lex.Excerpt(name.text))
		}
	}
	return r.values(item == "properties")
}

// values moves past the values of a header item.
func (r *hoaReader) values(properties bool) error {
	for {
		if r.peek() == '"' {
			if _, err := r.string(); err != nil {
				return err
			}
			continue
		}
		negated := r.eat('!') // version 1.1 negates properties
		m, ok := r.value()
		if !ok {
			return nil
		}
		if properties && !negated && (m.text == classicalAlphabet || m.text == closedAlphabet) {
			r.closed = true
		}
	}
}

func (r *hoaReader) readStart() error {
	q, err := r.destination()
	if err != nil {
		return err
	}
	r.start = append(r.start, q)
	return r.checkSize(len(r.start), 0)
}

func (r *hoaReader) readPropositions() error {
	n, err := r.number("the number of propositions", math.MaxInt32)
	if err != nil {
		return err
	}
	if n > maxPropositions {
		return tooManyPropositions()
	}
	for r.peek() == '"' && len(r.propositions) < n {
		at := r.Pos
		p, err := r.string()
		if err != nil {
			return err
		}
		if slices.Contains(r.propositions, p) {
			return faultf(at, "the proposition %s is listed twice", lex.Excerpt(p))
		}
		r.checkName(mention{p, at})
		r.propositions = append(r.propositions, p)
	}
	if len(r.propositions) < n || r.peek() == '"' {
		line, _, _ := strings.Cut(r.Text[r.Pos:], "\n")
		return mention{line, r.Pos}.faultf("AP: must name exactly its %d propositions, each in double quotes", n)
	}
	return nil
}

func (r *hoaReader) readAlias() error {
	if !r.eat('@') {
		return r.Expected("an alias such as @a")
	}
	name := r.aliasName()
	if name.text == "" || r.aliases[name.text] != nil {
		return faultf(name.at, "an alias needs a name that no other has")
	}
	f, err := r.formula(0)
	if err != nil {
		return err
	}
	r.aliases[name.text] = f
	r.aliasOrder = append(r.aliasOrder, f)
	return nil
}
