package format

import (
	"errors"
	"fmt"
	"io"
	"slices"
	"strconv"
	"unicode/utf8"

	"github.com/barsat/barsat/automata"
	"github.com/barsat/barsat/automata/internal/picture"
	"github.com/barsat/barsat/internal/text/dot"
	"github.com/barsat/barsat/internal/text/lex"
	"github.com/barsat/barsat/nf"
)

// Draw writes a picture of a in DOT, for Graphviz to lay out. Parallel edges are
// merged, binders are set apart, and each tree rule is a box between its children
// and its state. Unless run is nil, it must be an accepting run of a on x, read
// literally; it is marked, with the number of each step.
//
// A picture is for people. For DOT that reads back, use [Write].
func Draw(w io.Writer, a *automata.Automaton, x nf.Input, run []int) error {
	if w == nil {
		return errNoWriter
	}
	p, err := Picture(File{Automaton: a}, x, run)
	if err == nil {
		_, err = io.WriteString(w, p.DOT)
	}
	return err
}

// Picture is [Draw] for the bar automaton of a file. A caption says if learning was cut short.
func Picture(f File, x nf.Input, run []int) (automata.Picture, error) {
	switch {
	case f.Automaton == nil:
		return automata.Picture{}, errNoAutomaton
	case run != nil && !f.Automaton.IsRun(x, run):
		return automata.Picture{}, errors.New("the run to draw is not an accepting run of the automaton")
	}
	return drawPicture(f, x, run), nil
}

const (
	mostInCircle = 6 // characters of a state's name
	lettersARow  = 6
)

type barPicture struct {
	w     *picture.Canvas
	a     *automata.Automaton
	run   []int
	steps map[string]picture.Steps // for each rule of the run, the first positions of the input that use it
}

func drawPicture(f File, x nf.Input, run []int) automata.Picture {
	a := f.Automaton
	p := &barPicture{w: picture.Start(), a: a, run: run}
	p.w.Graph(dot.Set(dotKind, kindNames[a.Kind()]))
	var caption []dot.Markup
	if run != nil {
		p.steps = stepsOf(a, x, run)
		caption = append(caption, "run on "+dot.Colored(picture.RunColor, picture.Text(x.String(), picture.MostCaption)))
	}
	if f.Unfinished {
		caption = append(caption, picture.Unfinished)
	}
	p.w.Caption(caption)
	p.states()
	if a.Kind() == nf.Tree {
		p.treeRules()
	} else {
		p.transitions()
	}
	return p.w.Finish()
}

func ruleKey(r automata.Rule) string { return fmt.Sprint(r.From, r.Label, r.To) }

func stepsOf(a *automata.Automaton, x nf.Input, run []int) map[string]picture.Steps {
	label := map[nf.Label]int{}
	for i, l := range a.Labels() {
		label[l] = i
	}
	steps := map[string]picture.Steps{}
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
		steps[key] = steps[key].With(position)
	}
	return steps
}

func labelMarkup(l nf.Label) dot.Markup {
	if !l.Bar {
		return picture.Text(spellLabel(l), picture.MostName)
	}
	text := dot.Colored(picture.BinderColor, dot.Bold(picture.Text(l.Letter.String(), picture.MostName)))
	if l.Symbol != "" {
		text += "." + picture.Text(lex.Spell(l.Symbol, false), picture.MostName)
	}
	return text
}

// ruleMarkup returns a rule's label with its steps, and whether it has any.
func (p *barPicture) ruleMarkup(r automata.Rule) (dot.Markup, bool) {
	text := labelMarkup(p.a.Labels()[r.Label])
	positions := p.steps[ruleKey(r)]
	if len(positions) == 0 {
		return text, false
	}
	return text + positions.Markup(), true
}

func (p *barPicture) states() {
	final := asSet(p.a.States(), finalStates(p.a))
	visited := asSet(p.a.States(), p.run)
	for q := range p.a.States() {
		name := quoteIfNeeded(p.a.StateName(q))
		attrs := []dot.Attr{dot.HTML("label", picture.Text(name, picture.MostName))}
		if utf8.RuneCountInString(name) > mostInCircle {
			attrs = append(attrs, dot.Set("shape", "ellipse"))
		}
		if final[q] {
			attrs = append(attrs, dot.Set("peripheries", "2"))
		}
		p.w.Node(picture.State(q), picture.MarkNode(visited[q], attrs...)...)
	}
}

func (p *barPicture) transitions() {
	for _, q := range p.a.Table().Start {
		p.w.StartArrow(q, q, picture.MarkEdge(p.run != nil && p.run[0] == q)...)
	}
	for q := range p.a.States() {
		for parallel := range parallelRules(p.a, q) {
			p.edge(parallel)
		}
	}
}

// edge draws parallel transitions as one. Of very many, it names the first, and
// those of the run.
func (p *barPicture) edge(rules []automata.Rule) {
	var letters []dot.Markup
	marked := false
	for i, r := range rules {
		text, onRun := p.ruleMarkup(r)
		marked = marked || onRun
		if i < picture.MostParallel || onRun {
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
	p.w.Edge(picture.State(rules[0].From), picture.State(rules[0].To[0]), picture.MarkEdge(marked, label)...)
}

// treeRules draws each rule as a hyperedge, from the leaves to the root.
func (p *barPicture) treeRules() {
	for i, r := range p.a.Table().Rules {
		box := dot.Numbered("rule", i)
		text, marked := p.ruleMarkup(r)
		p.w.Node(box, picture.MarkNode(marked, dot.HTML("label", text), dot.Set("shape", "box"), dot.Set("style", "rounded,filled"),
			dot.Set("width", "0"), dot.Set("height", "0"), dot.Set("margin", "0.1,0.05"))...)
		for child, q := range r.To {
			attrs := []dot.Attr{dot.Set("arrowhead", "onormal"), dot.Set("style", "dashed")}
			if len(r.To) > 1 {
				attrs = append(attrs, dot.Text("label", strconv.Itoa(child+1)), dot.Set("fontsize", strconv.Itoa(picture.SmallFont)))
			}
			p.w.Edge(picture.State(q), box, picture.MarkEdge(marked, attrs...)...)
		}
		p.w.Edge(box, picture.State(r.From), picture.MarkEdge(marked, dot.Set("weight", "2"))...)
	}
}
