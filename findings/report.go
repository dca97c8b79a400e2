package findings

import (
	"cmp"
	"context"
	"crypto/sha256"
	_ "embed" // for the page's parts
	"encoding/base64"
	"fmt"
	"html/template"
	"io"
	"slices"
	"strings"

	"github.com/barsat/barsat/automata"
	"github.com/barsat/barsat/automata/ra"
	"github.com/barsat/barsat/internal/text/graphviz"
	"github.com/barsat/barsat/nf"
)

var (
	//go:embed report.html
	pageTemplate string
	//go:embed report.css
	pageStyle string
	//go:embed report.js
	pageScript string
)

// What a page shows of a large model and of a long trace. A browser lays out so many rows in about a second.
const (
	maxTransitions = 10_000
	maxSteps       = 100
)

// A Report is a model and what was found out about it.
type Report struct {
	Title  string
	Model  *ra.Automaton
	Suites []Suite // their traces are marked in the picture as far as the model follows them

	// Picture says what the picture leaves out.
	Picture ra.DrawOptions
	// MaxLayout bounds the LayoutSize of a picture that is given to Graphviz; by default, 7,000.
	MaxLayout int
}

// WriteHTML writes the report as one page that loads nothing from elsewhere. The picture
// needs Graphviz's dot on PATH. If there is none, or the picture is too large, the page has
// all the rest and says so, and so does a warning.
func (r Report) WriteHTML(ctx context.Context, w io.Writer) ([]nf.Warning, error) {
	r.Picture.IDs = true
	picture, err := r.Model.Picture(ctx, r.Picture)
	if err != nil {
		return nil, err
	}
	p := newPage(r)
	for _, s := range r.Suites {
		if err := p.addSuite(ctx, s); err != nil {
			return nil, err
		}
	}
	if err := p.layOut(ctx, picture, cmp.Or(r.MaxLayout, graphviz.DefaultMaxLayout)); err != nil {
		return nil, err
	}
	var warnings []nf.Warning
	if p.NoPicture != "" {
		warnings = append(warnings, nf.Warning{Cause: "the report has no picture: " + p.NoPicture})
	}
	t, err := template.New("report").Funcs(template.FuncMap{"count": count}).Parse(pageTemplate)
	if err != nil {
		return nil, err
	}
	return warnings, t.Execute(w, p)
}

// A page is what the template reads.
type page struct {
	Title string
	Model *ra.Automaton
	ra.Definition
	IsMachine, HasGuards, HasCounts, HasRegisters, Ends bool

	Suites      []pageSuite
	Transitions []pageTransition
	Unlisted    int // transitions
	SVG         template.HTML
	NoPicture   string // the reason

	Style      template.CSS
	Script     template.JS
	ScriptHash string
}

type pageSuite struct {
	Name     string
	Totals   []pageTotal
	Findings []pageFinding
}

type pageTotal struct {
	Verdict Verdict
	Count   int
}

type pageFinding struct {
	Finding
	Steps   []pageStep
	Omitted int   // steps before those
	Lines   []int // that the omitted steps take
	Ends    []int // the locations where the model parts from the trace
}

type pageStep struct {
	Number int
	ra.Step
	Line     int // or -1, if the model does not take it
	From, To int // locations
	ToName   string
}

type pageTransition struct {
	ra.LineText
	Taken int
	First bool // of its location
}

