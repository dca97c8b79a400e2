package findings

import (
	"context"
	"crypto/sha256"
	"encoding/base64"
	"html/template"
	"slices"
	"strings"

	"github.com/barsat/barsat/automata/ra"
)

// What a page shows of a large model and of a long trace. A browser lays out so many rows in about a second.
const (
	maxTransitions = 10_000
	maxSteps       = 100
)

// maxDrawn is far more transitions than Graphviz can lay out. It spares the work of finding that out.
const maxDrawn = 100_000

// A page is what the template reads.
type page struct {
	Title string
	Model *ra.Automaton
	ra.Definition
	IsMachine, HasGuards, HasCounts, HasRegisters, HasGaps bool

	Suites      []pageSuite
	traced      []int // the transitions that the findings' traces take
	Transitions []pageTransition
	Unlisted    int // how many transitions the table leaves out
	SVG         template.HTML
	NoPicture   string // why there is no SVG

	Style      template.CSS
	Script     template.JS
	ScriptHash string
}

type pageSuite struct {
	Suite
	Totals  []pageTotal
	Entries []pageFinding
}

type pageTotal struct {
	Verdict Verdict
	Count   int
}

type pageFinding struct {
	Finding
	Excerpt bool
	Steps   []pageStep
	Omitted int   // how many steps come before Steps
	Lines   []int // the transitions that the omitted steps take
	Ends    []int // the locations where the model parts from the trace
}

type pageStep struct {
	Number int
	ra.Step
	Line     int // its transition, or -1 if the model does not take the step
	From, To int // locations
	ToName   string
	Last     bool
}

type pageTransition struct {
	ra.LineText
	Location, Taken int
	First           bool // it is the first of its location
}

func newPage(r Report) *page {
	script := strings.ReplaceAll(pageScript, "\r\n", "\n") // a browser hashes it with these line ends
	hash := sha256.Sum256([]byte(script))
	p := &page{
		Title: r.Title, Model: r.Model, Definition: r.Model.Definition(), IsMachine: r.Model.Kind() == ra.Machine,
		Style: template.CSS(pageStyle), Script: template.JS(script), ScriptHash: base64.StdEncoding.EncodeToString(hash[:]),
	}
	p.HasRegisters = slices.ContainsFunc(p.Locations, func(q ra.Location) bool { return len(q.Registers) > 0 })
	p.HasGaps = slices.ContainsFunc(p.Lines, func(l ra.Line) bool { return l.To.Location == ra.Nowhere })
	for line, text := range r.Model.LineTexts() {
		if line == maxTransitions {
			p.Unlisted = len(p.Lines) - line
			break
		}
		l := p.Lines[line]
		p.Transitions = append(p.Transitions, pageTransition{text, l.From, l.Taken, line == 0 || p.Lines[line-1].From != l.From})
		p.HasGuards = p.HasGuards || text.Guard != ""
		p.HasCounts = p.HasCounts || l.Taken > 0
	}
	return p
}

func (p *page) addSuite(ctx context.Context, s Suite) error {
	suite := pageSuite{Suite: s}
	for _, v := range []Verdict{Failed, Unknown, Partial, Passed, Skipped} {
		if n := s.count(v); n > 0 {
			suite.Totals = append(suite.Totals, pageTotal{v, n})
		}
	}
	for _, f := range s.Findings {
		shown, err := p.follow(ctx, f)
		if err != nil {
			return err
		}
		suite.Entries = append(suite.Entries, shown)
	}
	p.Suites = append(p.Suites, suite)
	return nil
}

// follow finds the transitions that the trace of a finding takes.
func (p *page) follow(ctx context.Context, f Finding) (pageFinding, error) {
	shown := pageFinding{Finding: f, Excerpt: f.excerpt, Omitted: max(0, len(f.Trace)-maxSteps)}
	var run ra.Run
	if !f.excerpt {
		var err error
		if run, err = p.Model.Run(ctx, f.Trace, 0); err != nil {
			return shown, err
		}
	}
	p.traced = append(p.traced, run.Lines...)
	at := p.Initial[0].Location
	for i, step := range f.Trace {
		s := pageStep{Number: i + 1, Step: step, Line: -1, Last: i == len(f.Trace)-1}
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
	if !f.excerpt && len(run.Lines) < len(f.Trace) {
		shown.Ends = []int{at}
	}
	if f.fault != nil {
		for _, name := range f.fault.Locations {
			shown.Ends = append(shown.Ends, slices.IndexFunc(p.Locations, func(q ra.Location) bool { return q.Name == name }))
		}
	}
	return shown, nil
}

func (p *page) locationName(q int) string {
	if q == ra.Nowhere {
		return "…"
	}
	return p.Locations[q].Name
}
