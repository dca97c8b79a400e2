package format

import (
	"bufio"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/barsat/barsat/internal/lex"
	"github.com/barsat/barsat/internal/source"
	"github.com/barsat/barsat/internal/typo"
	"github.com/barsat/barsat/nf"
)

var jsonFields = []string{"kind", "alphabet", "states", "initial", "final", "transitions", "regex", "inputs", "max_names", "unfinished", "version"}

type jsonReader struct {
	*draft
	jsonScanner
	seen     map[string]int // the offset of each known field
	unknown  []mention
	regex    mention
	spelled  map[spelling]int // labels as they were spelled, to scan each once
	wordRule int              // the offset of a word transition, or 0
	treeRule int              // the offset of a tree rule, or 0
	children []int
	source   string // the last transition's, as most share it with the next
	from     int
}

type spelling struct {
	text  string
	arity int // -1 in a word transition
}

func readJSON(d *draft) error {
	r := &jsonReader{draft: d, seen: map[string]int{}, spelled: map[spelling]int{}}
	r.Text = d.text
	err := r.object(`an automaton, as in {"initial": ["p"], "final": ["q"], "transitions": [["p", "|a", "q"]]}`, r.field)
	if err == nil && r.More() {
		err = r.Errorf("expected the end of the file after one automaton; lines of problems are for solve --batch")
	}
	if err == nil {
		return r.settle()
	}
	if e, ok := errors.AsType[*source.Error](err); ok && e.Offset == r.Pos && (r.At("//") || r.At("/*") || r.At("#")) {
		return r.Errorf("JSON allows no comments; remove this one")
	}
	if later := laterVersion(d); later != nil {
		return later
	}
	return err
}

// laterVersion looks for a version that explains a fault before it.
func laterVersion(d *draft) (err error) {
	s := jsonScanner{lex.Scanner{Text: d.text}}
	_ = s.object("", func(key mention) error {
		if !strings.EqualFold(key.text, "version") {
			return s.skip(1, d.tooDeep)
		}
		v, bad := s.name("")
		if bad == nil {
			err = checkVersion(v)
		}
		return bad
	})
	return err
}

func (r *jsonReader) field(key mention) error {
	name := strings.ReplaceAll(strings.ToLower(key.text), "-", "_")
	if !slices.Contains(jsonFields, name) {
		if len(r.unknown) < 100 {
			r.unknown = append(r.unknown, key)
		}
		return r.skip(1, r.tooDeep)
	}
	if _, ok := r.seen[name]; ok {
		return faultf(key.at-1, "this is a second %q field; keep one", name)
	}
	if name != "final" && name != "transitions" && r.null() {
		return nil
	}
	r.seen[name] = key.at - 1
	switch name {
	case "kind":
		return r.value("nfa, buchi or tree in double quotes", r.nameKind)
	case "version":
		return r.value("a version number", checkVersion)
	case "max_names":
		return r.value("a number", r.setMaxNames)
	case "regex":
		return r.value("a regular expression in double quotes", func(m mention) error { r.regex = m; return nil })
	case "unfinished":
		if r.file.Unfinished = r.Eat("true"); !r.file.Unfinished && !r.Eat("false") {
			return r.Expected("true or false")
		}
		return nil
	case "alphabet":
		r.declared = true
		return r.values("letter", r.alphabetLetter)
	case "states":
		return r.values("state", func(m mention) error { _, err := r.declareState(m.text); return err })
	case "initial":
		return r.values("state", func(m mention) error { return r.addInitial(m.text) })
	case "final":
		return r.values("state", func(m mention) error { return r.addFinal(m.text) })
	case "inputs":
		return r.values("input", r.addInput)
	default:
		return r.array("an array of transitions", r.transition)
	}
}

func (r *jsonReader) value(what string, use func(mention) error) error {
	m, err := r.name(what)
	if err != nil {
		return err
	}
	return use(m)
}

