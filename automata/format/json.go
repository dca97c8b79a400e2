package format

import (
	"bufio"
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/barsat/barsat/internal/text/jsonwalk"
	"github.com/barsat/barsat/internal/text/lex"
	"github.com/barsat/barsat/internal/text/source"
	"github.com/barsat/barsat/internal/text/typo"
	"github.com/barsat/barsat/nf"
)

var jsonFields = []string{"kind", "alphabet", "states", "initial", "final", "transitions", "regex", "inputs", "max_names", "unfinished", "version"}

type jsonReader struct {
	*draft
	*jsonwalk.Walker
	seen     map[string]int // the offset of each known field
	unknown  []jsonwalk.Value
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
	arity int // noArity in a word transition
}

const noArity = -1

// maxUnknownFields is how many unknown fields are kept for the messages.
const maxUnknownFields = 100

func detectJSON(p preview) evidence {
	rest, isObject := strings.CutPrefix(p.start, "{")
	switch {
	case isObject && strings.HasPrefix(strings.TrimSpace(rest), `"`):
		return byHeader
	case isObject || strings.HasPrefix(p.start, "["):
		return byFirstSign
	}
	return noEvidence
}

func readJSON(d *draft) error {
	if isRegisterJSON(d) {
		return readRA(d)
	}
	r := &jsonReader{draft: d, Walker: jsonwalk.New(d.text), seen: map[string]int{}, spelled: map[spelling]int{}}
	err := r.Object(`an automaton, as in {"initial": ["p"], "final": ["q"], "transitions": [["p", "|a", "q"]]}`, r.field)
	if err == nil {
		err = r.End("the end of the file after one automaton (lines of problems are a batch, not an automaton)")
	}
	if err == nil {
		return r.settle()
	}
	return cmp.Or(laterVersion(d), err)
}

// laterVersion looks for a version that explains a fault before it.
func laterVersion(d *draft) error {
	var tooNew error
	r := jsonReader{Walker: jsonwalk.New(d.text)}
	_ = r.Object("", func(key jsonwalk.Value) error {
		if !strings.EqualFold(key.Text, "version") {
			return r.Skip()
		}
		v, err := r.name("")
		if err == nil {
			tooNew = checkVersion(v)
		}
		return err
	})
	return tooNew
}

// name reads a string, or an integer as its digits. Its offset is that of its content.
func (r *jsonReader) name(what string) (mention, error) {
	if c := r.Peek(); c != '-' && !isDigit(c) {
		v, err := r.String(what)
		return mention{v.Text, v.Offset + len(`"`)}, err
	}
	v, err := r.Raw()
	if err == nil && (v.Text == "-0" || !isDigits(strings.TrimPrefix(v.Text, "-"))) {
		err = faultf(v.Offset, "expected %s, found %s; only whole numbers may go without quotes", what, lex.Excerpt(v.Text))
	}
	return mention{v.Text, v.Offset}, err
}

// array reads an array, or null, which is how Go writes an empty one.
func (r *jsonReader) array(what string, item func() error) error {
	if r.Peek() == 'n' {
		return r.Skip()
	}
	return r.Array(what, item)
}

