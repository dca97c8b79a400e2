package format

import (
	"bufio"
	"errors"
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/barsat/barsat/automata"
	"github.com/barsat/barsat/internal/dot"
	"github.com/barsat/barsat/internal/lex"
	"github.com/barsat/barsat/nf"
)

// Draw writes a picture of a in DOT, for Graphviz to lay out. Parallel edges are
// merged, binders are set apart, and each tree rule is a box between its children
// and its state. Unless run is nil, it must be an accepting run of a on x, read
// literally; it is marked, with the number of each step.
//
// A picture is for people. For DOT that reads back, use [Write].
func Draw(w io.Writer, a *automata.Automaton, x nf.Input, run []int) error {
	switch {
	case w == nil:
		return errNoWriter
	case a == nil:
		return errNoAutomaton
	case run != nil && !a.IsRun(x, run):
		return errors.New("the run to draw is not an accepting run of the automaton")
	}
	out := bufio.NewWriter(w)
	drawPicture(out, a, x, run)
	return out.Flush()
}

// Blue and orange stay apart for colour-blind readers; weight backs both up.
const (
	binderColor = "#0b62b3"
	runColor    = "#d55e00"
	runFill     = "#fdebdc"
	smallFont   = 10 // points
)

// What a picture shows of long texts.
const (
	mostSteps    = 6
	mostLetters  = 60
	mostName     = 80
	mostInCircle = 6
	mostCaption  = 100
	lettersARow  = 6
)

type picture struct {
	w     *dot.Writer
	a     *automata.Automaton
	run   []int
	steps map[string][]int // for each rule of the run, the first positions of the input that use it
}

func drawPicture(out *bufio.Writer, a *automata.Automaton, x nf.Input, run []int) {
	p := &picture{w: startPicture(out), a: a, run: run}
	p.w.Graph(dot.Set(dotKind, kindNames[a.Kind()]))
	if run != nil {
		p.steps = stepsOf(a, x, run)
		p.w.Graph(dot.HTML("label", dot.Break+"run on "+dot.Colored(runColor, markup(x.String(), mostCaption))))
	}
	p.states()
	if a.Kind() == nf.Tree {
		p.treeRules()
	} else {
		p.transitions()
	}
	p.w.End()
}

// startPicture starts a graph in the style that all pictures share.
func startPicture(out *bufio.Writer) *dot.Writer {
	font := dot.Set("fontname", "Helvetica,Arial,sans-serif")
	w := dot.NewWriter(out, "automaton")
	w.Graph(dot.Set(dotPicture, "true"), dot.Set("rankdir", "LR"), dot.Set("pad", "0.15"), dot.Set("nodesep", "0.35"), font)
	w.NodeDefaults(dot.Set("shape", "circle"), dot.Set("style", "filled"), dot.Set("fillcolor", "white"), dot.Set("margin", "0.03"), font)
	w.EdgeDefaults(dot.Set("arrowsize", "0.8"), font)
	return w
}

// markEdge adds to an edge's attributes those of the run, if it is on it.
func markEdge(onRun bool, attrs ...dot.Attr) []dot.Attr {
	if onRun {
		return append(attrs, dot.Set("color", runColor), dot.Set("penwidth", "2"))
	}
	return attrs
}

// markNode is markEdge for a node.
func markNode(onRun bool, attrs ...dot.Attr) []dot.Attr {
	if onRun {
		return append(markEdge(onRun, attrs...), dot.Set("fillcolor", runFill))
	}
	return attrs
}

func ruleKey(r automata.Rule) string { return fmt.Sprint(r.From, r.Label, r.To) }

func stepsOf(a *automata.Automaton, x nf.Input, run []int) map[string][]int {
	label := map[nf.Label]int{}
	for i, l := range a.Labels() {
		label[l] = i
	}
	steps := map[string][]int{}
	for position, l := range x.All() {
		r := automata.Rule{From: run[position], Label: label[l]}
		if a.Kind() != nf.Tree {
			r.To = run[position+1 : position+2]
		} else {
			for child := position + 1; child < x.End(position); child = x.End(child) {
				r.To = append(r.To, run[child])
			}
		}
		key := ruleKey(r)
		if len(steps[key]) <= mostSteps {
			steps[key] = append(steps[key], position)
		}
	}
	return steps
}

// markup returns a user's text, cut short if it is long, as part of an HTML label.
func markup(text string, most int) dot.Markup { return dot.Escape(lex.Shorten(text, most)) }

