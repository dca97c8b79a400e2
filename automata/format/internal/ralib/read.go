// Package ralib reads and writes machines in the XML format of RALib and the
// Automata Wiki.
//
// There, inputs and outputs are transitions of their own, and all locations share
// one set of variables. Here an input and the output after it are one line, a
// location holds the variables that it still needs, and a constant is known by
// its name.
package ralib

import (
	"strings"

	"github.com/barsat/barsat/automata/internal/equality"
	"github.com/barsat/barsat/automata/ra"
	"github.com/barsat/barsat/internal/text/fault"
	"github.com/barsat/barsat/internal/text/lex"
	"github.com/barsat/barsat/internal/text/source"
	"github.com/barsat/barsat/nf"
)

// Parse reads a machine, and also returns what is doubtful or left out. It refuses
// guards that test order. The error is an [*nf.SyntaxError], or an [*nf.LimitError].
func Parse(text string) (*ra.Automaton, []*nf.SyntaxError, error) {
	text, err := source.Decode(text)
	if err != nil {
		return nil, nil, fault.Locate(err, text)
	}
	r := reader{
		input: map[string]int{}, parameters: map[action][]string{}, symbol: map[string]equality.Symbol{},
		byValue: map[string]equality.Symbol{}, nodes: map[string]*node{},
	}
	a, err := r.read(text)
	if err != nil {
		return nil, nil, fault.Locate(err, text)
	}
	return a, r.warnings.Locate(text), nil
}

// A reader gives each value a symbol: the constants come first, then the
// variables, and then the arguments of the input at hand.
type reader struct {
	def        ra.Definition
	input      map[string]int
	parameters map[action][]string // their names in the alphabet
	symbol     map[string]equality.Symbol
	byValue    map[string]equality.Symbol // the constants
	variables  []*element
	nodes      map[string]*node
	prover     *equality.Prover
	size       int // of the lines so far
	warnings   fault.Warnings
}

// An action is a symbol of the alphabet. One name may be both an input and an output.
type action struct {
	name   string
	output bool
}

// A node is a location of the file. Only those that take inputs become locations.
type node struct {
	*element
	transitions      []*element
	reached, answers bool
	location         int
}

func (r *reader) read(text string) (*ra.Automaton, error) {
	root, err := parseDocument(text)
	if err != nil {
		return nil, err
	}
	for _, part := range []func(*element) error{r.readAlphabet, r.readConstants, r.readVariables} {
		if err := part(root); err != nil {
			return nil, err
		}
	}
	waiting, err := r.readGraph(root)
	if err != nil {
		return nil, err
	}
	r.prover = equality.NewProver(len(r.def.Constants))
	for _, n := range waiting {
		if err := r.addLines(n); err != nil {
			return nil, err
		}
	}
	a, err := ra.New(r.def)
	if err != nil {
		return nil, root.faultf("%v", err)
	}
	a = a.Simplify()
	r.warnOfUnsetVariables(a.Definition())
	return a, nil
}

func (r *reader) readAlphabet(root *element) error {
	for _, list := range []string{"inputs", "outputs"} {
		for _, e := range root.all("alphabet", list, "symbol") {
			a := action{e.attribute("name"), list == "outputs"}
			if _, ok := r.parameters[a]; ok {
				return e.faultf("the symbol %s is among the %s twice", lex.Excerpt(a.name), list)
			}
			var names, sorts []string
			for _, p := range e.children {
				names = append(names, p.attribute("name"))
				sorts = append(sorts, p.attribute("type"))
			}
			r.parameters[a] = names
			if !a.output {
				r.input[a.name] = len(r.def.Inputs)
				r.def.Inputs = append(r.def.Inputs, ra.Input{Name: a.name, Sorts: sorts})
			}
		}
	}
	return nil
}

// readConstants lets a constant's value stand for it, unless that is another's name.
func (r *reader) readConstants(root *element) error {
	byTypedValue := map[[2]string]equality.Symbol{}
	for _, e := range root.all("constants", "constant") {
		name, typedValue := e.attribute("name"), [2]string{e.attribute("type"), e.text()}
		if _, ok := r.symbol[name]; ok {
			return e.faultf("two constants are named %s", lex.Excerpt(name))
		}
		x, alias := byTypedValue[typedValue]
		if !alias || e.text() == "" {
			x = equality.Symbol(len(r.def.Constants))
			r.def.Constants = append(r.def.Constants, name)
		}
		r.symbol[name] = x
		r.byValue[e.text()] = x
		byTypedValue[typedValue] = x
	}
	delete(r.byValue, "")
	for value, x := range r.byValue {
		if _, ok := r.symbol[value]; !ok {
			r.symbol[value] = x
		}
	}
	return nil
}

