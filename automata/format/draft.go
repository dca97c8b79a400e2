package format

import (
	"context"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/barsat/barsat/automata"
	"github.com/barsat/barsat/internal/text/fault"
	"github.com/barsat/barsat/internal/text/lex"
	"github.com/barsat/barsat/internal/text/message"
	"github.com/barsat/barsat/internal/text/source"
	"github.com/barsat/barsat/nf"
)

// These limits keep a file of the default size within 2 GiB of memory, and the
// parsers within their stack.
const (
	maxStates = 4_000_000
	maxRules  = 8_000_000
	maxDepth  = 1000
)

// pollEvery is how many small steps of reading pass between two looks at the context.
const pollEvery = 1 << 10

// A packed rule is its source and its label, and then its targets.
const (
	packedHeader   = 2
	packedWordRule = packedHeader + 1
)

// blank is the letter of a tree node that is written with none.
var blank = nf.Letter{Name: lex.Blank}

// A draft is the automaton that a reader has seen so far. It makes the checks
// that all formats share, and remembers where things were said, for its messages.
// It is an [automata.Builder] with limits, positions and packed rules.
type draft struct {
	ctx      context.Context
	steps    int // of reading, for poll
	text     string
	ascii    bool // the text is, so its names need no check for look-alikes
	options  Options
	file     File
	warnings fault.Warnings
	warned   map[string]bool // the topics of the warnings so far

	kind    nf.Kind
	kindSet bool

	state   map[string]int
	states  []string
	initial []int
	final   []string // named last, so that states are numbered as the transitions meet them

	label   map[nf.Label]int
	labels  []nf.Label
	labelAt []int
	arity   map[string]int

	rules    []int32 // packed, end to end
	numRules int

	alphabet []nf.Letter
	declared bool // the alphabet is given, so other letters are faults
	inputs   []mention

	scale int // the factor on maxStates and maxRules
}

func newDraft(ctx context.Context, text string, o Options) *draft {
	return &draft{
		ctx: ctx, text: text, ascii: source.IsASCII(text), options: o, scale: 1 + (o.maxBytes()-1)/DefaultMaxBytes,
		state: map[string]int{}, label: map[nf.Label]int{}, arity: map[string]int{}, warned: map[string]bool{},
	}
}

// setKind records a kind that the file itself states or shows.
func (d *draft) setKind(k nf.Kind, at int) error {
	if d.kindSet && d.kind != k {
		return faultf(at, "this is for kind %s, but the automaton's kind is %s", kindNames[k], kindNames[d.kind])
	}
	if want := d.options.Kind; want != nil && *want != k {
		return optionFaultf("Kind", at, "this automaton's kind is %s, so it cannot read a %v; ask for no other kind", kindNames[k], *want)
	}
	d.kind = k
	d.kindSet = true
	return nil
}

// defaultKind settles the kind of a file that has not stated one.
func (d *draft) defaultKind(k nf.Kind) {
	if d.options.Kind != nil {
		k = *d.options.Kind
	}
	if !d.kindSet {
		d.kind = k
		d.kindSet = true
	}
}

func (d *draft) nameKind(name mention) error {
	kind, ok := barKind(name.text)
	if !ok {
		return faultf(name.at, "%s is no kind; choose nfa, buchi or tree, or machine or register for a register automaton", lex.Excerpt(name.text))
	}
	return d.setKind(kind, name.at)
}

// barKind returns the kind of bar automaton that a name stands for.
func barKind(name string) (nf.Kind, bool) {
	switch strings.ToLower(lex.Canonical(strings.TrimSpace(name))) {
	case "nfa", "dfa", "word":
		return nf.Word, true
	case "buchi", "büchi", "buechi", "lasso":
		return nf.Lasso, true
	case "tree":
		return nf.Tree, true
	}
	return 0, false
}

func checkVersion(v mention) error {
	n, err := strconv.Atoi(v.text)
	switch {
	case err != nil || n < 1:
		return faultf(v.at, "the version must be a whole number from 1, not %s", lex.Excerpt(v.text))
	case n > version:
		return faultf(v.at, "the file is of format version %d, and this barsat reads up to version %d; install a newer barsat", n, version)
	}
	return nil
}

func (d *draft) setMaxNames(v mention) error {
	n, err := strconv.Atoi(v.text)
	if err != nil || n < 0 {
		return faultf(v.at, "the most names must be a whole number, not %s", lex.Excerpt(v.text))
	}
	d.file.MaxNames = n
	return nil
}

// stateNamed returns the number of a state, which it adds if it is new.
func (d *draft) stateNamed(name string) int {
	if q, ok := d.state[name]; ok {
		return q
	}
	name = lex.Canonical(name)
	q, ok := d.state[name]
	if !ok {
		name = strings.Clone(name) // or the automaton would keep the whole text alive
		q = len(d.states)
		d.states = append(d.states, name)
		d.state[name] = q
	}
	return q
}

// newState adds a state that differs from all others, whatever it is named.
func (d *draft) newState(name string) int {
	taken := func(name string) bool {
		_, ok := d.state[name]
		return ok
	}
	name = lex.Canonical(name)
	if taken(name) {
		name = freshName(name+"_"+strconv.Itoa(len(d.states)), taken)
	}
	return d.stateNamed(name)
}

// declareState is stateNamed for lists of states, which no rule bounds.
func (d *draft) declareState(name string) (int, error) {
	q := d.stateNamed(name)
	return q, d.checkSize(len(d.states), d.numRules)
}

func (d *draft) addInitial(name string) error {
	q, err := d.declareState(name)
	d.initial = append(d.initial, q)
	if err == nil {
		err = d.checkSize(len(d.initial), 0)
	}
	return err
}

