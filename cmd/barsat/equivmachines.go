package main

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"github.com/barsat/barsat/automata/format"
	"github.com/barsat/barsat/automata/ra"
)

// equivMachines compares two models of which at least one is a register automaton.
func equivMachines(ctx context.Context, t *terminal, files [2]format.File, paths []string, maxStates int, asJSON bool) error {
	for i, f := range files {
		if other := files[1-i].Registers; f.Registers != nil && (f.Registers.Kind() != ra.Machine || other == nil) {
			return fmt.Errorf("equiv compares two machines or two bar automata, and %s is %s; make a bar automaton of it with: barsat convert %s --to bar",
				shownPath(paths[i]), map[ra.Kind]string{ra.Machine: "the only machine", ra.Acceptor: "an acceptor"}[f.Registers.Kind()], paths[i])
		}
	}
	d, err := ra.Equiv(ctx, files[0].Registers, files[1].Registers, ra.EquivOptions{MaxStates: maxStates})
	switch {
	case exitOf(err) == exitUnknown:
		return printUnknown(t, err, asJSON)
	case err != nil:
		return err
	case d == nil:
		warnOfSilence(ctx, t, files, paths, maxStates)
		return printDifference(t, nil, paths, 0, asJSON)
	case asJSON:
		return cmp.Or[error](t.printJSON(struct {
			Result bool     `json:"result"`
			Inputs []string `json:"inputs"`
			First  string   `json:"first"`
			Second string   `json:"second"`
			Trace  []string `json:"trace"` // before the last input; it shows where made-up values come from
		}{false, texts(d.Inputs()), d.First.String(), d.Second.String(), texts(d.Trace)}), exitNo)
	}
	t.printf("%s  %v\n", t.yesNo(false), upTo(d))
	t.printf("    %s answers %v\n    %s answers %v\n", shownPath(paths[0]), d.First, shownPath(paths[1]), d.Second)
	return exitNo
}

// upTo returns the steps on which two machines agree, and the input on which they do not.
func upTo(d *ra.Difference) ra.Trace { return append(slices.Clip(d.Trace), ra.Step{Input: d.Input}) }

// warnOfSilence says where two machines that agree were not compared, so that a
// model with other inputs, or with none, does not pass for an equal.
func warnOfSilence(ctx context.Context, t *terminal, files [2]format.File, paths []string, maxStates int) {
	for i, f := range files {
		d, err := ra.Equiv(ctx, f.Registers, files[1-i].Registers, ra.EquivOptions{MustSpeak: true, MaxStates: maxStates})
		if err == nil && d != nil {
			t.warn("only %s says something about %v, so that was not compared", shownPath(paths[1-i]), upTo(d))
		}
	}
}
