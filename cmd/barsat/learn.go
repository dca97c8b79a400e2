package main

import (
	"context"
	"errors"

	"github.com/spf13/pflag"

	"github.com/barsat/barsat/automata/format"
	"github.com/barsat/barsat/internal/text/message"
	"github.com/barsat/barsat/learn"
)

func learnCommand() command {
	return command{
		name: "learn", arguments: "--driver FILE | --target FILE | --system COMMAND", most: many,
		summary: "learn a model through queries, from a program or a target",
		about: `
With --driver, learns a program with inputs and outputs as a machine. With --system, learns
a program that answers yes or no as a bar automaton. Both models are tested, not proved.
With --target, learns a known model of either kind, exactly.

At a limit or an interrupt, the last hypothesis is written and marked as unfinished. A
finished model that it replaces is kept under another name.`,
		example: `barsat learn --driver testdata/logins.toml
barsat learn --target testdata/fifo2.bar --constants 'put get'`,
		setup: func(fs *pflag.FlagSet) action { return learnFlags(fs).run },
	}
}

func (l *learnConfig) run(ctx context.Context, t *terminal, args []string) error {
	if err := l.checkTeacher(args); err != nil {
		return err
	}
	switch {
	case l.driver.path != "":
		return l.learnDriver(ctx, t)
	case l.system.command != "":
		return l.learnBar(ctx, t, format.File{})
	}
	if err := l.out.checkNotInput(l.target); err != nil {
		return err
	}
	target, err := l.in.model(t, l.target)
	if err != nil {
		return err
	}
	l.warnOfIdleFlags(t)
	if target.Registers != nil {
		return l.learnMachine(ctx, t, target.Registers)
	}
	return l.learnBar(ctx, t, target)
}

// learnBar learns a bar automaton from the target, if there is one, or else from --system.
func (l *learnConfig) learnBar(ctx context.Context, t *terminal, target format.File) error {
	o, err := l.options()
	if err != nil {
		return err
	}
	o.Observe = func(p learn.Progress) {
		if l.verbose && p.Step != nil {
			printStep(t, p, l.in.Notation)
		}
		t.learningProgress(p.EquivalenceQueries, count(p.States, "state"), p.MembershipQueries+p.TestQueries)
	}
	var r learn.Result
	if target.Automaton == nil {
		r, err = l.system.learn(ctx, t, l.out.output, o)
	} else {
		r, err = learn.Learn(ctx, learn.Target(target.Automaton), o)
	}
	return l.finish(ctx, t, target, r, err)
}

func (t *terminal) learningProgress(round int, size string, queries int) {
	t.progress("round %d: %s, %d queries", round, size, queries)
}

// isCutShort tells a limit or an interrupt from a fault of the teacher, after which
// the hypothesis may rest on wrong answers.
func isCutShort(ctx context.Context, err error) bool {
	return err != nil && (exitOf(err) == exitUnknown || ctx.Err() != nil)
}

// finish writes what there is to write after a run that ended with runErr.
func (l *learnConfig) finish(ctx context.Context, t *terminal, target format.File, r learn.Result, runErr error) error {
	cutShort := isCutShort(ctx, runErr)
	if r.Automaton == nil || runErr != nil && !cutShort {
		return runErr
	}
	f := learnedFile(target, r, cutShort)
	if err := l.write(t, f, func() error { return l.printJSON(t, f, r) }); err != nil {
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
func (l *learnConfig) write(t *terminal, f format.File, printJSON func() error) error {
	var err error
	if !l.out.isStdout() || !*l.asJSON {
		err = l.out.model(t, f)
	}
	switch {
	case *l.asJSON:
		return errors.Join(err, printJSON())
	case err != nil && format.Write(t.stdout, f, format.Detect) == nil:
		return message.Errorf("%w; the model is on standard output instead", err)
	}
	return err
}
