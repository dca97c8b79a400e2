package main

import (
	"cmp"
	"context"
	"fmt"

	"github.com/barsat/barsat/automata/format"
	"github.com/barsat/barsat/automata/ra"
)

// equivMachines compares two models of which at least one is a register automaton.
func equivMachines(ctx context.Context, t *terminal, files [2]format.File, paths []string, c *comparisonFlags) error {
	for i, f := range files {
		const advice = "equiv compares two machines or two bar automata, and %s is %s; make a bar automaton of it with: barsat convert %s --to bar"
		switch {
		case f.Registers == nil:
		case f.Registers.Kind() == ra.Acceptor:
			return fmt.Errorf(advice, shownPath(paths[i]), "an acceptor", paths[i])
		case files[1-i].Registers == nil:
			return fmt.Errorf(advice, shownPath(paths[i]), "the only machine", paths[i])
		}
	}
	first, second := files[0].Registers, files[1].Registers
	r, err := ra.FirstDifference(ctx, first, second, c.limits.MaxStates)
	switch {
	case exitOf(err) == exitUnknown:
		return printUnknown(t, err, *c.asJSON)
	case err != nil:
		return err
	case len(r.Differences) > 0:
		return cmp.Or[error](printDifferences(t, r.Differences, shownPath(paths[0]), shownPath(paths[1]), *c.asJSON), exitNo)
	}
	t.warnOf(uncompared(r, shownPath(paths[0]), shownPath(paths[1]))...)
	return cmp.Or[error](t.printYes(r.Partial, *c.asJSON), c.strict.status(r.Partial))
}