func (r *jsonReader) values(what string, use func(mention) error) error {
	one := "one " + what + " in double quotes"
	return r.array("an array of "+what+"s", func() error { return r.value(one, use) })
}

func (r *jsonReader) alphabetLetter(m mention) error {
	l, err := r.scanLabel(m, false)
	if err != nil {
		return err
	}
	return r.addLetter(l.Letter)
}

// scanLabel reads all of m as inputs spell a letter or a tree's node.
func (r *jsonReader) scanLabel(m mention, tree bool) (l nf.Label, err error) {
	s := lex.Scanner{Text: m.text}
	if tree {
		l, err = scanTreeLabel(&s)
	} else {
		l.Name, l.Bar, err = s.Letter()
	}
	switch {
	case err == nil && !s.More():
		return l, nil
	case tree:
		return l, faultf(m.at, `%s is not a node's label; spell it as in inputs, such as "|a.f", with inner quotes round a name that has punctuation`, excerpt(m.text))
	case m.text == "" || m.text == lex.Epsilon:
		return l, faultf(m.at, "%s is no letter, and ε-transitions are not supported", excerpt(m.text))
	}
	name, bar := strings.CutPrefix(m.text, "|")
	return l, faultf(m.at, "%s is not one letter; spell it as in inputs, with inner quotes round a name that has punctuation: %s",
		excerpt(m.text), excerpt(nf.Letter{Name: name, Bar: bar}.String()))
}

// transition reads ["p", "a", "q"] or [["p", "q"], "a.f", "r"].
func (r *jsonReader) transition() error {
	const shape = `a transition such as ["p", "|a", "q"]`
	if !r.eat('[') {
		return r.Expected(shape)
	}
	arity := -1
	if r.peek() == '[' {
		r.treeRule, r.children = r.Pos, r.children[:0]
		if err := r.sequence('[', ']', "", r.child); err != nil {
			return err
		}
		arity = len(r.children)
	} else if err := r.sourceState(); err != nil {
		return err
	}
	if !r.eat(',') {
		return r.Expected("a comma and a letter, in " + shape)
	}
	label, err := r.nextLabel(arity)
	if err != nil {
		return err
	}
	if !r.eat(',') {
		return r.Expected("a comma and a state, in " + shape)
	}
	target, err := r.name("a state in double quotes")
	switch {
	case err != nil:
		return err
	case !r.eat(']'):
		return r.Expected("] after the three parts of " + shape)
	case r.wordRule != 0 && r.treeRule != 0:
		return faultf(max(r.wordRule, r.treeRule), "tree rules and word transitions cannot be mixed; a leaf's rule starts with []")
	case arity >= 0:
		return r.addRule(r.stateNamed(target.text), label, r.children...)
	}
	return r.addRule(r.from, label, r.stateNamed(target.text))
}

func (r *jsonReader) sourceState() error {
	first := r.wordRule == 0
	r.wordRule = r.Pos
	m, err := r.name("a state in double quotes")
	if err == nil && (first || m.text != r.source) {
		r.source, r.from = m.text, r.stateNamed(m.text)
	}
	return err
}

func (r *jsonReader) child() error {
	m, err := r.name("a state in double quotes")
	if err != nil {
		return err
	}
	r.children = append(r.children, r.stateNamed(m.text))
	return r.checkSize(len(r.states), len(r.children))
}

func (r *jsonReader) nextLabel(arity int) (int, error) {
	m, err := r.name("a letter in double quotes")
	if err != nil {
		return 0, err
	}
	if label, ok := r.spelled[spelling{m.text, arity}]; ok {
		return label, nil
	}
	l, err := r.scanLabel(m, arity >= 0)
	if err != nil {
		return 0, err
	}
	l.Arity = max(arity, 0)
	label, err := r.labelled(l, m.at)
	r.spelled[spelling{m.text, arity}] = label
	return label, err
}

