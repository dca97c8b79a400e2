package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"

	"github.com/spf13/pflag"

	"github.com/barsat/barsat/automata"
	"github.com/barsat/barsat/automata/format"
	"github.com/barsat/barsat/automata/ra"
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
transitions that stay in it. Registers are blue, and → shows their new values. Where the
order of transitions matters, they are numbered, or the last says else.`,
		example: `
barsat draw testdata/paper.bar '|x |y x |z y z' -o paper.svg
barsat draw testdata/logins.ra 'login / token(t); use(t) / ok' -o logins.svg`,
		setup: func(fs *pflag.FlagSet) action {
			d := &drawing{out: outputFlag(fs)}
			choiceFlag(fs, &d.to, "to", "the `FORMAT` to write: dot (default, unless the extension after -o says otherwise), svg, png or pdf", "dot", "svg", "png", "pdf")
			d.pictureFlags = pictureFlagsOf(fs)
			d.limits = engineFlags(fs)
			d.in = readingFlags(fs)
			return d.run
		},
	}
}

// drawing holds the flags of draw.
type drawing struct {
	*pictureFlags
	out    *output
	to     pictureFormat
	limits *limits
	in     *reading
}

func (d *drawing) run(ctx context.Context, t *terminal, args []string) error {
	if err := cmp.Or(d.limits.check(), d.to.defaultTo(d.out.path), d.out.checkNotInput(args[0])); err != nil {
		return err
	}
	f, err := d.in.model(t, args[0])
	if err != nil {
		return err
	}
	draw := d.bar
	if f.Registers != nil {
		draw = d.registers
	}
	picture, err := draw(ctx, t, f, args[1:])
	if err != nil {
		return err
	}
	if err := d.to.checkSize(t, picture.LayoutSize, d.maxLayout); err != nil {
		return err
	}
	return d.out.write(t, func(w io.Writer) error { return d.to.render(ctx, t, w, picture.DOT) })
}

func (d *drawing) bar(ctx context.Context, t *terminal, f format.File, inputs []string) (automata.Picture, error) {
	if len(d.hide) > 0 || d.hideSinks {
		return automata.Picture{}, errors.New("--hide and --hide-sinks are for register automata; barsat convert --trim drops the sinks of a bar automaton")
	}
	var r solver.Result
	if len(inputs) > 0 {
		var err error
		if r, err = runToDraw(ctx, t, d.in, d.limits, f, inputs[0]); err != nil {
			return automata.Picture{}, err
		}
	}
	return format.Picture(f, r.Renaming, r.Run)
}

func (d *drawing) registers(ctx context.Context, t *terminal, f format.File, inputs []string) (automata.Picture, error) {
	o, err := d.options(t, f.Registers)
	if err == nil && len(inputs) > 0 {
		o.Trace, err = d.traceToDraw(ctx, t, f.Registers, inputs)
	}
	if err != nil {
		return automata.Picture{}, err
	}
	picture, err := f.Registers.Picture(ctx, o)
	return picture, inFile(err, "--hide")
}

func (d *drawing) traceToDraw(ctx context.Context, t *terminal, model *ra.Automaton, inputs []string) (ra.Trace, error) {
	var traces []ra.Trace
	for trace, err := range parseEach(d.in, t, inputs, "trace", ra.ParseTrace) {
		if err != nil {
			return nil, err
		}
		traces = append(traces, trace)
	}
	if len(traces) != 1 {
		return nil, fmt.Errorf("standard input has %d traces; give one", len(traces))
	}
	run, err := model.Run(ctx, traces[0], d.limits.MaxStates)
	if err == nil && run.Verdict != ra.Accepted {
		t.warn("the trace is marked as far as it goes: %s", run.Reason)
	}
	return traces[0], err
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
