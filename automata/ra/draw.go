package ra

import (
	"context"
	"errors"
	"io"
	"slices"
	"strconv"
	"strings"

	"github.com/barsat/barsat/automata"
	"github.com/barsat/barsat/automata/internal/picture"
	"github.com/barsat/barsat/internal/limits/quota"
	"github.com/barsat/barsat/internal/text/dot"
)

// DrawOptions say what a picture marks and leaves out.
type DrawOptions struct {
	// Trace, unless it is nil, has its transitions marked with the number of each step.
	Trace Trace
	// Hide has patterns of one step. A transition is left out if every step that takes it
	// matches one, and so is a location that then has no edge.
	Hide []*Pattern
	// HideSinks leaves out the locations that no transition leaves, unless they are initial
	// or final, and the transitions that lead to them.
	HideSinks bool
	// Keep lists transitions that are never left out, by their indexes in Definition.Lines.
	// Those that Trace takes are kept too.
	Keep []int
	// IDs lets a script find the parts of the picture in SVG. Location 3 gets the id
	// location-3, and an arrow or a row for transitions 4 and 7 an id that ends in lines-4-7.
	IDs bool
}

// Draw writes the DOT of a [Automaton.Picture] with a trace, which may be nil.
func (a *Automaton) Draw(ctx context.Context, w io.Writer, trace Trace) error {
	if w == nil {
		return errors.New("the writer is nil")
	}
	p, err := a.Picture(ctx, DrawOptions{Trace: trace})
	if err == nil {
		_, err = io.WriteString(w, p.DOT)
	}
	return err
}

// Picture draws a. A location is a box with its registers and the transitions that stay in it,
// and parallel transitions share an edge. Where the order of transitions matters, they are numbered,
// or the last says "else". A caption says what is hidden, and whether a is unfinished.
//
// A pattern that cannot be used gives an [*nf.SyntaxError].
func (a *Automaton) Picture(ctx context.Context, o DrawOptions) (automata.Picture, error) {
	if err := a.checkNil(ctx); err != nil {
		return automata.Picture{}, err
	}
	p := &drawing{a: a, def: a.Definition(), withIDs: o.IDs, steps: map[int]picture.Steps{}, visited: map[int]bool{}, start: -1}
	if err := p.rankLines(ctx); err != nil {
		return automata.Picture{}, err
	}
	if err := p.follow(ctx, o.Trace); err != nil {
		return automata.Picture{}, err
	}
	if err := p.hide(ctx, o); err != nil { // it keeps what follow has marked
		return automata.Picture{}, err
	}
	if a.def.Unfinished {
		p.caption = append(p.caption, picture.Unfinished)
	}
	return p.draw(), nil
}

const (
	quietColor = "#666666"
	boxFill    = "#f3f5f7"
	rowFont    = 11 // points
	rowWidth   = 44 // characters of merged inputs
)

// These limits keep the search for the transitions whose order matters under a second.
// Past them, the order of all transitions is shown.
const (
	orderStates = 20_000
	orderSteps  = 20_000_000
)

type drawing struct {
	a     *Automaton
	def   Definition
	ranks []string // for each transition, its number or "else", if that matters

	kept                         map[int]bool // transitions that are never hidden
	hiddenLines, hiddenLocations []bool
	caption                      []dot.Markup
	withIDs                      bool
	parts                        int // how many have an id

	start   int                   // the initial configuration of the run, or -1
	steps   map[int]picture.Steps // by transition
	visited map[int]bool
}