func newPage(r Report) *page {
	script := strings.ReplaceAll(pageScript, "\r\n", "\n") // a browser hashes it with these line ends
	hash := sha256.Sum256([]byte(script))
	p := &page{
		Title: r.Title, Model: r.Model, Definition: r.Model.Definition(), IsMachine: r.Model.Kind() == ra.Machine,
		Style: template.CSS(pageStyle), Script: template.JS(script), ScriptHash: base64.StdEncoding.EncodeToString(hash[:]),
	}
	p.HasRegisters = slices.ContainsFunc(p.Locations, func(q ra.Location) bool { return len(q.Registers) > 0 })
	p.Ends = slices.ContainsFunc(p.Lines, func(l ra.Line) bool { return l.To.Location == ra.Nowhere })
	for line, text := range r.Model.LineTexts() {
		if line == maxTransitions {
			p.Unlisted = len(p.Lines) - line
			break
		}
		l := p.Lines[line]
		p.Transitions = append(p.Transitions, pageTransition{text, l.Taken, line == 0 || p.Lines[line-1].From != l.From})
		p.HasGuards = p.HasGuards || text.Guard != ""
		p.HasCounts = p.HasCounts || l.Taken > 0
	}
	return p
}

func (p *page) addSuite(ctx context.Context, s Suite) error {
	suite := pageSuite{Name: s.Name}
	for _, v := range []Verdict{Failed, Unknown, Partial, Passed, Skipped} {
		if n := s.Count(v); n > 0 {
			suite.Totals = append(suite.Totals, pageTotal{v, n})
		}
	}
	for _, f := range s.Findings {
		shown, err := p.follow(ctx, f)
		if err != nil {
			return err
		}
		suite.Findings = append(suite.Findings, shown)
	}
	p.Suites = append(p.Suites, suite)
	return nil
}

// follow finds the transitions that the trace of a finding takes.
func (p *page) follow(ctx context.Context, f Finding) (pageFinding, error) {
	shown := pageFinding{Finding: f, Omitted: max(0, len(f.Trace)-maxSteps)}
	var run ra.Run
	if !f.Midway {
		var err error
		if run, err = p.Model.Run(ctx, f.Trace, 0); err != nil {
			return shown, err
		}
	}
	at := p.Initial[0].Location
	for i, step := range f.Trace {
		s := pageStep{Number: i + 1, Step: step, Line: -1}
		if i < len(run.Lines) {
			s.Line = run.Lines[i]
			s.From = p.Lines[s.Line].From
			at = p.Lines[s.Line].To.Location
			s.To = at
			s.ToName = p.locationName(at)
		}
		if i >= shown.Omitted {
			shown.Steps = append(shown.Steps, s)
		} else if s.Line >= 0 {
			shown.Lines = append(shown.Lines, s.Line)
		}
	}
	slices.Sort(shown.Lines)
	shown.Lines = slices.Compact(shown.Lines)
	if !f.Midway && len(run.Lines) < len(f.Trace) {
		shown.Ends = []int{at}
	}
	for _, name := range f.Locations {
		shown.Ends = append(shown.Ends, slices.IndexFunc(p.Locations, func(q ra.Location) bool { return q.Name == name }))
	}
	return shown, nil
}

func (p *page) locationName(q int) string {
	if q == ra.Nowhere {
		return "…"
	}
	return p.Locations[q].Name
}

// layOut sets the SVG, or else the reason why there is none.
func (p *page) layOut(ctx context.Context, picture automata.Picture, maxLayout int) error {
	if picture.LayoutSize > maxLayout {
		p.NoPicture = fmt.Sprintf("its layout needs about %d hidden nodes, and the limit is %d; hide some transitions, or raise the limit", picture.LayoutSize, maxLayout)
		return nil
	}
	var svg strings.Builder
	_, err := graphviz.Render(ctx, &svg, picture.DOT, "svg")
	start := strings.Index(svg.String(), "<svg")
	switch {
	case ctx.Err() != nil:
		return ctx.Err()
	case err != nil:
		p.NoPicture = err.Error()
	case start < 0:
		p.NoPicture = "dot wrote no SVG"
	default:
		p.SVG = template.HTML(svg.String()[start:]) // Graphviz escapes its text
	}
	return nil
}

func count(n int, noun string) string {
	if n != 1 {
		noun += "s"
	}
	return fmt.Sprint(n, " ", noun)
}
