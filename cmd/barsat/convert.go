package main

import (
	"context"
	"fmt"

	"github.com/spf13/pflag"

	"github.com/barsat/barsat/automata/format"
	"github.com/barsat/barsat/automata/ra"
)

func convertCommand() command {
	return command{
		name: "convert", arguments: "FILE", least: 1, most: 1,
		summary: "write an automaton in another format, trimmed or minimised",
		about: `
Reads an automaton in any format, and writes it in the one that --to or the extension
after -o asks for. --trim and --minimize keep the literal language, or what a machine answers.

--to ra turns a bar word automaton into an acceptor with the same states, for its language
under local freshness. --to bar turns a machine or an acceptor into a bar automaton, for
solve, subset and closure.`,
		example: `
barsat convert testdata/paper.bar --to json
barsat convert testdata/paper.bar --to ra
barsat convert testdata/queue.ra --to xml`,
		setup: func(fs *pflag.FlagSet) action {
			c := &converting{out: writingFlags(fs)}
			fs.BoolVar(&c.trim, "trim", false, "drop the states that no accepting run visits; of a register automaton, the transitions, locations and registers that no run needs")
			fs.BoolVar(&c.minimize, "minimize", false, "make a bar automaton deterministic and minimal, and shrink a Büchi automaton by simulation; trim a machine, and merge its locations that do the same")
			c.limits = limitFlags(fs, 0)
			c.in = readingFlags(fs)
			return c.run
		},
	}
}

// converting holds the flags of convert.
type converting struct {
	trim, minimize bool
	limits         *limits
	in             *reading
	out            *writing
}

func (c *converting) run(ctx context.Context, t *terminal, args []string) error {
	f, err := c.in.model(t, args[0])
	if err != nil {
		return err
	}
	to := c.out.format()
	if f.Moore && !to.Holds(f) { // it may be a DFA whose outputs say which states accept
		return fmt.Errorf("%s is a Moore machine; if it stands for an acceptor, drop the outputs and mark the final states with shape=doublecircle; "+
			"for the bar automaton of its inputs and outputs, convert it to .ra first", shownPath(args[0]))
	}
	if c.minimize && f.Registers != nil && f.Registers.Kind() == ra.Acceptor && to.Holds(f) {
		return fmt.Errorf("--minimize is for bar automata and machines, and %s is an acceptor; use --trim, or add --to bar to translate it first", shownPath(args[0]))
	}
	if f, err = c.shrink(ctx, f); err != nil {
		return err
	}
	if !to.Holds(f) {
		if f, err = translate(ctx, t, f, c.limits.MaxStates); err != nil {
			return err
		}
		if f, err = c.shrink(ctx, f); err != nil {
			return err
		}
	}
	return c.out.file(t, f)
}

// shrink trims and minimises, as far as that is asked for and applies.
func (c *converting) shrink(ctx context.Context, f format.File) (format.File, error) {
	var err error
	if f.Registers != nil {
		switch {
		case c.minimize && f.Registers.Kind() == ra.Machine:
			f.Registers, err = f.Registers.Minimize(ctx, c.limits.MaxStates)
		case c.trim:
			f.Registers, err = f.Registers.Trim(ctx, c.limits.MaxStates)
		}
		return f, err
	}
	if c.trim {
		f.Automaton = f.Automaton.Trim()
	}
	if c.minimize {
		f.Automaton, err = f.Automaton.Minimize(ctx, c.limits.MaxStates)
	}
	return f, err
}

// translate turns a bar automaton into a register automaton, or the other way.
func translate(ctx context.Context, t *terminal, f format.File, maxStates int) (format.File, error) {
	if f.Registers != nil {
		t.warnOfEnd(f.Registers, "the model")
		bar, err := f.Registers.ToBar(ctx, maxStates)
		return format.File{Automaton: bar, MaxNames: f.MaxNames, Unfinished: f.Unfinished}, err
	}
	acceptor, err := ra.FromBar(ctx, f.Automaton, maxStates)
	if err != nil {
		return f, err
	}
	if len(f.Inputs) > 0 {
		t.warn("a register automaton cannot store the inputs")
	}
	d := acceptor.Definition()
	d.MaxNames = f.MaxNames
	d.Unfinished = f.Unfinished
	acceptor, err = ra.New(d)
	return format.File{Registers: acceptor}, err
}