func (p *drawing) rankLines(ctx context.Context) error {
	meter := quota.New(ctx, orderStates)
	meter.Allow(orderSteps)
	overridden, err := p.a.overridden(meter)
	if quota.IsLimit(err) || errors.Is(err, quota.ErrEffort) {
		overridden = slices.Repeat([]bool{true}, len(p.def.Lines))
	} else if err != nil {
		return err
	}
	p.ranks = make([]string, len(p.def.Lines))
	for group := range p.a.groups() {
		last := len(group) - 1
		if last == 0 {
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
	if trace == nil {
		return nil
	}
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
	caption := "run on " + dot.Colored(picture.RunColor, picture.Text(trace[:len(run.Lines)].String(), picture.MostCaption))
	if len(run.Lines) < len(trace) {
		caption += ", which stops before " + picture.Text(trace[len(run.Lines)].String(), picture.MostCaption)
	}
	p.caption = append(p.caption, caption)
	return nil
}

func (p *drawing) draw() automata.Picture {
	w := picture.Start()
	w.Graph(dot.Set("rankdir", "TB"), dot.Set("ranksep", "0.3"))
	w.NodeDefaults(dot.Set("shape", "box"), dot.Set("style", "rounded,filled"), dot.Set("fillcolor", boxFill), dot.Set("margin", "0.1,0.05"), dot.Set("width", "0"), dot.Set("height", "0"))
	w.EdgeDefaults(dot.Set("fontsize", strconv.Itoa(rowFont)), dot.Set("color", quietColor))
	w.Caption(p.caption)

	for i, start := range p.def.Initial {
		w.StartArrow(i, start.Location, picture.MarkEdge(i == p.start, p.initialValues(start)...)...)
	}
	parallel, order := p.parallelLines()
	for q := range p.def.Locations {
		if !p.hiddenLocations[q] {
			p.location(w, q, parallel[ends{q, q}])
		}
	}
	traffic := p.traffic(parallel, order)
	for i, f := range p.fans(parallel, order) {
		p.fan(w, f, i, parallel, traffic)
	}
	return w.Finish()
}

type ends struct{ from, to int }

// parallelLines returns the shown transitions between each two locations, grouped by input,
// and the pairs in the order in which they occur.
func (p *drawing) parallelLines() (parallel map[ends][]int, order []ends) {
	parallel = map[ends][]int{}
	for line, l := range p.def.Lines {
		if p.hiddenLines[line] {
			continue
		}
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
	rows  []row
	onRun bool
	edges []ends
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
		k := key{dot.Join(each(rows, func(r row) dot.Markup { return r.text }), dot.Break), e.to}
		f := known[k]
		if f == nil {
			f = &fan{rows: rows, onRun: onRun}
			known[k] = f
			fans = append(fans, f)
		} else {
			for i, r := range rows {
				f.rows[i].lines = append(f.rows[i].lines, r.lines...)
			}
		}
		f.edges = append(f.edges, e)
	}
	return fans
}

// fan draws one edge, or several that meet at their label.
func (p *drawing) fan(w *picture.Canvas, f *fan, number int, parallel map[ends][]int, t traffic) {
	arrow := func(from, to dot.ID, edges []ends, attrs ...dot.Attr) {
		attrs = append(attrs, t.attrs(edges...)...)
		if p.withIDs {
			lines := slices.Concat(each(edges, func(e ends) []int { return parallel[e] })...)
			attrs = append(attrs, dot.Set("id", p.newID(lines)))
		}
		w.Edge(from, to, picture.MarkEdge(f.onRun, attrs...)...)
	}
	label, to := dot.HTML("label", p.leftAligned(f.rows)), picture.State(f.edges[0].to)
	if f.edges[0].to == Nowhere {
		to = dot.Numbered("unknown", number)
		w.Node(to, dot.Text("label", "…"), dot.Set("style", "rounded,dashed"))
	}
	if len(f.edges) == 1 {
		arrow(picture.State(f.edges[0].from), to, f.edges, label)
		return
	}
	junction := dot.Numbered("label", number)
	w.Node(junction, label, dot.Set("style", "dotted"), dot.Set("color", quietColor), dot.Set("margin", "0.04"), dot.Set("fontsize", strconv.Itoa(rowFont)))
	for _, e := range f.edges {
		arrow(picture.State(e.from), junction, []ends{e}, dot.Set("arrowhead", "none"))
	}
	arrow(junction, to, f.edges, dot.Set("weight", strconv.Itoa(len(f.edges))))
}

// newID returns the id of a part that stands for some transitions.
func (p *drawing) newID(lines []int) string {
	p.parts++
	return "part" + strconv.Itoa(p.parts) + "-lines-" + strings.Join(each(lines, strconv.Itoa), "-")
}

func (p *drawing) initialValues(start Target) []dot.Attr {
	if len(start.Terms) == 0 {
		return nil
	}
	return []dot.Attr{dot.HTML("label", " → "+drawValues(p.a.spellInitial(start).args, nil))}
}

// location draws a box with the transitions that stay in it, which as loops would crowd the edges.
func (p *drawing) location(w *picture.Canvas, q int, loops []int) {
	label := dot.Bold(picture.Text(spell(p.def.Locations[q].Name), picture.MostName))
	if registers := p.a.spellLocation(q).args; len(registers) > 0 {
		label += "&nbsp;" + dot.Colored(picture.BinderColor, drawValues(registers, nil))
	}
	if rows, _ := p.rows(loops); len(rows) > 0 {
		for i := range rows {
			rows[i].text = dot.Sized(rowFont, rows[i].text)
		}
		label = p.leftAligned(append([]row{{text: label}}, rows...))
	}
	attrs := []dot.Attr{dot.HTML("label", label)}
	if p.withIDs {
		attrs = append(attrs, dot.Set("id", "location-"+strconv.Itoa(q)))
	}
	if p.def.Locations[q].Final {
		attrs = append(attrs, dot.Set("peripheries", "2"))
	}
	w.Node(picture.State(q), picture.MarkNode(p.visited[q], attrs...)...)
}

// leftAligned sets rows under each other. A table leaves room between them, as line breaks do not.
func (p *drawing) leftAligned(rows []row) dot.Markup {
	cells := each(rows, func(r row) dot.Markup {
		var id dot.Markup
		if p.withIDs && len(r.lines) > 0 {
			// Graphviz writes the id only of a cell that is a link.
			id = ` href="#" id="` + dot.Escape(p.newID(r.lines)) + `"`
		}
		return `<tr><td align="left"` + id + ">" + r.text + "</td></tr>"
	})
	return `<table border="0" cellspacing="0" cellpadding="2">` + dot.Join(cells, "") + "</table>"
}
