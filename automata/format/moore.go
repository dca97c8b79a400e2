package format

import (
	"slices"
	"strings"

	"github.com/barsat/barsat/automata/internal/picture"
	"github.com/barsat/barsat/internal/text/dot"
	"github.com/barsat/barsat/internal/text/lex"
)

// A Moore machine has its outputs in its states. LearnLib labels a state
// "name / output", and AALpy draws it as the record "name|output". It stands for the
// Mealy machine in which each transition gives the output of its target.

// isMoore looks for an output in a record's label, or in every state's.
func (g *diagram) isMoore() bool {
	if _, isPicture := g.attribute(picture.Attribute); isPicture || g.namedByLabels() {
		return false
	}
	outputs := 0
	for _, s := range g.states {
		if _, ok := s.output(); !ok {
			continue
		}
		if s.isRecord() {
			return true
		}
		outputs++
	}
	return outputs > 0 && outputs == len(g.states)
}

func (s drawnState) isRecord() bool { return strings.HasSuffix(s.node.Get(dot.Shape), "record") }

func (s drawnState) output() (mention, bool) {
	label, _ := s.node.Lookup(dot.Label)
	text := strings.TrimSpace(label.Shown())
	separators := []string{" / ", "|", "/"}
	if s.isRecord() {
		separators = []string{"|", "/"}
	}
	if strings.HasPrefix(text, "{") && strings.Contains(text, "|") { // a record's fields, one above the other
		text = strings.TrimSuffix(text, "}")
	}
	for _, separator := range separators {
		if _, output, ok := strings.Cut(text, separator); ok {
			return mention{actionName(output), label.Offset}, true
		}
	}
	return mention{}, false
}

func readMoore(d *draft, g *diagram) error {
	outputs := make([]mention, len(g.states))
	for q, s := range g.states {
		var ok bool
		if outputs[q], ok = s.output(); !ok || outputs[q].text == "" {
			return faultf(s.node.ID.Offset, "other states make this a Moore machine, but %s has no output; label it as name|output", lex.Excerpt(s.name))
		}
	}
	// AALpy gives some records two rings. Any other graph with final states may be an acceptor.
	if len(d.options.Final) > 0 || len(g.final) > 0 && !slices.ContainsFunc(g.states, drawnState.isRecord) {
		return faultf(outputs[0].at, "this has final states, and outputs as in a Moore machine, such as %s; drop one or the other", lex.Excerpt(outputs[0].text))
	}
	if !d.options.Registers {
		return optionFaultf("Registers", outputs[0].at, "this is a Moore machine, not a bar automaton")
	}
	inputs := each(g.labels, func(m mention) []string { return each(splitLabel(m.text), actionName) })
	err := readMachine(d, g, func(a arrow) ([]exchange, error) {
		if g.labels[a.label].text == "" {
			return nil, faultf(nowhere, "the edge from %s to %s of this Moore machine has no input", lex.Excerpt(g.states[a.from].name), lex.Excerpt(g.states[a.to].name))
		}
		return each(inputs[a.label], func(input string) exchange { return exchange{input, outputs[a.to].text} }), nil
	})
	if err == nil {
		d.file.Moore = true
		first := outputs[g.initial[0]]
		d.warnf(first.at, "this Moore machine is read as a Mealy machine, so its output before any input, %s, is left out", lex.Excerpt(first.text))
	}
	return err
}