func labelMarkup(l nf.Label) dot.Markup {
	if !l.Bar {
		return markup(spellLabel(l), mostName)
	}
	text := dot.Colored(binderColor, dot.Bold(markup(l.Letter.String(), mostName)))
	if l.Symbol != "" {
		text += "." + markup(lex.Spell(l.Symbol, false), mostName)
	}
	return text
}

// ruleMarkup returns a rule's label with its steps, and whether it has any.
func (p *picture) ruleMarkup(r automata.Rule) (dot.Markup, bool) {
	text := labelMarkup(p.a.Labels()[r.Label])
	positions := p.steps[ruleKey(r)]
	if len(positions) == 0 {
		return text, false
	}
	return text + stepsMarkup(positions), true
}

// stepsMarkup lists the positions of an input that use a transition, counting from 1.
func stepsMarkup(positions []int) dot.Markup {
	steps := each(positions, func(position int) string { return strconv.Itoa(position + 1) })
	if len(steps) > mostSteps {
		steps[mostSteps] = "…"
	}
	list := dot.Escape("(" + strings.Join(steps, ", ") + ")")
	return "&nbsp;" + dot.Sized(smallFont, dot.Colored(runColor, list))
}

func stateID(q int) dot.ID { return dot.Numbered("q", q) }

func (p *picture) states() {
	final := asSet(p.a.States(), finalStates(p.a))
	visited := asSet(p.a.States(), p.run)
	for q := range p.a.States() {
		name := quoteIfNeeded(p.a.StateName(q))
		attrs := []dot.Attr{dot.HTML("label", markup(name, mostName))}
		if utf8.RuneCountInString(name) > mostInCircle {
			attrs = append(attrs, dot.Set("shape", "ellipse"))
		}
		if final[q] {
			attrs = append(attrs, dot.Set("peripheries", "2"))
		}
		p.w.Node(stateID(q), markNode(visited[q], attrs...)...)
	}
}

func (p *picture) transitions() {
	for _, q := range p.a.Table().Start {
		start := dot.Numbered("start", q)
		p.w.Node(start, dot.Set("shape", "point"), dot.Set("style", "invis"))
		p.w.Edge(start, stateID(q), markEdge(p.run != nil && p.run[0] == q)...)
	}
	for q := range p.a.States() {
		for parallel := range parallelRules(p.a, q) {
			p.edge(parallel)
		}
	}
}

// edge draws parallel transitions as one. Of very many, it names the first, and
// those of the run.
func (p *picture) edge(rules []automata.Rule) {
	var letters []dot.Markup
	marked := false
	for i, r := range rules {
		text, onRun := p.ruleMarkup(r)
		marked = marked || onRun
		if i < mostLetters || onRun {
			letters = append(letters, text)
		}
	}
	if left := len(rules) - len(letters); left > 0 {
		letters = append(letters, dot.Escape(fmt.Sprintf("and %d more", left)))
	}
	var rows []dot.Markup
	for row := range slices.Chunk(letters, lettersARow) {
		rows = append(rows, dot.Join(row, ", "))
	}
	label := dot.HTML("label", dot.Join(rows, ","+dot.Break))
	p.w.Edge(stateID(rules[0].From), stateID(rules[0].To[0]), markEdge(marked, label)...)
}

// treeRules draws each rule as a hyperedge, from the leaves to the root.
func (p *picture) treeRules() {
	for i, r := range p.a.Table().Rules {
		box := dot.Numbered("rule", i)
		text, marked := p.ruleMarkup(r)
		p.w.Node(box, markNode(marked, dot.HTML("label", text), dot.Set("shape", "box"), dot.Set("style", "rounded,filled"),
			dot.Set("width", "0"), dot.Set("height", "0"), dot.Set("margin", "0.1,0.05"))...)
		for child, q := range r.To {
			attrs := []dot.Attr{dot.Set("arrowhead", "onormal"), dot.Set("style", "dashed")}
			if len(r.To) > 1 {
				attrs = append(attrs, dot.Text("label", strconv.Itoa(child+1)), dot.Set("fontsize", strconv.Itoa(smallFont)))
			}
			p.w.Edge(stateID(q), box, markEdge(marked, attrs...)...)
		}
		p.w.Edge(box, stateID(r.From), markEdge(marked, dot.Set("weight", "2"))...)
	}
}
