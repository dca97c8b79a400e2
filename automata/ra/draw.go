package ra

import (
	"bufio"
	"context"
	"errors"
	"io"
	"slices"
	"strconv"

	"github.com/barsat/barsat/automata/internal/picture"
	"github.com/barsat/barsat/internal/text/dot"
	"github.com/barsat/barsat/nf"
)

// Draw writes a picture of a in DOT, for Graphviz to lay out. A location
// is a box with its registers and the lines that stay in it, and parallel lines
// share an edge. Where the order of lines matters, they are numbered, or the last
// says "else". Unless trace is nil, the lines that a takes on it are marked with
// the number of each step.
func (a *Automaton) Draw(ctx context.Context, w io.Writer, trace Trace) error {
	if err := a.checkNil(ctx); err != nil {
		return err
	}
	if w == nil {
		return errors.New("the writer is nil")
	}
	p := &drawing{a: a, def: a.Definition(), steps: map[int]picture.Steps{}, visited: map[int]bool{}, start: -1}
	if err := p.rankLines(ctx); err != nil {
		return err
	}
	if trace != nil {
		if err := p.follow(ctx, trace); err != nil {
			return err
		}
	}
	out := bufio.NewWriter(w)
	p.draw(out)
	return out.Flush()
}

const (
	quietColor = "#666666"
	boxFill    = "#f3f5f7"
	rowFont    = 11 // points
	rowWidth   = 44 // characters of merged inputs
	// orderStates bounds the search for the lines whose order matters. Past it, all are ranked.
	orderStates = 20_000
)

type drawing struct {
	a     *Automaton
	def   Definition
	ranks []string // for each line, its number or "else", if that matters

	caption dot.Markup
	start   int                   // the initial configuration of the run, or -1
	steps   map[int]picture.Steps // by line
	visited map[int]bool
}

func (p *drawing) rankLines(ctx context.Context) error {
	overridden, err := p.a.overridden(ctx, orderStates)
	if _, overLimit := errors.AsType[*nf.LimitError](err); overLimit {
		overridden = slices.Repeat([]bool{true}, len(p.def.Lines))
	} else if err != nil {
		return err
	}
	p.ranks = make([]string, len(p.def.Lines))
	for first, l := range p.def.Lines {
		if p.ranks[first] != "" {
			continue
		}
		group := p.a.linesOf(l.From, l.Input)
		last := len(group) - 1
		if group[0] != first || last == 0 {
			continue
		}
		numbered := slices.ContainsFunc(group[1:last], func(line int) bool { return overridden[line] })
		for i, line := range group {
			if i == last && overridden[line] {
				p.ranks[line] = "else"
			} else if numbered {
				p.ranks[line] = strconv.Itoa(i+1) + "."
			}
		}
	}
	return nil
}

func (p *drawing) follow(ctx context.Context, trace Trace) error {
	run, err := p.a.Run(ctx, trace, 0)
	if err != nil {
		return err
	}
	p.start = run.start
	p.visited[p.def.Initial[run.start].Location] = true
	for step, line := range run.Lines {
		p.visited[p.def.Lines[line].To.Location] = true
		p.steps[line] = p.steps[line].With(step)
	}
	p.caption = "run on " + dot.Colored(picture.RunColor, picture.Text(trace[:len(run.Lines)].String(), picture.MostCaption))
	if len(run.Lines) < len(trace) {
		p.caption += ", which stops before " + picture.Text(trace[len(run.Lines)].String(), picture.MostCaption)
	}
	return nil
}

func (p *drawing) draw(out *bufio.Writer) {
	w := picture.Start(out)
	w.Graph(dot.Set("rankdir", "TB"), dot.Set("ranksep", "0.3"))
	w.NodeDefaults(dot.Set("shape", "box"), dot.Set("style", "rounded,filled"), dot.Set("fillcolor", boxFill), dot.Set("margin", "0.1,0.05"), dot.Set("width", "0"), dot.Set("height", "0"))
	w.EdgeDefaults(dot.Set("fontsize", strconv.Itoa(rowFont)), dot.Set("color", quietColor))
	if p.caption != "" {
		w.Graph(dot.HTML("label", dot.Break+p.caption))
	}

	for i, start := range p.def.Initial {
		picture.StartArrow(w, i, start.Location, picture.MarkEdge(i == p.start, p.initialValues(start)...)...)
	}
	parallel, order := p.parallelLines()
	for q := range p.def.Locations {
		p.location(w, q, parallel[ends{q, q}])
	}
	for i, f := range p.fans(parallel, order) {
		f.draw(w, i)
	}
	w.End()
}

