package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"

	"github.com/spf13/pflag"

	"github.com/barsat/barsat/automata"
	"github.com/barsat/barsat/automata/format"
	"github.com/barsat/barsat/nf"
	"github.com/barsat/barsat/solver"
)

func subsetCommand() command {
	return command{
		name: "subset", arguments: "A B", least: 2, most: 2,
		summary: "say whether B accepts all that A does",
		about: `
Says whether the bar language of A lies within that of B. If not, it prints an input
that only A accepts, a shortest one for words, and exits with 1. The alphabets and the
formats may differ.`,
		example: `barsat subset testdata/paper.bar testdata/paper.bar`,
		setup:   func(fs *pflag.FlagSet) action { return comparisonFlagsOf(fs).action(solver.Subset, refuseMachines) },
	}
}

func equivCommand() command {
	return command{
		name: "equiv", arguments: "A B", least: 2, most: 2,
		summary: "say whether two automata have the same language, or two machines agree",
		about: `
Says whether A and B have the same bar language. If not, it prints an input that only
one of them accepts, a shortest one for words, and exits with 1. The alphabets and the
formats may differ.

For two machines it prints a shortest list of inputs that they answer differently. It
compares them only where both say something; if that is not everywhere, a yes is partial.
barsat diff lists every kind of difference.`,
		example: `
barsat equiv testdata/paper.bar testdata/paper.bar --semantics literal
barsat equiv testdata/queue.ra testdata/queue.ra`,
		setup: func(fs *pflag.FlagSet) action {
			c := comparisonFlagsOf(fs)
			c.strict = strictFlag(fs)
			return c.action(solver.Equiv, equivMachines)
		},
	}
}

// A comparer is solver.Subset or solver.Equiv.
type comparer func(ctx context.Context, a, b *automata.Automaton, o solver.Options) (*solver.Difference, error)

// A machineComparer is what a command does if a file holds a register automaton.
type machineComparer func(ctx context.Context, t *terminal, files [2]format.File, paths []string, c *comparisonFlags) error

func refuseMachines(_ context.Context, _ *terminal, files [2]format.File, paths []string, _ *comparisonFlags) error {
	if files[0].Registers != nil {
		return needsBar(paths[0])
	}
	return needsBar(paths[1])
}

// comparisonFlags are those of subset and equiv.
type comparisonFlags struct {
	semantics solver.Semantics
	strict    *strictness // for machines, and so only in equiv
	asJSON    *bool
	limits    *limits
	in        *reading
}

func comparisonFlagsOf(fs *pflag.FlagSet) *comparisonFlags {
	c := &comparisonFlags{}
	choiceFlag(fs, &c.semantics, "semantics", "the `LANGUAGE` to compare: bar (default) or literal", "bar", "literal")
	c.asJSON = jsonFlag(fs)
	c.limits = limitFlags(fs, 0)
	c.in = readingFlags(fs)
	return c
}

func (c *comparisonFlags) action(decide comparer, decideMachines machineComparer) action {
	return func(ctx context.Context, t *terminal, args []string) error {
		files, err := c.in.pair(t, args)
		a, b := files[0], files[1]
		if a.Registers != nil || b.Registers != nil {
			if c.semantics != solver.Bar {
				return errNoSemantics
			}
			return decideMachines(ctx, t, files, args, c)
		}
		if err == nil {
			err = checkSameKind(a.Automaton, b.Automaton, args)
		}
		if err != nil && !errors.Is(err, context.DeadlineExceeded) {
			return err
		}
		var d *solver.Difference
		if err == nil {
			c.limits.Semantics = c.semantics
			d, err = decide(ctx, a.Automaton, b.Automaton, c.limits.Options)
		}
		switch {
		case exitOf(err) == exitUnknown:
			return printUnknown(t, err, *c.asJSON)
		case err != nil:
			return err
		case d != nil && d.InFirst:
			t.warnOfBound(b)
		case d != nil:
			t.warnOfBound(a)
		}
		return printDifference(t, d, args, c.in.Notation, *c.asJSON)
	}
}

func checkSameKind(a, b *automata.Automaton, paths []string) error {
	if a.Kind() == b.Kind() {
		return nil
	}
	return fmt.Errorf("%s reads %vs and %s reads %vs, so they cannot be compared; --kind sets the kind of a DOT or BA file",
		paths[0], a.Kind(), paths[1], b.Kind())
}

// printUnknown reports a limit in place of an answer.
func printUnknown(t *terminal, limit error, asJSON bool) error {
	if !asJSON {
		t.printf("unknown  %s\n", explain(limit))
		return exitUnknown
	}
	return cmp.Or[error](t.printJSON(struct {
		Result *bool  `json:"result"`
		Reason string `json:"reason"`
	}{Reason: explain(limit)}), exitUnknown)
}

func printDifference(t *terminal, d *solver.Difference, paths []string, n nf.Notation, asJSON bool) error {
	answer := struct {
		Result         bool   `json:"result"`
		Counterexample string `json:"counterexample,omitempty"`
		In             string `json:"in,omitempty"`
	}{Result: d == nil}
	status := exitDone
	path := paths[0]
	if d != nil {
		status = exitNo
		answer.Counterexample = n.Format(d.Input)
		answer.In = "first"
		if !d.InFirst {
			answer.In = "second"
			path = paths[1]
		}
	}
	switch {
	case asJSON:
		return cmp.Or[error](t.printJSON(answer), status)
	case d == nil:
		t.println(t.yesNo(true))
	default:
		t.printf("%s  only %s accepts: %s\n", t.yesNo(false), shownPath(path), answer.Counterexample)
	}
	return status
}