func (d *draft) addFinal(name string) error {
	d.final = append(d.final, name)
	return d.checkSize(len(d.final), 0)
}

func (d *draft) addLetter(l nf.Letter) error {
	d.alphabet = append(d.alphabet, nf.Letter{Name: strings.Clone(l.Name), Bar: l.Bar})
	return checkLetters(len(d.alphabet))
}

// labelled returns the number of a label, which it adds if it is new.
func (d *draft) labelled(l nf.Label, at int) (int, error) {
	l.Name, l.Symbol = lex.Canonical(l.Name), lex.Canonical(l.Symbol)
	if i, ok := d.label[l]; ok {
		return i, nil
	}
	if other, ok := d.arity[l.Symbol]; ok && other != l.Arity {
		return 0, faultf(at, "symbol %s has arity %d here and %d before; give it one arity, or use two symbols", lex.Excerpt(l.Symbol), l.Arity, other)
	}
	l.Name, l.Symbol = strings.Clone(l.Name), strings.Clone(l.Symbol)
	d.label[l] = len(d.labels)
	d.arity[l.Symbol] = l.Arity
	d.labels = append(d.labels, l)
	d.labelAt = append(d.labelAt, at)
	return len(d.labels) - 1, checkLetters(len(d.labels))
}

// addRule adds a rule, which for trees is top-down.
func (d *draft) addRule(from, label int, to ...int) error {
	if cap(d.rules)-len(d.rules) < packedWordRule {
		d.rules = slices.Grow(d.rules, len(d.rules)) // append's own steps would copy five times as much
	}
	d.rules = append(d.rules, int32(from), int32(label))
	for _, q := range to {
		d.rules = append(d.rules, int32(q))
	}
	d.numRules++
	const packedBinaryRule = packedHeader + 2 // a wider rule counts as several
	return d.checkSize(len(d.states), max(d.numRules, len(d.rules)/packedBinaryRule))
}

// checkSize refuses too many states or rules, and stops a reader whose context has ended.
func (d *draft) checkSize(states, rules int) error {
	switch {
	case states > maxStates*d.scale:
		return scaledLimit("states in a file", maxStates*d.scale, "the automaton is too large")
	case rules > maxRules*d.scale:
		return scaledLimit(nf.Rules, maxRules*d.scale, "the automaton is too large")
	}
	return d.poll()
}

// poll counts a small step, and now and then returns the context's error.
func (d *draft) poll() error {
	d.steps++
	if d.steps%pollEvery != 0 {
		return nil
	}
	return d.ctx.Err()
}

// scaledLimit is both a limit, and the option that raises it.
func scaledLimit(what nf.Resource, most int, detail string) error {
	return message.Errorf("%w; %w", &nf.LimitError{Resource: what, Max: most, Detail: detail},
		&nf.OptionError{Option: "MaxBytes", Cause: "this limit rises with the one on bytes"})
}

func checkLetters(n int) error {
	const most = 1_000_000
	if n > most {
		return &nf.LimitError{Resource: nf.Letters, Max: most, Detail: "the alphabet is too large"}
	}
	return nil
}

func (d *draft) tooDeep(at int) error {
	line, column := source.Position(d.text, at)
	return &nf.LimitError{Resource: nf.Depth, Max: maxDepth, Detail: fmt.Sprintf("at line %d, column %d", line, column)}
}

// finish makes the automaton, and parses the inputs now that the kind is known.
func (d *draft) finish() error {
	alphabet := nf.NewAlphabet(d.alphabet...)
	for i, l := range d.labels {
		if d.declared && !alphabet.Has(l.Letter) {
			return faultf(d.labelAt[i], "the letter %v is not in the declared alphabet; add it there", l.Letter)
		}
	}
	t := automata.Table{Kind: d.kind, Start: d.initial}
	for _, name := range d.final {
		known := len(d.states)
		t.Accept = append(t.Accept, d.stateNamed(name))
		if len(d.states) > known && d.numRules > 0 {
			d.warnf(nowhere, "the final state %s is on no transition; is it misspelt?", lex.Excerpt(name))
		}
	}
	if d.kind == nf.Tree {
		t.Start = t.Accept
		t.Accept = nil
	}
	t.States = len(d.states)
	t.Rules = d.unpackRules()
	names := automata.Names{Labels: d.labels, Alphabet: alphabet, States: d.states}
	d.state, d.rules = nil, nil // let them go before the automaton makes its copies
	if err := d.ctx.Err(); err != nil {
		return err
	}
	a, err := automata.New(t, names)
	if err != nil {
		return faultf(nowhere, "%v", err)
	}
	d.file.Automaton = a
	return d.parseInputs()
}

// unpackRules returns the rules grouped by source. That takes linear time, and
// leaves little to do for the automaton's own sort, which would otherwise cost as
// much as all the reading.
func (d *draft) unpackRules() []automata.Rule {
	width := func(label int32) int {
		if d.kind == nf.Tree {
			return packedHeader + d.labels[label].Arity
		}
		return packedWordRule
	}
	next := make([]int32, len(d.states)+1) // where the next rule from each state goes
	for rest := d.rules; len(rest) > 0; rest = rest[width(rest[1]):] {
		next[rest[0]+1]++
	}
	for q := range d.states {
		next[q+1] += next[q]
	}
	rules := make([]automata.Rule, d.numRules)
	to := make([]int, 0, len(d.rules)-packedHeader*d.numRules)
	for rest := d.rules; len(rest) > 0; rest = rest[width(rest[1]):] {
		from := rest[0]
		first := len(to)
		for _, q := range rest[packedHeader:width(rest[1])] {
			to = append(to, int(q))
		}
		rules[next[from]] = automata.Rule{From: int(from), Label: int(rest[1]), To: to[first:]}
		next[from]++
	}
	return rules
}
