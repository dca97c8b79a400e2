package ra

import (
	"strconv"
	"strings"

	"github.com/barsat/barsat/internal/text/fault"
	"github.com/barsat/barsat/internal/text/source"
	"github.com/barsat/barsat/nf"
)

// These limits keep the reading of a file within 2 GiB of memory.
const (
	maxLines      = 2_000_000
	maxWords      = 12_000_000
	maxConditions = 100_000 // in one transition
)

// A writtenLine is a transition whose names are not yet resolved.
type writtenLine struct {
	from, input callText
	output, to  *callText // nil for no output, and for "..."
	conditions  []writtenCondition
	taken       int
}

type writtenCondition struct {
	relation    Relation
	left, right word
}

// A draft is the automaton that a reader has seen so far. It resolves names,
// and blames each fault on the word that has it.
type draft struct {
	def            Definition
	constant       map[string]int
	input          map[signature]int
	arity          map[string]int // of the first input with each name
	inputsDeclared bool           // so any other input is a fault
	location       map[string]int
	mentions       []mention // for each location
	lineAt         []int     // the offset of each transition
	scope          map[string]Term
	words          int
	warnings       fault.Warnings
}

// A mention says where a location was first named, and in what roles it has been.
type mention struct {
	at                    int
	listed, left, entered bool // under locations:, as a source or as final, and as a target
}

// read fills a draft from a text as it was saved, and returns its automaton.
func read(text string, fill func(d *draft, text string) error) (*Automaton, error) {
	d := &draft{
		constant: map[string]int{}, input: map[signature]int{}, arity: map[string]int{},
		location: map[string]int{}, scope: map[string]Term{},
	}
	var a *Automaton
	text, err := source.Decode(text)
	if err == nil {
		err = fill(d, text)
	}
	if err == nil {
		a, err = d.finish()
	}
	if err != nil {
		return nil, fault.Locate(err, text)
	}
	d.warnOfIdleLines(a)
	a.comment = leadingComment(text)
	a.warnings = d.warnings.Locate(text)
	return a, nil
}

// count notes that n more words are kept.
func (d *draft) count(n int) error {
	d.words += n
	if d.words > maxWords {
		return &nf.LimitError{Resource: "names in a file", Max: maxWords, Detail: "the register automaton is too large"}
	}
	return checkLength(max(len(d.def.Lines), len(d.def.Locations), len(d.def.Inputs), len(d.def.Constants), len(d.def.Initial)))
}

// checkLength refuses a list of the definition that is too long.
func checkLength(n int) error {
	if n > maxLines {
		return &nf.LimitError{Resource: "transitions, locations, inputs or constants", Max: maxLines, Detail: "the register automaton is too large"}
	}
	return nil
}

func (d *draft) setKind(name word) error {
	switch strings.ToLower(name.text) {
	case "machine", "mealy":
		d.def.Kind = Machine
	case "register", "acceptor":
		d.def.Kind = Acceptor
	default:
		return faultf(name.at, "%v is no kind of register automaton; choose machine, or register for an acceptor", name)
	}
	return nil
}

func (d *draft) setMaxNames(value word) error {
	n, err := strconv.Atoi(value.text)
	if err != nil || n < 0 {
		return faultf(value.at, "the most names must be a whole number, not %v", value)
	}
	d.def.MaxNames = n
	return nil
}

func (d *draft) setUnfinished(value word) error {
	switch strings.ToLower(value.text) {
	case "true", "yes":
		d.def.Unfinished = true
	case "false", "no":
	default:
		return faultf(value.at, "expected true or false, found %v", value)
	}
	return nil
}

func (d *draft) addConstant(c callText) error {
	switch {
	case len(c.args) > 0:
		return faultf(c.args[0].at, "a constant takes no arguments")
	case c.name.blank():
		return faultf(c.name.at, `_ stands for no value; as a constant, write "_" in quotes`)
	}
	if _, ok := d.constant[c.name.text]; !ok {
		d.constant[c.name.text] = len(d.def.Constants)
		d.def.Constants = append(d.def.Constants, c.name.text)
	}
	return d.count(1)
}

func (c callText) signature() signature { return signature{Name: c.name.text, Arity: len(c.args)} }

func (d *draft) declareInput(c callText) error {
	if _, ok := d.input[c.signature()]; ok {
		return faultf(c.name.at, "the input %v is listed twice; keep one", c.name)
	}
	in := Input{Name: c.name.text}
	for _, sort := range c.args {
		if sort.bar {
			return faultf(sort.at, "a sort takes no bar")
		}
		if sort.blank() {
			sort.text = ""
		}
		in.Sorts = append(in.Sorts, sort.text)
	}
	d.addInput(in)
	return d.count(1 + len(c.args))
}

func (d *draft) addInput(in Input) int {
	if _, ok := d.arity[in.Name]; !ok {
		d.arity[in.Name] = len(in.Sorts)
	}
	d.input[in.signature()] = len(d.def.Inputs)
	d.def.Inputs = append(d.def.Inputs, in)
	return len(d.def.Inputs) - 1
}

