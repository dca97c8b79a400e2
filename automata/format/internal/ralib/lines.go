package ralib

import (
	"maps"
	"slices"
	"strings"

	"github.com/barsat/barsat/automata/internal/equality"
	"github.com/barsat/barsat/automata/ra"
	"github.com/barsat/barsat/internal/text/lex"
	"github.com/barsat/barsat/nf"
)

// fresh is the source of an assignment that makes a value up.
const fresh = "__fresh__"

// maxSize bounds the terms of all lines, each of which names every variable at first.
const maxSize = 8_000_000

func (r *reader) grow(terms int) error {
	const termsPerLine = 16 // the memory of a line itself
	r.size += termsPerLine + terms
	if r.size > maxSize {
		return &nf.LimitError{Resource: "terms in the transitions of an XML file", Max: maxSize, Detail: "the register automaton is too large"}
	}
	return nil
}

// term returns the term of a symbol.
func (r *reader) term(x equality.Symbol) ra.Term {
	constants, variables := len(r.def.Constants), len(r.variables)
	i := int(x)
	switch {
	case i < constants:
		return ra.Term{Origin: ra.Constant, Index: i}
	case i < constants+variables:
		return ra.Term{Origin: ra.Register, Index: i - constants}
	default:
		return ra.Term{Origin: ra.Argument, Index: i - constants - variables}
	}
}

// An environment gives names a symbol other than their own: parameters, and
// variables that have been assigned.
type environment map[string]equality.Symbol

func (r *reader) lookUp(e *element, env environment, name string) (equality.Symbol, error) {
	if x, ok := env[name]; ok {
		return x, nil
	}
	if x, ok := r.symbol[name]; ok {
		return x, nil
	}
	if name == fresh {
		return 0, e.faultf("%s can only be assigned to a variable that an output then sends", fresh)
	}
	return 0, e.faultf("%s is no parameter, variable or constant; a number must be declared as a <constant>", lex.Excerpt(name))
}

func (r *reader) guard(t *element, env environment) (guard, error) {
	guards := t.all("guard")
	switch len(guards) {
	case 0:
		return always(), nil
	case 1:
		return parseGuard(guards[0], func(name string) (equality.Symbol, error) { return r.lookUp(guards[0], env, name) })
	}
	return nil, guards[1].faultf("this is a second guard; join the two with &&")
}

// parameterNames returns the names in a transition's params, or else in the alphabet.
func (r *reader) parameterNames(t *element, output bool) []string {
	declared := r.parameters[action{t.attribute("symbol"), output}]
	if strings.TrimSpace(t.attribute("params")) == "" {
		return declared
	}
	names := strings.Split(t.attribute("params"), ",")
	for i := range names {
		names[i] = strings.TrimSpace(names[i])
	}
	return names[:min(len(names), len(declared))]
}

// assign makes a transition's assignments, all at once, in held. If the transition
// is an output, those of fresh values are returned instead.
func (r *reader) assign(t *element, env, held environment, output bool) (madeUp map[string]*element, err error) {
	madeUp = map[string]*element{}
	for _, e := range t.all("assignments", "assign") {
		to := e.attribute("to")
		if x, ok := r.symbol[to]; !ok || r.term(x).Origin != ra.Register {
			return nil, e.faultf("%s is not among the <globals>", lex.Excerpt(to))
		}
		if output && e.text() == fresh {
			madeUp[to] = e
			continue
		}
		if held[to], err = r.lookUp(e, env, e.text()); err != nil {
			return nil, err
		}
	}
	return madeUp, nil
}

// An answer is an output transition, seen from before the input that leads to it.
type answer struct {
	guard guard
	line  ra.Line // with no guard yet
}

// addLines joins each input transition of a node with each output after it.
func (r *reader) addLines(n *node) error {
	// Where an input is taken and no output follows, the machine says nothing. A
	// line for a later transition must not answer in its place.
	stuck := map[int]guard{}
	for _, t := range n.transitions {
		input := r.input[t.attribute("symbol")]
		cases, answers, err := r.readInput(n, t)
		if err != nil {
			return err
		}
		for _, earlier := range stuck[input] {
			if cases, err = r.without(cases, earlier); err != nil {
				return err
			}
		}
		for _, tests := range cases {
			var answered guard
			for _, a := range answers {
				answered = append(answered, a.guard...)
				for _, more := range a.guard {
					if err := r.addLine(a.line, slices.Concat(tests, more)); err != nil {
						return err
					}
				}
			}
			if !r.prover.Covered(tests, answered) {
				stuck[input] = append(stuck[input], tests)
			}
		}
	}
	return nil
}