// settle makes the checks that need all the fields.
func (r *jsonReader) settle() error {
	if err := r.checkFields(); err != nil {
		return err
	}
	for _, name := range r.states {
		if trimmed := strings.TrimSpace(name); trimmed != name {
			if _, ok := r.state[trimmed]; ok {
				r.warnf(nowhere, "the states %s and %s differ only in white space, and are kept apart", excerpt(name), excerpt(trimmed))
			}
		}
	}
	if at, ok := r.seen["regex"]; ok {
		if len(r.states)+len(r.final) > 0 {
			return faultf(at, `"regex" stands in place of states and transitions; give one or the other`)
		}
		return readRegex(r.draft, r.regex)
	}
	if r.treeRule != 0 {
		if err := r.setKind(nf.Tree, r.treeRule); err != nil {
			return err
		}
	}
	switch r.defaultKind(nf.Word); {
	case r.kind == nf.Tree && r.wordRule != 0:
		return faultf(r.wordRule, `a tree rule starts with its children's states, as in [["p", "q"], "a.f", "r"]`)
	case r.kind == nf.Tree && len(r.initial) > 0:
		return faultf(r.seen["initial"], "a tree automaton has no initial states; its runs start at the leaves")
	case r.kind != nf.Tree && len(r.initial) == 0:
		return faultf(r.seen["initial"], `there is no initial state; name one, as in "initial": ["q0"]`)
	}
	return nil
}

// checkFields lets unknown fields pass, unless one may be a missing field under
// another name.
func (r *jsonReader) checkFields() error {
	has := func(field string) bool { _, ok := r.seen[field]; return ok }
	for _, key := range r.unknown {
		if meant := typo.Nearest(key.text, jsonFields); meant != "" && !has(meant) {
			return faultf(key.at-1, "unknown field %s; did you mean %q?", excerpt(key.text), meant)
		}
		r.warnf(key.at-1, "the field %s is ignored", excerpt(key.text))
	}
	for _, field := range []string{"transitions", "final"} {
		switch {
		case has(field) || has("regex"):
		case len(r.unknown) > 0:
			return faultf(r.unknown[0].at-1, "unknown field %s, and no field %q; an automaton has kind, alphabet, initial, final and transitions", excerpt(r.unknown[0].text), field)
		default:
			r.warnf(nowhere, "there is no field %q, so it is taken as empty", field)
		}
	}
	return nil
}

func writeJSON(w *bufio.Writer, f File) {
	a := f.Automaton
	states := spellStates(a, lex.Quote)
	labels := spellLabels(a, func(l nf.Label) string { return lex.Quote(l.String()) })
	list := func(field string, items []string) {
		put(w, `  "`, field, `": [`, strings.Join(items, ", "), "],\n")
	}
	fmt.Fprintf(w, "{\n  \"kind\": %q,\n", kindNames[a.Kind()])
	list("alphabet", each(a.Alphabet().Letters(), func(l nf.Letter) string { return lex.Quote(l.String()) }))
	if f.MaxNames > 0 {
		fmt.Fprintf(w, "  \"max_names\": %d,\n", f.MaxNames)
	}
	if f.Unfinished {
		put(w, "  \"unfinished\": true,\n")
	}
	if len(f.Inputs) > 0 {
		list("inputs", each(f.Inputs, func(x nf.Input) string { return lex.Quote(x.String()) }))
	}
	if hasIsolatedState(a) {
		list("states", states)
	}
	if a.Kind() != nf.Tree {
		list("initial", pick(states, a.Table().Start))
	}
	list("final", pick(states, finalStates(a)))
	put(w, `  "transitions": [`)
	comma, end := "", "]\n}\n"
	for _, r := range a.Table().Rules {
		if a.Kind() == nf.Tree {
			put(w, comma, "\n    [[", strings.Join(pick(states, r.To), ", "), "], ", labels[r.Label], ", ", states[r.From], "]")
		} else {
			put(w, comma, "\n    [", states[r.From], ", ", labels[r.Label], ", ", states[r.To[0]], "]")
		}
		comma, end = ",", "\n  ]\n}\n"
	}
	put(w, end)
}
