package main

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"github.com/barsat/barsat/automata/format"
	"github.com/barsat/barsat/automata/ra"
	"github.com/barsat/barsat/nf"
)

// equivMachines compares two models of which at least one is a register automaton.
func equivMachines(ctx context.Context, t *terminal, files [2]format.File, paths []string, maxStates int, asJSON bool) error {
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
	// Most machines fall silent together or never, and then one search says it all.
	first, second := files[0].Registers, files[1].Registers
	strict, err := ra.Equiv(ctx, first, second, ra.EquivOptions{MustSpeak: true, MaxStates: maxStates})
	d := strict
	if d != nil && (d.First == nil || d.Second == nil) {
		d, err = ra.Equiv(ctx, first, second, ra.EquivOptions{MaxStates: maxStates})
	}
	switch {
	case exitOf(err) == exitUnknown:
		return printUnknown(t, err, asJSON)
	case err != nil:
		return err
	case d == nil:
		warnOfSilence(t, strict, paths)
		return printDifference(t, nil, paths, nf.Spaced, asJSON)
	case asJSON:
		return cmp.Or[error](t.printJSON(struct {
			Result bool     `json:"result"`
			Inputs []string `json:"inputs"`
			First  string   `json:"first"`
			Second string   `json:"second"`
			Trace  []string `json:"trace"` // before the last input; it shows where made-up values come from
		}{false, inputsOf(upTo(d)), d.First.String(), d.Second.String(), texts(d.Trace)}), exitNo)
	}
	t.printf("%s  %v\n", t.yesNo(false), upTo(d))
	t.printf("    %s answers %v\n    %s answers %v\n", shownPath(paths[0]), d.First, shownPath(paths[1]), d.Second)
	return exitNo
}

// upTo returns the steps on which two machines agree, and the input on which they do not.
func upTo(d *ra.Difference) ra.Trace { return append(slices.Clip(d.Trace), ra.Step{Input: d.Input}) }

func inputsOf(trace ra.Trace) []string {
	var inputs []string
	for _, step := range trace {
		inputs = append(inputs, step.Input.String())
	}
	return inputs
}

// warnOfSilence says where two machines that agree were not compared, so that a
// model with other inputs, or with none, does not pass for an equal.
func warnOfSilence(t *terminal, d *ra.Difference, paths []string) {
	if d == nil {
		return
	}
	speaker := paths[0]
	if d.First == nil {
		speaker = paths[1]
	}
	t.warn("only %s says something about %v, so that was not compared", shownPath(speaker), upTo(d))
}