type ends struct{ from, to int }

// parallelLines returns the lines between each two locations, grouped by input,
// and the pairs in the order in which they occur.
func (p *drawing) parallelLines() (parallel map[ends][]int, order []ends) {
	parallel = map[ends][]int{}
	for line, l := range p.def.Lines {
		e := ends{l.From, l.To.Location}
		if parallel[e] == nil {
			order = append(order, e)
		}
		parallel[e] = append(parallel[e], line)
	}
	for _, lines := range parallel {
		slices.SortStableFunc(lines, func(i, j int) int { return p.def.Lines[i].Input - p.def.Lines[j].Input })
	}
	return parallel, order
}

// A fan is the edges that have one label and one target. Protocols have many such,
// and a picture shows their label once.
type fan struct {
	label   dot.Markup
	to      int
	onRun   bool
	sources []int
}

func (p *drawing) fans(parallel map[ends][]int, order []ends) []*fan {
	type key struct {
		label dot.Markup
		to    int
	}
	var fans []*fan
	known := map[key]*fan{}
	for _, e := range order {
		if e.from == e.to {
			continue
		}
		rows, onRun := p.rows(parallel[e])
		k := key{leftAligned(rows), e.to}
		if known[k] == nil {
			known[k] = &fan{label: k.label, to: e.to, onRun: onRun}
			fans = append(fans, known[k])
		}
		known[k].sources = append(known[k].sources, e.from)
	}
	return fans
}

// draw writes one edge, or several that meet at their label.
func (f *fan) draw(w *dot.Writer, number int) {
	label, to := dot.Numbered("label", number), picture.State(f.to)
	if f.to == Nowhere {
		to = dot.Numbered("unknown", number)
		w.Node(to, dot.Text("label", "…"), dot.Set("style", "rounded,dashed"))
	}
	if len(f.sources) == 1 {
		w.Edge(picture.State(f.sources[0]), to, picture.MarkEdge(f.onRun, dot.HTML("label", f.label))...)
		return
	}
	w.Node(label, dot.HTML("label", f.label), dot.Set("style", "dotted"), dot.Set("color", quietColor),
		dot.Set("margin", "0.04"), dot.Set("fontsize", strconv.Itoa(rowFont)))
	for _, from := range f.sources {
		w.Edge(picture.State(from), label, picture.MarkEdge(f.onRun, dot.Set("arrowhead", "none"))...)
	}
	w.Edge(label, to, picture.MarkEdge(f.onRun, dot.Set("weight", strconv.Itoa(len(f.sources))))...)
}

func (p *drawing) initialValues(start Target) []dot.Attr {
	if len(start.Terms) == 0 {
		return nil
	}
	return []dot.Attr{dot.HTML("label", " → "+drawValues(p.a.spellInitial(start).args, nil))}
}

// location draws a box with the lines that stay in it, which as loops would crowd the edges.
func (p *drawing) location(w *dot.Writer, q int, loops []int) {
	label := dot.Bold(picture.Text(spell(p.def.Locations[q].Name), picture.MostName))
	if registers := p.a.spellLocation(q).args; len(registers) > 0 {
		label += "&nbsp;" + dot.Colored(picture.BinderColor, drawValues(registers, nil))
	}
	if rows, _ := p.rows(loops); len(rows) > 0 {
		label = leftAligned(append([]dot.Markup{label}, each(rows, func(row dot.Markup) dot.Markup { return dot.Sized(rowFont, row) })...))
	}
	attrs := []dot.Attr{dot.HTML("label", label)}
	if p.def.Locations[q].Final {
		attrs = append(attrs, dot.Set("peripheries", "2"))
	}
	w.Node(picture.State(q), picture.MarkNode(p.visited[q], attrs...)...)
}

// leftAligned sets rows under each other. A table leaves room between them, as line breaks do not.
func leftAligned(rows []dot.Markup) dot.Markup {
	const startOfRow, endOfRow = `<tr><td align="left">`, "</td></tr>"
	return `<table border="0" cellspacing="0" cellpadding="2">` + startOfRow + dot.Join(rows, endOfRow+startOfRow) + endOfRow + "</table>"
}