// inputOf returns the number of a transition's input, which it adds if it is new.
func (d *draft) inputOf(c callText) (int, error) {
	if i, ok := d.input[c.signature()]; ok {
		return i, nil
	}
	arity, named := d.arity[c.name.text]
	switch {
	case d.inputsDeclared && named:
		return 0, faultf(c.name.at, "%v has %s here, and %d in the inputs: line", c.name, plural(len(c.args), "argument"), arity)
	case d.inputsDeclared:
		names := each(d.def.Inputs, func(in Input) string { return in.Name })
		return 0, faultf(c.name.at, "%v is not in the inputs: line; %s", c.name, suggest(c.name.text, names, "add it there"))
	case named:
		d.warnings.Addf(c.name.at, "%v has %s here and %d before, so these are two inputs; if that is meant, list both in an inputs: line",
			c.name, plural(len(c.args), "argument"), arity)
	}
	return d.addInput(Input{c.name.text, each(c.args, func(word) string { return "" })}), nil
}

// locationOf returns the number of a location, which it adds if it is new.
func (d *draft) locationOf(c callText) (int, error) {
	q, ok := d.location[c.name.text]
	if !ok {
		q = len(d.def.Locations)
		d.location[c.name.text] = q
		d.def.Locations = append(d.def.Locations, Location{Name: c.name.text, Registers: each(c.args, func(word) string { return "" })})
		d.mentions = append(d.mentions, mention{at: c.name.at})
	}
	if n := len(d.def.Locations[q].Registers); n != len(c.args) {
		return 0, faultf(c.name.at, "%v has %s here and %d elsewhere; give it the same number everywhere, with _ for an empty one",
			c.name, plural(len(c.args), "register"), n)
	}
	return q, d.count(1 + len(c.args))
}

// enter starts a new scope with the registers of a location, and returns its number.
func (d *draft) enter(c callText) (int, error) {
	q, err := d.locationOf(c)
	if err != nil {
		return 0, err
	}
	d.mentions[q].left = true
	clear(d.scope)
	for i, name := range c.args {
		if name.bar {
			return 0, faultf(name.at, "a register takes no bar")
		}
		if name.blank() {
			continue
		}
		if t, ok := d.lookUp(name); ok {
			return 0, faultf(name.at, "%v is already a %s; give this register another name, and compare the two after if", name, originNames[t.Origin])
		}
		d.scope[name.text] = Term{Register, i}
		if names := d.def.Locations[q].Registers; names[i] == "" {
			names[i] = name.text
		}
	}
	return q, nil
}

func (d *draft) declareLocation(c callText) error {
	q, err := d.enter(c)
	if err == nil {
		d.mentions[q].listed = true
	}
	return err
}

func (d *draft) addInitial(c callText) error {
	if d.def.Kind == Machine && len(d.def.Initial) > 0 {
		return faultf(c.name.at, "a machine has only one initial location; an acceptor (kind: register) may have more")
	}
	clear(d.scope)
	for _, value := range c.args {
		if _, ok := d.lookUp(value); !ok && !value.blank() {
			return faultf(value.at, "%v is no constant; list it under constants:, or write _ for an empty register", value)
		}
	}
	start, err := d.target(c)
	d.def.Initial = append(d.def.Initial, start)
	return err
}

// addFinal comes after the transitions, so that a bare name can stand for a location with registers.
func (d *draft) addFinal(c callText) error {
	if d.def.Kind == Machine {
		return faultf(c.name.at, "a machine has no final locations; an acceptor has kind: register, and no outputs")
	}
	q, known := d.location[c.name.text]
	if !known && len(d.def.Lines) > 0 {
		d.warnings.Addf(c.name.at, "the final location %v is in no transition; is it misspelt?", c.name)
	}
	if !known || len(c.args) > 0 {
		var err error
		if q, err = d.locationOf(c); err != nil {
			return err
		}
	}
	d.def.Locations[q].Final = true
	d.mentions[q].left = true
	d.mentions[q].listed = d.mentions[q].listed || !known // it has had its warning
	return nil
}

func (d *draft) finish() (*Automaton, error) {
	if len(d.def.Initial) == 0 {
		return nil, faultf(fault.WholeText, "there is no initial location; name one, as in initial: q0")
	}
	d.warnOfLooseLocations()
	// Or the automaton would keep the whole text alive.
	copies := map[string]string{}
	d.def.names(func(name *string) {
		if _, ok := copies[*name]; !ok {
			own := strings.Clone(*name)
			copies[own] = own
		}
		*name = copies[*name]
	})
	return adopt(d.def)
}

// warnOfLooseLocations looks for what a misspelt location leaves: one with no way in or out.
func (d *draft) warnOfLooseLocations() {
	for q, m := range d.mentions {
		name := named(d.def.Locations[q].Name)
		switch {
		case m.listed || len(d.def.Lines) == 0:
		case !m.left:
			d.warnings.Addf(m.at, "the location %v has no transitions; if it is not misspelt, list it under locations:", name)
		case !m.entered:
			d.warnings.Addf(m.at, "no transition leads to the location %v; if it is not misspelt, list it under locations:", name)
		}
	}
}

// warnOfIdleLines warns of the transitions of the finished automaton that can never match.
func (d *draft) warnOfIdleLines(a *Automaton) {
	p := newProver(&a.def)
	for group := range a.groups() {
		lines := each(group, func(line int) Line { return a.def.Lines[line] })
		for i, idle := range p.idle(lines) {
			switch {
			case !idle:
			case p.Covered(p.tests(lines[i]), nil):
				d.warnings.Addf(d.lineAt[group[i]], "this transition can never match, as its conditions contradict each other")
			default:
				d.warnings.Addf(d.lineAt[group[i]], "this transition can never match, as those before it take all its inputs; move it up")
			}
		}
	}
}