func (r *reader) readVariables(root *element) error {
	r.variables = root.all("globals", "variable")
	start := ra.Target{Terms: make([]ra.Term, len(r.variables))}
	for i, e := range r.variables {
		if x, ok := r.byValue[e.text()]; ok {
			start.Terms[i] = r.term(x)
		}
	}
	r.def.Initial = []ra.Target{start}
	for i, e := range r.variables {
		name := e.attribute("name")
		if _, ok := r.symbol[name]; ok {
			return e.faultf("the name %s is already that of a constant or a variable", lex.Excerpt(name))
		}
		r.symbol[name] = equality.Symbol(len(r.def.Constants) + i)
	}
	return nil
}

// readGraph returns the nodes that take inputs, in the order in which runs reach them.
func (r *reader) readGraph(root *element) ([]*node, error) {
	var initial *node
	for _, e := range root.all("locations", "location") {
		name := e.attribute("name")
		if r.nodes[name] != nil {
			return nil, e.faultf("two locations are named %s", lex.Excerpt(name))
		}
		r.nodes[name] = &node{element: e}
		if !strings.EqualFold(e.attribute("initial"), "true") {
			continue
		}
		if initial != nil {
			return nil, e.faultf("this is a second initial location; a machine has one")
		}
		initial = r.nodes[name]
	}
	if initial == nil {
		return nil, root.faultf(`there is no initial location; mark one with initial="true"`)
	}
	for _, t := range root.all("transitions", "transition") {
		for _, end := range []string{"from", "to"} {
			if r.nodes[t.attribute(end)] == nil {
				return nil, t.faultf("the location %s is not among the <locations>", lex.Excerpt(t.attribute(end)))
			}
		}
		from := r.nodes[t.attribute("from")]
		from.transitions = append(from.transitions, t)
	}
	waiting, err := r.walk(initial)
	for _, e := range root.all("locations", "location") {
		if n := r.nodes[e.attribute("name")]; !n.reached && len(n.transitions) > 0 {
			r.warnings.Addf(e.at, "no transitions lead from the initial location to %s, so it is left out", lex.Excerpt(e.attribute("name")))
			break
		}
	}
	return waiting, err
}

// walk tells inputs from outputs by their turns, as their names may be the same.
func (r *reader) walk(initial *node) (waiting []*node, err error) {
	var registers []string
	for _, e := range r.variables {
		registers = append(registers, e.attribute("name"))
	}
	initial.reached = true
	for queue := []*node{initial}; len(queue) > 0; queue = queue[1:] {
		n := queue[0]
		if !n.answers {
			n.location = len(waiting)
			waiting = append(waiting, n)
			r.def.Locations = append(r.def.Locations, ra.Location{Name: n.attribute("name"), Registers: registers})
			if err := r.grow(len(registers)); err != nil {
				return nil, err
			}
		}
		for _, t := range n.transitions {
			to := r.nodes[t.attribute("to")]
			if _, ok := r.parameters[action{t.attribute("symbol"), n.answers}]; !ok {
				turn := map[bool]string{false: "input", true: "output"}[n.answers]
				return nil, t.faultf("it is the turn of an %s here, and %s is not among the <%ss>", turn, lex.Excerpt(t.attribute("symbol")), turn)
			}
			if to.reached && to.answers == n.answers {
				return nil, t.faultf("%s is reached both by an input and by an output; the two must take turns", lex.Excerpt(t.attribute("to")))
			}
			if !to.reached {
				to.reached = true
				to.answers = !n.answers
				queue = append(queue, to)
			}
		}
	}
	return waiting, nil
}

func (r *reader) warnOfUnsetVariables(d ra.Definition) {
	for i, t := range d.Initial[0].Terms {
		if t.Origin == ra.Nothing {
			name := d.Locations[d.Initial[0].Location].Registers[i]
			r.warnings.Addf(fault.WholeText, "the variable %s may be read before it is set; as its first value is no constant, it starts empty and equals nothing", lex.Excerpt(name))
		}
	}
}
