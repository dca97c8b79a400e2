package main

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"

	"github.com/spf13/pflag"

	"github.com/barsat/barsat/automata/format"
	"github.com/barsat/barsat/automata/ra"
	"github.com/barsat/barsat/internal/limits/child"
	"github.com/barsat/barsat/internal/text/dot"
	"github.com/barsat/barsat/nf"
	"github.com/barsat/barsat/solver"
)

func drawCommand() command {
	return command{
		name: "draw", arguments: "FILE [INPUT]", least: 1, most: 2,
		summary: "draw an automaton, with the run on an input marked",
		about: `
Draws an automaton as SVG, PNG or PDF, by the extension after -o or by --to. That needs
Graphviz's dot on PATH. With neither flag it prints the picture as DOT, which needs
nothing. Binders are blue. If some renaming of INPUT is accepted, its run is orange,
with the number of each step.

For a register automaton, INPUT is a trace. A box shows a location's registers, and the
lines that stay in it. Registers are blue, and → shows their new values. Where the order
of lines matters, they are numbered, or the last says else.`,
		example: `
barsat draw testdata/paper.bar '|x |y x |z y z' -o paper.svg
barsat draw testdata/logins.ra 'login / token(t); use(t) / ok' -o logins.svg`,
		setup: func(fs *pflag.FlagSet) action {
			var to pictureFormat
			out := outputFlag(fs)
			choiceFlag(fs, &to, "to", "the `FORMAT` to write: dot (default, unless the extension after -o says otherwise), svg, png or pdf", "dot", "svg", "png", "pdf")
			maxLayout := defaultMaxLayout
			countFlag(fs, &maxLayout, "max-layout", "give Graphviz no picture whose edges need more than `N` hidden nodes")
			l := engineFlags(fs)
			in := readingFlags(fs)
			return func(ctx context.Context, t *terminal, args []string) error {
				if err := cmp.Or(l.check(), to.defaultTo(out.path), out.checkNotInput(args[0])); err != nil {
					return err
				}
				f, err := in.model(t, args[0])
				if err != nil {
					return err
				}
				draw := drawBar
				if f.Registers != nil {
					draw = drawRegisters
				}
				var picture bytes.Buffer
				if err := draw(ctx, t, &picture, in, l, f, args[1:]); err != nil {
					return err
				}
				if err := to.checkSize(t, picture.String(), maxLayout); err != nil {
					return err
				}
				return out.write(t, func(w io.Writer) error { return to.render(ctx, t, w, &picture) })
			}
		},
	}
}

func drawBar(ctx context.Context, t *terminal, w io.Writer, in *reading, l *limits, f format.File, inputs []string) error {
	var r solver.Result
	if len(inputs) > 0 {
		var err error
		r, err = runToDraw(ctx, t, in, l, f, inputs[0])
		if err != nil {
			return err
		}
	}
	return format.Draw(w, f.Automaton, r.Renaming, r.Run)
}

func drawRegisters(ctx context.Context, t *terminal, w io.Writer, in *reading, l *limits, f format.File, inputs []string) error {
	if len(inputs) == 0 {
		return f.Registers.Draw(ctx, w, nil)
	}
	var traces []ra.Trace
	for trace, err := range parseEach(in, t, inputs, "trace", ra.ParseTrace) {
		if err != nil {
			return err
		}
		traces = append(traces, trace)
	}
	if len(traces) != 1 {
		return fmt.Errorf("standard input has %d traces; give one", len(traces))
	}
	run, err := f.Registers.Run(ctx, traces[0], l.MaxStates)
	if err != nil {
		return err
	}
	if run.Verdict != ra.Accepted {
		t.warn("the trace is marked as far as it goes: %s", run.Reason)
	}
	return f.Registers.Draw(ctx, w, traces[0])
}

// runToDraw solves the one input that arg gives. Unless it is accepted, the result has no run.
func runToDraw(ctx context.Context, t *terminal, in *reading, l *limits, f format.File, arg string) (solver.Result, error) {
	x, err := only(in.inputs(t, f.Automaton, []string{arg}))
	if err != nil {
		return solver.Result{}, err
	}
	r, err := solver.Solve(ctx, f.Automaton, x, l.Options)
	if err != nil || r.Status == solver.Accepted {
		return r, err
	}
	t.warn("no renaming of the input is accepted, so no run is marked; barsat solve says why")
	t.warnOfBound(f)
	return solver.Result{}, nil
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

// Where Graphviz gets slow; docs/reference/formats.md has the measurements.
const (
	defaultMaxLayout = 7_000
	slowLayout       = 3_000
)

// checkSize refuses a picture that Graphviz would not lay out in good time.
func (p pictureFormat) checkSize(t *terminal, picture string, maxLayout int) error {
	if p == "dot" {
		return nil
	}
	graph, err := dot.Parse(picture, func(dot.Size) error { return nil })
	if err != nil {
		return err
	}
	const advice = "barsat convert with --trim, or --minimize for a bar automaton, may shrink the automaton, and --to dot gives the text for a quicker layout such as sfdp"
	size := graph.LayoutSize()
	if size > maxLayout {
		return &nf.LimitError{Resource: "hidden nodes in a layout", Max: maxLayout, Detail: fmt.Sprintf(
			"this picture needs about %d, too many for Graphviz to finish; %s (--max-layout raises it)", size, advice)}
	}
	if size > slowLayout {
		t.warn("Graphviz may take long over a picture of this size; %s", advice)
	}
	return nil
}

// render writes a picture that is given in DOT.
func (p pictureFormat) render(ctx context.Context, t *terminal, w io.Writer, picture *bytes.Buffer) error {
	if p == "dot" {
		_, err := picture.WriteTo(w)
		return err
	}
	var complaint child.Tail
	graphviz := exec.CommandContext(ctx, "dot", "-T"+string(p))
	graphviz.Stdin = picture
	graphviz.Stdout = w
	graphviz.Stderr = &complaint
	err := graphviz.Run()
	switch {
	case errors.Is(err, exec.ErrNotFound):
		return errors.New("the program dot is not on PATH; install Graphviz (apt install graphviz, brew install graphviz or winget install graphviz), or get the DOT text with --to dot")
	case err != nil && ctx.Err() != nil:
		return ctx.Err()
	case err != nil:
		return fmt.Errorf("dot failed: %w\n%v", err, &complaint)
	}
	if text := complaint.String(); text != "" {
		t.warn("dot says: %s", text)
	}
	return nil
}
