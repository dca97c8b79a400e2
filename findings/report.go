package findings

import (
	"cmp"
	"context"
	_ "embed" // for the page's parts
	"errors"
	"fmt"
	"html/template"
	"io"
	"regexp"
	"slices"
	"strings"

	"github.com/barsat/barsat/automata/ra"
	"github.com/barsat/barsat/internal/text/graphviz"
	"github.com/barsat/barsat/internal/text/message"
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

// A Report is a model and what was found out about it.
type Report struct {
	Title  string
	Model  *ra.Automaton
	Suites []Suite // their traces are marked in the picture as far as the model follows them

	// Picture says what the picture leaves out. It keeps all that the findings' traces take.
	Picture ra.DrawOptions
	// MaxLayout bounds the LayoutSize of a picture that is given to Graphviz; by default, 7,000.
	MaxLayout int
}

// WriteHTML writes the report as one page that loads nothing from elsewhere. The picture
// needs Graphviz's dot on PATH. If there is none, or the picture is too large, the page has
// all the rest and says so, and so does a warning.
func (r Report) WriteHTML(ctx context.Context, w io.Writer) ([]nf.Warning, error) {
	if r.Model == nil {
		return nil, errors.New("the report has no model")
	}
	p := newPage(r)
	for _, s := range r.Suites {
		if err := p.addSuite(ctx, s); err != nil {
			return nil, err
		}
	}
	if err := p.draw(ctx, r.Picture, cmp.Or(r.MaxLayout, graphviz.DefaultMaxLayout)); err != nil {
		return nil, err
	}
	var warnings []nf.Warning
	if p.NoPicture != "" {
		warnings = append(warnings, nf.Warning{Cause: "the report has no picture: " + p.NoPicture})
	}
	t, err := template.New("report").Funcs(template.FuncMap{"count": message.Count, "pieces": pieces}).Parse(pageTemplate)
	if err != nil {
		return nil, err
	}
	return warnings, t.Execute(w, p)
}

// draw sets the SVG, or else the reason why there is none.
func (p *page) draw(ctx context.Context, o ra.DrawOptions, maxLayout int) error {
	if len(p.Lines) > maxDrawn {
		p.NoPicture = fmt.Sprintf("the model has over %d transitions", maxDrawn)
		return nil
	}
	o.IDs = true
	o.Keep = slices.Concat(o.Keep, p.traced)
	picture, err := p.Model.Picture(ctx, o)
	if err != nil {
		return err
	}
	if picture.LayoutSize > maxLayout {
		p.NoPicture = fmt.Sprintf("its layout needs about %d hidden nodes, and the limit is %d; hide some transitions, or raise the limit", picture.LayoutSize, maxLayout)
		return nil
	}
	var svg strings.Builder
	_, err = graphviz.Render(ctx, &svg, picture.DOT, "svg")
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

// A piece of a name ends after the punctuation at which a line may break.
var piece = regexp.MustCompile(`[^_,(]*[_,(]*`)

// pieces cuts a long name where a line may break.
func pieces(s fmt.Stringer) []string { return piece.FindAllString(s.String(), -1) }