func (r *jsonReader) field(key jsonwalk.Value) error {
	name := strings.ReplaceAll(strings.ToLower(key.Text), "-", "_")
	if !slices.Contains(jsonFields, name) {
		if len(r.unknown) < maxUnknownFields {
			r.unknown = append(r.unknown, key)
		}
		return r.Skip()
	}
	if _, ok := r.seen[name]; ok {
		return faultf(key.Offset, "this is a second %q field; keep one", name)
	}
	if name != "final" && name != "transitions" && r.Peek() == 'n' {
		return r.Skip()
	}
	r.seen[name] = key.Offset
	switch name {
	case "kind":
		return r.value("nfa, buchi or tree in double quotes", r.nameKind)
	case "version":
		return r.value("a version number", checkVersion)
	case "max_names":
		return r.value("a number", r.setMaxNames)
	case "regex":
		return r.value("a regular expression in double quotes", func(m mention) error {
			r.regex = m
			return nil
		})
	case "unfinished":
		r.file.Unfinished = r.Peek() == 't'
		if !r.file.Unfinished && r.Peek() != 'f' {
			return r.Expected("true or false")
		}
		return r.Skip()
	case "alphabet":
		r.declared = true
		return r.values("letter", r.alphabetLetter)
	case "states":
		return r.values("state", func(m mention) error {
			_, err := r.declareState(m.text)
			return err
		})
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
func (r *jsonReader) scanLabel(m mention, tree bool) (nf.Label, error) {
	s := lex.Scanner{Text: m.text}
	var l nf.Label
	var err error
	if tree {
		l, err = scanTreeLabel(&s)
	} else {
		l.Name, l.Bar, err = s.Letter()
	}
	switch {
	case err == nil && !s.More():
		r.checkLetter(trimmed(m))
		return l, nil
	case tree:
		return l, m.faultf(`%s is not a node's label; spell it as in inputs, such as "|a.f", with inner quotes round a name that has punctuation`, lex.Excerpt(m.text))
	case m.text == "" || m.text == lex.Epsilon:
		return l, faultf(m.at, "%s is no letter, and ε-transitions are not supported", lex.Excerpt(m.text))
	}
	name, bar := strings.CutPrefix(m.text, "|")
	return l, m.faultf("%s is not one letter; spell it as in inputs, with inner quotes round a name that has punctuation: %s",
		lex.Excerpt(m.text), lex.Excerpt(nf.Letter{Name: name, Bar: bar}.String()))
}

// transition reads ["p", "a", "q"] or [["p", "q"], "a.f", "r"].
func (r *jsonReader) transition() error {
	const shape = `a transition such as ["p", "|a", "q"]`
	if err := r.Bracket('[', shape); err != nil {
		return err
	}
	arity := noArity
	if r.Peek() == '[' {
		r.treeRule = r.Offset()
		r.children = r.children[:0]
		if err := r.Array("", r.child); err != nil {
			return err
		}
		arity = len(r.children)
	} else if err := r.sourceState(); err != nil {
		return err
	}
	if r.Peek() == ']' {
		return r.Expected("a comma and a letter, in " + shape)
	}
	label, err := r.nextLabel(arity)
	if err != nil {
		return err
	}
	if r.Peek() == ']' {
		return r.Expected("a comma and a state, in " + shape)
	}
	target, err := r.name("a state in double quotes")
	if err == nil {
		err = r.Bracket(']', "] after the three parts of "+shape)
	}
	switch {
	case err != nil:
		return err
	case r.wordRule != 0 && r.treeRule != 0:
		return faultf(max(r.wordRule, r.treeRule), "tree rules and word transitions cannot be mixed; a leaf's rule starts with []")
	case arity != noArity:
		return r.addRule(r.stateNamed(target.text), label, r.children...)
	}
	return r.addRule(r.from, label, r.stateNamed(target.text))
}

func (r *jsonReader) sourceState() error {
	first := r.wordRule == 0
	r.wordRule = r.Offset()
	m, err := r.name("a state in double quotes")
	if err == nil && (first || m.text != r.source) {
		r.source = m.text
		r.from = r.stateNamed(m.text)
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
	l, err := r.scanLabel(m, arity != noArity)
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
	r.warnOfTwins()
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
	r.defaultKind(nf.Word)
	switch {
	case r.kind == nf.Tree && r.wordRule != 0:
		return faultf(r.wordRule, `a tree rule starts with its children's states, as in [["p", "q"], "a.f", "r"]`)
	case r.kind == nf.Tree && len(r.initial) > 0:
		return faultf(r.seen["initial"], "a tree automaton has no initial states; its runs start at the leaves")
	case r.kind != nf.Tree && len(r.initial) == 0:
		return faultf(r.seen["initial"], `there is no initial state; name one, as in "initial": ["q0"]`)
	}
	return nil
}

// warnOfTwins looks for states that a reader of the file would take for one.
func (r *jsonReader) warnOfTwins() {
	for _, name := range r.states {
		plain := strings.TrimSpace(source.Retype(name))
		if plain == name {
			continue
		}
		if _, ok := r.state[plain]; ok {
			r.warnf(nowhere, "the states %s and %s differ only in white space or look-alikes, and are kept apart", lex.Excerpt(name), lex.Excerpt(plain))
		}
	}
}

// checkFields lets unknown fields pass, unless one may be a missing field under
// another name.
func (r *jsonReader) checkFields() error {
	has := func(field string) bool {
		_, ok := r.seen[field]
		return ok
	}
	for _, key := range r.unknown {
		if meant := typo.Nearest(key.Text, jsonFields); meant != "" && !has(meant) {
			return faultf(key.Offset, "unknown field %s; did you mean %q?", lex.Excerpt(key.Text), meant)
		}
		r.warnf(key.Offset, "the field %s is ignored", lex.Excerpt(key.Text))
	}
	for _, field := range []string{"transitions", "final"} {
		switch {
		case has(field) || has("regex"):
		case len(r.unknown) > 0:
			return faultf(r.unknown[0].Offset, "unknown field %s, and no field %q; an automaton has kind, alphabet, initial, final and transitions", lex.Excerpt(r.unknown[0].Text), field)
		default:
			r.warnf(nowhere, "there is no field %q, so it is taken as empty", field)
		}
	}
	return nil
}

func writeJSON(w *bufio.Writer, f File) error {
	a := f.Automaton
	states := each(stateNames(a), lex.Quote)
	labels := each(a.Labels(), func(l nf.Label) string { return lex.Quote(l.String()) })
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
	comma := ""
	for _, r := range a.Table().Rules {
		if a.Kind() == nf.Tree {
			put(w, comma, "\n    [[", strings.Join(pick(states, r.To), ", "), "], ", labels[r.Label], ", ", states[r.From], "]")
		} else {
			put(w, comma, "\n    [", states[r.From], ", ", labels[r.Label], ", ", states[r.To[0]], "]")
		}
		comma = ","
	}
	if len(a.Table().Rules) > 0 {
		put(w, "\n  ")
	}
	put(w, "]\n}\n")
	return nil
}
