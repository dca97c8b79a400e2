package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"path/filepath"
	"slices"
	"strings"

	"github.com/spf13/pflag"

	"github.com/barsat/barsat/automata/ra"
	"github.com/barsat/barsat/internal/text/graphviz"
	"github.com/barsat/barsat/nf"
)

// pictureFlags are those that draw and report share.
type pictureFlags struct {
	hide      []string
	hideSinks bool
	maxLayout int
}

func pictureFlagsOf(fs *pflag.FlagSet) *pictureFlags {
	p := &pictureFlags{maxLayout: graphviz.DefaultMaxLayout}
	listFlag(fs, &p.hide, anyText, "hide", "leave out of the picture the transitions that match a `PATTERN` of one step, such as quit or '_ / closed'")
	fs.BoolVar(&p.hideSinks, "hide-sinks", false, "leave out of the picture the locations that no transition leaves, and all that leads to them")
	countFlag(fs, &p.maxLayout, "max-layout", "give Graphviz no picture whose edges need more than `N` hidden nodes")
	return p
}

// options reads the patterns of --hide.
func (p *pictureFlags) options(t *terminal, model *ra.Automaton) (ra.DrawOptions, error) {
	o := ra.DrawOptions{HideSinks: p.hideSinks}
	for _, text := range p.hide {
		pattern, err := ra.ParsePattern(text, model.Definition().Constants...)
		if err != nil {
			return o, inFile(err, "--hide")
		}
		t.warnOfTypos(pattern, "--hide", model)
		o.Hide = append(o.Hide, pattern)
	}
	return o, nil
}

// A pictureFormat is one of Graphviz's names for an output format.
type pictureFormat string

func (p *pictureFormat) UnmarshalText(text []byte) error {
	*p = pictureFormat(strings.ToLower(string(text)))
	if *p == "gv" {
		*p = "dot"
	}
	if !slices.Contains([]pictureFormat{"dot", "svg", "png", "pdf"}, *p) {
		return errors.New("choose one of dot, svg, png, pdf")
	}
	return nil
}

// defaultTo takes the format from a file's name, unless one is chosen.
func (p *pictureFormat) defaultTo(path string) error {
	if *p != "" {
		return nil
	}
	extension := strings.TrimPrefix(filepath.Ext(path), ".")
	if err := p.UnmarshalText([]byte(cmp.Or(extension, "dot"))); err != nil {
		return fmt.Errorf("cannot draw a .%s file; %w", extension, err)
	}
	return nil
}

// namesPicture reports whether a file's name asks for what only Graphviz makes.
func namesPicture(path string) bool {
	var p pictureFormat
	return p.defaultTo(path) == nil && p != "dot"
}

// checkSize refuses a picture that Graphviz would not lay out in good time.
func (p pictureFormat) checkSize(t *terminal, size, maxLayout int) error {
	if p == "dot" {
		return nil
	}
	const advice = "--hide and --hide-sinks, or barsat convert with --trim or --minimize, may shrink the picture, and --to dot gives the text for a quicker layout such as sfdp"
	if size > maxLayout {
		return &nf.LimitError{Resource: "hidden nodes in a layout", Max: maxLayout, Detail: fmt.Sprintf(
			"this picture needs about %d, too many for Graphviz to finish; %s (--max-layout raises it)", size, advice)}
	}
	if size > graphviz.SlowLayout {
		t.warn("Graphviz may take long over a picture of this size; %s", advice)
	}
	return nil
}

// render writes a picture that is given in DOT.
func (p pictureFormat) render(ctx context.Context, t *terminal, w io.Writer, picture string) error {
	if p == "dot" {
		_, err := io.WriteString(w, picture)
		return err
	}
	warnings, err := graphviz.Render(ctx, w, picture, string(p))
	if errors.Is(err, graphviz.ErrMissing) {
		return fmt.Errorf("%w, or get the DOT text with --to dot", err)
	}
	if warnings != "" {
		t.warn("dot says: %s", warnings)
	}
	return err
}
