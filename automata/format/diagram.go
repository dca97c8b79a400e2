package format

import (
	"slices"
	"strings"

	"github.com/barsat/barsat/internal/text/dot"
	"github.com/barsat/barsat/internal/text/lex"
	"github.com/barsat/barsat/internal/text/source"
	"github.com/barsat/barsat/nf"
)

// These keep the graph of a DOT file within memory. An edge with a label has four IDs.
const (
	maxDOTIDs   = 5_000_000
	maxDOTNodes = 1_500_000

	labelBytesPerRule = 32 // so much text on the edges counts as one transition
)

// A diagram is a DOT graph seen as a state machine, before its labels have a meaning.
//
// DOT has no notion of an automaton, so it goes by what the picture shows: a start
// arrow has no label and comes from nowhere, and a final state has two rings.
type diagram struct {
	graph   *dot.Graph
	states  []drawnState
	initial []int // indices into states
	final   []int
	arrows  []arrow
	labels  []mention // the distinct texts on the arrows, trimmed; one may be empty
}

type drawnState struct {
	name string
	node *dot.Node
}

// An arrow leads from state to state.
type arrow struct{ from, to, label int32 }

// readDiagram reads the draft's text. It adds only warnings to the draft.
func readDiagram(d *draft) (*diagram, error) {
	graph, err := dot.Parse(d.text, d.checkDOTSize)
	if err != nil {
		return nil, err
	}
	for _, at := range graph.Pasted {
		l, _ := source.FindLookAlike(d.text[at:])
		d.warnOncef(l.Meant, at, "%v, or use double quotes if it is part of a name", l)
	}
	if graph.Relabelled > 0 && graph.Strict {
		return nil, faultf(graph.Relabelled, "a strict graph keeps only one edge between two nodes, and this one has two labels; remove the word strict")
	}
	if graph.Relabelled > 0 {
		d.warnf(graph.Relabelled, "this edge has the key of an earlier one, so the two are one edge with one label")
	}
	g := &diagram{graph: graph}
	if err := g.findArrows(d); err != nil {
		return nil, err
	}
	graph.Edges = nil // let them go
	g.findStates(d)
	return g, nil
}

func (d *draft) checkDOTSize(s dot.Size) error {
	switch {
	case s.Depth > maxDepth:
		return d.tooDeep(s.Offset)
	case s.IDs > maxDOTIDs*d.scale:
		return tooLargeForDOT("IDs", maxDOTIDs*d.scale)
	case s.Nodes > maxDOTNodes*d.scale:
		return tooLargeForDOT("nodes", maxDOTNodes*d.scale)
	}
	return d.checkSize(0, s.Links)
}

func tooLargeForDOT(what nf.Resource, most int) error {
	return scaledLimit(what, most, "the graph is too large, so use bar or json")
}

// findArrows turns the visible edges into arrows, which for now join nodes.
func (g *diagram) findArrows(d *draft) error {
	index := map[string]int32{}
	textBytes := 0
	for _, e := range g.graph.Edges {
		if e.Invisible() { // it only steers the layout
			continue
		}
		text, at := g.graph.EdgeText(e)
		textBytes += len(text)
		text = strings.TrimSpace(text)
		if tail := &g.graph.Nodes[e.Tail]; isMarker(tail) && (spellsEpsilon(text) || tail.ID.Text == string(dot.Start)) {
			text = ""
		}
		label, ok := index[text]
		if !ok {
			label = int32(len(g.labels))
			index[text] = label
			g.labels = append(g.labels, mention{text, at})
		}
		forward, back := arrow{e.Tail, e.Head, label}, arrow{e.Head, e.Tail, label}
		switch e.Get(dot.Dir) {
		case "none":
			return faultf(e.Offset, "an edge has no direction; write -> with an arrow head")
		case "back":
			g.arrows = append(g.arrows, back)
		case "both":
			g.arrows = append(g.arrows, back, forward)
		default:
			g.arrows = append(g.arrows, forward)
		}
		if err := d.checkSize(0, max(len(g.arrows), textBytes/labelBytesPerRule)); err != nil {
			return err
		}
	}
	return nil
}

// contacts says which arrows touch a node.
type contacts struct{ incoming, labelled, unlabelled bool }

