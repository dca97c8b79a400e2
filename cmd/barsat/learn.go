package main

import (
	"context"
	"errors"
	"fmt"

	"github.com/spf13/pflag"

	"github.com/barsat/barsat/automata/format"
	"github.com/barsat/barsat/learn"
)

func learnCommand() command {
	return command{
		name: "learn", arguments: "--target FILE | --system COMMAND", most: many,
		summary: "learn an automaton through queries, from a target or a program",
		about: `
Learns a bar automaton from membership and equivalence queries alone. The teacher is
either a target automaton, and the result is then exact, or a program, against which
each hypothesis is tested. The alphabet starts empty and grows as needed.

At a limit or an interrupt, the last hypothesis is written and marked as unfinished. A
finished model that it replaces is kept under another name.`,
		example: `barsat learn --target testdata/fifo2.bar --constants 'put get'`,
		setup:   func(fs *pflag.FlagSet) action { return learnFlags(fs).run },
	}
}

func (l *learnConfig) run(ctx context.Context, t *terminal, args []string) error {
	o, err := l.options(args)
	if err != nil {
		return err
	}
	o.Observe = func(p learn.Progress) {
		if l.verbose && p.Step != nil {
			printStep(t, p, l.in.Notation)
		}
		t.progress("round %d: %s, %d queries", p.EquivalenceQueries, count(p.States, "state"), p.MembershipQueries+p.TestQueries)
	}
	if l.target == "" {
		r, err := l.system.learn(ctx, t, l.out.output, o)
		return l.finish(ctx, t, format.File{}, r, err)
	}

	if err := l.out.spares(l.target); err != nil {
		return err
	}
	target, err := l.in.file(t, l.target)
	if err != nil {
		return err
	}
	l.warnOfIdleFlags(t)
	r, err := learn.Learn(ctx, learn.Target(target.Automaton), o)
	return l.finish(ctx, t, target, r, err)
}

// finish writes what there is to write after a run that ended with runErr.
func (l *learnConfig) finish(ctx context.Context, t *terminal, target format.File, r learn.Result, runErr error) error {
	cutShort := runErr != nil && (exitOf(runErr) == exitUnknown || ctx.Err() != nil)
	if r.Automaton == nil || runErr != nil && !cutShort {
		return runErr // after a fault of the teacher the hypothesis may rest on wrong answers
	}
	f := learnedFile(target, r, cutShort)
	if err := l.write(t, f, r); err != nil {
		return err
	}
	if !*l.asJSON {
		l.printSummary(t, r, cutShort)
	}
	switch {
	case r.MaxNames > 0 && r.MaxNames == f.MaxNames:
		t.warn("the bound of %s was reached: the model says no to all that needs more (--max-names raises it)", count(r.MaxNames, "name"))
	case f.MaxNames > 0:
		t.warn("the target was learned with at most %s, so the model has that bound too", count(f.MaxNames, "name"))
	}
	return runErr
}

// learnedFile returns the model with its marks. A copy of a target is no better
// than the target, so it has that one's marks too.
func learnedFile(target format.File, r learn.Result, cutShort bool) format.File {
	f := target
	f.Automaton = r.Automaton
	f.Inputs = nil
	f.Unfinished = target.Unfinished || cutShort
	if r.MaxNames > 0 && (target.MaxNames == 0 || r.MaxNames < target.MaxNames) {
		f.MaxNames = r.MaxNames
	}
	return f
}

// write prints the result. A model may have taken hours, so one that cannot be
// written where or as it was asked for goes to standard output.
func (l *learnConfig) write(t *terminal, f format.File, r learn.Result) error {
	var err error
	if !l.out.isStdout() || !*l.asJSON {
		err = l.out.model(t, f)
	}
	switch {
	case *l.asJSON:
		return errors.Join(err, l.printJSON(t, f, r))
	case err != nil && format.Write(t.stdout, f, format.Bar) == nil:
		return fmt.Errorf("%w; the model is on standard output instead", err)
	}
	return err
}
