package format

import (
	"cmp"
	"strings"

	"github.com/barsat/barsat/automata/internal/picture"
	"github.com/barsat/barsat/internal/text/dot"
	"github.com/barsat/barsat/internal/text/lex"
	"github.com/barsat/barsat/nf"
)

// What a picture cannot show goes in attributes of the graph, which other tools ignore.
const (
	dotKind       = "barsat_kind"
	dotAlphabet   = "barsat_alphabet"
	dotNames      = "barsat_names" // the states are named by their labels, not their IDs
	dotMaxNames   = "barsat_max_names"
	dotUnfinished = "barsat_unfinished"
)

func detectDOT(p preview) evidence {
	if dot.Starts(p.start) {
		return byHeader
	}
	return noEvidence
}

func readDOT(d *draft) error {
	g, err := readDiagram(d)
	if err != nil {
		return err
	}
	if g.isMealy(d) {
		return readMachine(d, g, mealyExchanges(g))
	}
	if g.isMoore() {
		return readMoore(d, g)
	}
	if err := cmp.Or(g.readAttributes(d), g.refuseFormulas(), g.markStates(d)); err != nil {
		return err
	}
	labels, err := readEdgeLabels(d, g)
	if err != nil {
		return err
	}
	if m, ok := mealyLabel(g, labels); ok {
		return faultf(m.at, "this is a transducer or a pushdown automaton: it has final states, and its edges have a slash, as in %s; a Mealy machine has no final states (%s)", lex.Excerpt(m.text), innerQuotes)
	}
	return addDiagram(d, g, labels)
}

func (g *diagram) readAttributes(d *draft) error {
	if m, ok := g.attribute(dotKind); ok {
		if err := d.nameKind(m); err != nil {
			return err
		}
	}
	d.defaultKind(nf.Word)
	if d.kind == nf.Tree {
		return faultf(nowhere, "tree automata are written as DOT, but not read from it; use bar, json or timbuk")
	}
	if m, ok := g.attribute(picture.Attribute); ok {
		return faultf(m.at, "this is a picture from barsat draw; for DOT that reads back, use barsat convert")
	}
	if m, ok := g.attribute(dotAlphabet); ok {
		alphabet, err := nf.Spaced.ParseAlphabet(m.text)
		if err != nil {
			return faultf(m.at, "%s must list letters as inputs spell them: %v", dotAlphabet, err)
		}
		d.alphabet = alphabet.Letters()
	}
	return g.readMarks(d)
}

// readMarks reads how learning ended.
func (g *diagram) readMarks(d *draft) error {
	if m, ok := g.attribute(dotUnfinished); ok {
		d.file.Unfinished = m.text == "true"
	}
	if m, ok := g.attribute(dotMaxNames); ok {
		return d.setMaxNames(m)
	}
	return nil
}

// refuseFormulas knows the tools whose labels would pass for letters.
func (g *diagram) refuseFormulas() error {
	if g.graph.Name == "MONA_DFA" {
		return faultf(nowhere, "this is a picture from MONA, whose labels are matrices of bits, not letters; give each edge its letters, or use HOA")
	}
	title, _ := g.attribute("label")
	_, placed := g.attribute("labelloc")
	showsAcceptance := strings.Contains(title.text, "Inf(") || strings.Contains(title.text, "Fin(") || strings.HasSuffix(title.text, "]")
	for _, n := range g.graph.Nodes {
		if placed && showsAcceptance && n.ID.Text == "I" && n.Invisible() {
			return faultf(nowhere, "this is a picture from Spot, whose labels are formulas, not letters; give the automaton as HOA")
		}
	}
	return nil
}

// readEdgeLabels returns what each label of the diagram says.
func readEdgeLabels(d *draft, g *diagram) ([]edgeLabel, error) {
	declared := nf.NewAlphabet(d.alphabet...)
	labels := make([]edgeLabel, len(g.labels))
	letters := 0
	for i, m := range g.labels {
		commas := strings.Count(m.text, ",")
		letters += 1 + commas
		if err := cmp.Or(checkLetters(commas), d.checkSize(0, letters)); err != nil {
			return nil, err
		}
		labels[i] = readEdgeLabel(m.text, declared)
	}
	return labels, nil
}

// mealyLabel returns a label with input/output, if all labels have one or no state is final.
func mealyLabel(g *diagram, labels []edgeLabel) (mention, bool) {
	var slashed []mention
	others := false
	for i, l := range labels {
		if l.slash {
			slashed = append(slashed, g.labels[i])
		} else if g.labels[i].text != "" {
			others = true
		}
	}
	if len(slashed) == 0 || others && len(g.final) > 0 {
		return mention{}, false
	}
	return slashed[0], true
}

// addDiagram adds an acceptor to the draft.
func addDiagram(d *draft, g *diagram, labels []edgeLabel) error {
	for _, s := range g.states {
		d.newState(s.name)
	}
	d.initial = g.initial
	d.final = pick(d.states, g.final)
	numbers := make([][]int, len(labels))
	for i, l := range labels {
		var err error
		numbers[i], err = addEdgeLabel(d, l, g.labels[i])
		if err != nil {
			return err
		}
	}
	const noLabelTopic = "no label"
	hasEpsilon := false
	for _, a := range g.arrows {
		hasEpsilon = hasEpsilon || labels[a.label].epsilon
		if g.labels[a.label].text == "" && !d.warned[noLabelTopic] {
			d.warnOncef(noLabelTopic, nowhere, "the edge from %s to %s has no label, so it is read as an ε-transition", lex.Excerpt(d.states[a.from]), lex.Excerpt(d.states[a.to]))
		}
		for _, label := range numbers[a.label] {
			if err := d.addRule(int(a.from), label, int(a.to)); err != nil {
				return err
			}
		}
	}
	if len(d.final) == 0 {
		d.warnings.Add(*optionFaultf("Final", nowhere, "no state has shape=doublecircle or peripheries=2, so nothing is accepted"))
	}
	if hasEpsilon {
		return d.removeEpsilon()
	}
	return nil
}

// addEdgeLabel returns the draft's labels for one label of the diagram.
func addEdgeLabel(d *draft, l edgeLabel, m mention) ([]int, error) {
	if l.fault != "" {
		return nil, faultf(m.at, "the label %s %s (%s)", lex.Excerpt(m.text), l.fault, innerQuotes)
	}
	if l.doubt != "" {
		d.warnOncef(l.doubt, m.at, "the label %s is read as it stands, %s", lex.Excerpt(m.text), l.doubt)
	}
	var numbers []int
	if l.epsilon {
		numbers = append(numbers, epsilon)
	}
	if l.epsilon && m.text != "" {
		d.warnf(m.at, "the label %s is read as an ε-transition (%s)", lex.Excerpt(m.text), innerQuotes)
	}
	for _, letter := range l.letters {
		label, err := d.labelled(nf.Label{Letter: letter}, m.at)
		if err != nil {
			return nil, err
		}
		numbers = append(numbers, label)
	}
	return numbers, nil
}