// without returns the cases of a guard in which one of the tests fails.
func (r *reader) without(g guard, tests []equality.Test) (guard, error) {
	var rest guard
	for _, c := range g {
		if err := r.grow(len(tests) * (1 + len(c))); err != nil {
			return nil, err
		}
		if r.prover.Covered(slices.Concat(c, tests), nil) {
			rest = append(rest, c)
			continue
		}
		for _, t := range tests {
			t.Equal = !t.Equal
			rest = append(rest, append(slices.Clip(c), t))
		}
	}
	return rest, nil
}

func (r *reader) readInput(n *node, t *element) (guard, []answer, error) {
	l := ra.Line{From: n.location, Input: r.input[t.attribute("symbol")]}
	l.Names = make([]string, len(r.def.Inputs[l.Input].Sorts))
	parameters := environment{}
	for i, name := range r.parameterNames(t, false) {
		l.Names[i] = name
		parameters[name] = equality.Symbol(len(r.def.Constants) + len(r.variables) + i)
	}
	cases, err := r.guard(t, parameters)
	if err != nil {
		return nil, nil, err
	}
	held := environment{}
	if _, err := r.assign(t, parameters, held, false); err != nil {
		return nil, nil, err
	}
	var answers []answer
	for _, u := range r.nodes[t.attribute("to")].transitions {
		a, err := r.readOutput(l, u, held)
		if err != nil {
			return nil, nil, err
		}
		answers = append(answers, a)
		if err := r.grow(len(r.variables) + a.guard.size()); err != nil {
			return nil, nil, err
		}
	}
	return cases, answers, nil
}

// readOutput completes a line. The guard sees the variables before the
// assignments, and the output sends them as they are after.
func (r *reader) readOutput(l ra.Line, t *element, before environment) (answer, error) {
	g, err := r.guard(t, before)
	if err != nil {
		return answer{}, err
	}
	after := maps.Clone(before)
	madeUp, err := r.assign(t, before, after, true)
	if err != nil {
		return answer{}, err
	}
	sent := map[string]ra.Term{}
	term := func(name string) (ra.Term, error) {
		if made, ok := sent[name]; ok {
			return made, nil
		}
		if e, ok := madeUp[name]; ok {
			return ra.Term{}, e.faultf("this fresh value is not sent by its output; a machine can only make up values that it shows")
		}
		x, err := r.lookUp(t, after, name)
		return r.term(x), err
	}

	l.Output.Name = t.attribute("symbol")
	names := r.parameterNames(t, true)
	if arity := len(r.parameters[action{l.Output.Name, true}]); len(names) < arity {
		return answer{}, t.faultf("%s sends %d values, but params lists %d", lex.Excerpt(l.Output.Name), arity, len(names))
	}
	l.Output.Terms = make([]ra.Term, len(names))
	for i, name := range names {
		if _, ok := sent[name]; !ok && madeUp[name] != nil {
			sent[name] = ra.Term{Origin: ra.MadeUp, Index: len(sent)}
		}
		if l.Output.Terms[i], err = term(name); err != nil {
			return answer{}, err
		}
	}
	l.To = ra.Target{Location: r.nodes[t.attribute("to")].location, Terms: make([]ra.Term, len(r.variables))}
	for i, e := range r.variables {
		if l.To.Terms[i], err = term(e.attribute("name")); err != nil {
			return answer{}, err
		}
	}
	return answer{g, l}, nil
}

// addLine adds a line with a guard, less the tests whose outcome is plain.
func (r *reader) addLine(l ra.Line, tests []equality.Test) error {
	seen := map[equality.Test]bool{}
	for _, t := range tests {
		t.X, t.Y = max(t.X, t.Y), min(t.X, t.Y)
		c := ra.Condition{Relation: ra.Differs, Left: r.term(t.X), Right: r.term(t.Y)}
		if t.Equal {
			c.Relation = ra.Equal
		}
		plain := c.Left.Origin == ra.Constant || t.X == t.Y && c.Left.Origin == ra.Argument
		if plain && t.Equal != (t.X == t.Y) {
			return r.grow(len(tests))
		}
		if !plain && !seen[t] {
			l.Guard = append(l.Guard, c)
		}
		seen[t] = true
	}
	r.def.Lines = append(r.def.Lines, l)
	return r.grow(2*len(tests) + len(l.To.Terms) + len(l.Output.Terms) + len(l.Names))
}