// findStates sets the start arrows apart, and makes the other arrows join states.
func (g *diagram) findStates(d *draft) {
	touched := make([]contacts, len(g.graph.Nodes))
	for _, a := range g.arrows {
		touched[a.to].incoming = true
		if g.labels[a.label].text == "" {
			touched[a.from].unlabelled = true
		} else {
			touched[a.from].labelled = true
		}
	}
	const noState = -1
	state := slices.Repeat([]int32{noState}, len(touched))
	var starts []*dot.Node
	for i, c := range touched {
		n := &g.graph.Nodes[i]
		switch {
		case c == contacts{unlabelled: true} && (isHidden(n) || !hasTwoRings(n)):
			starts = append(starts, n)
		case c != contacts{} || !n.Invisible():
			state[i] = int32(len(g.states))
			g.addState(n)
		}
	}
	warnOfVisibleStart(d, starts)

	between := g.arrows[:0]
	for _, a := range g.arrows {
		if state[a.from] == noState {
			g.initial = append(g.initial, int(state[a.to]))
		} else {
			between = append(between, arrow{state[a.from], state[a.to], a.label})
		}
	}
	g.arrows = between
}

func (g *diagram) addState(n *dot.Node) {
	text := n.ID.Shown()
	if g.namedByLabels() {
		text = g.graph.NodeText(*n)
	}
	name, _ := foreignName(text)
	if hasTwoRings(n) {
		g.final = append(g.final, len(g.states))
	}
	g.states = append(g.states, drawnState{lex.Canonical(name), n})
}

func (g *diagram) namedByLabels() bool { return g.graph.Attrs[dotNames].Text == "true" }

// warnOfVisibleStart knows that a source of unlabelled arrows may also be an
// unreachable state with ε-moves, if the graph has a clearer start arrow.
func warnOfVisibleStart(d *draft, starts []*dot.Node) {
	isClear := func(n *dot.Node) bool { return isHidden(n) || isMarker(n) }
	i := slices.IndexFunc(starts, func(n *dot.Node) bool { return !isClear(n) })
	if i >= 0 && slices.ContainsFunc(starts, isClear) {
		id := starts[i].ID
		d.warnf(id.Offset, "the edges from %s have no label, so they are read as start arrows; if it is a state, label them ε", lex.Excerpt(id.Text))
	}
}

// isHidden reports whether a node has nothing to read in it.
func isHidden(n *dot.Node) bool {
	label, labelled := n.Lookup(dot.Label)
	return n.Invisible() || n.Get(dot.Shape) == "point" || labelled && label.Text == ""
}

// isMarker reports whether a node has no outline, as a state would.
func isMarker(n *dot.Node) bool {
	return n.Invisible() || slices.Contains([]string{"point", "none", "plain", "plaintext"}, n.Get(dot.Shape))
}

func hasTwoRings(n *dot.Node) bool {
	if rings := n.Get(dot.Peripheries); rings != "" {
		return rings != "0" && rings != "1"
	}
	return strings.HasPrefix(n.Get(dot.Shape), "double")
}

// markStates lets the options name the initial and the final states of a graph
// that marks none.
func (g *diagram) markStates(d *draft) error {
	var err error
	g.initial, err = g.markedOrNamed(d, g.initial, d.options.Initial, "Initial")
	if err != nil {
		return err
	}
	if len(g.initial) == 0 {
		return optionFaultf("Initial", nowhere, "the graph marks no initial state; add an arrow such as start -> STATE, or name the state")
	}
	g.final, err = g.markedOrNamed(d, g.final, d.options.Final, "Final")
	return err
}

func (g *diagram) markedOrNamed(d *draft, marked []int, names []string, option string) ([]int, error) {
	if len(marked) > 0 && len(names) > 0 {
		d.warnings.Add(*optionFaultf(option, nowhere, "the graph marks its own %s states, so those named apart from it are ignored", strings.ToLower(option)))
		return marked, nil
	}
	for _, name := range names {
		found := g.statesCalled(lex.Canonical(name))
		if len(found) != 1 {
			return nil, optionFaultf(option, nowhere, "%s names no one state of the graph; give a node's ID", lex.Excerpt(name))
		}
		marked = append(marked, found[0])
	}
	return marked, nil
}

// statesCalled returns the state with this name or ID, or else those with this label.
func (g *diagram) statesCalled(name string) []int {
	var labelled []int
	for q, s := range g.states {
		if s.name == name || s.node.ID.Text == name {
			return []int{q}
		}
		if lex.Canonical(g.graph.NodeText(*s.node)) == name {
			labelled = append(labelled, q)
		}
	}
	return labelled
}

// attribute returns an attribute of the graph itself.
func (g *diagram) attribute(key string) (mention, bool) {
	v, ok := g.graph.Attrs[key]
	return mention{v.Shown(), v.Offset}, ok
}
