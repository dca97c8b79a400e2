package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/spf13/pflag"

	"github.com/barsat/barsat/automata/ra"
	"github.com/barsat/barsat/findings"
	"github.com/barsat/barsat/nf"
)

func diffCommand() command {
	return command{
		name: "diff", arguments: "A B", least: 2, most: 2,
		summary: "list every kind of difference between two machines",
		about: `
Prints a shortest trace for each kind of difference between two machines, and exits with 1
if there is one. A kind is the name of an input and of the two outputs.

A trace ends at its first difference, so one kind may hide others. To see those, or to
accept the ones that are meant, save the lines of --json and give them to --known.`,
		example: `barsat diff testdata/queue.ra testdata/queue.ra --junit diff.xml`,
		setup: func(fs *pflag.FlagSet) action {
			d := &diffing{known: knownFlag(fs), junit: junitFlag(fs), strict: strictFlag(fs), asJSON: jsonFlag(fs)}
			d.limits = limitFlags(fs, 0)
			d.in = readingFlags(fs)
			return d.run
		},
	}
}

// diffing holds the flags of diff.
type diffing struct {
	known  *knownFiles
	junit  *junitFile
	strict *strictness
	asJSON *bool
	limits *limits
	in     *reading
}

func (d *diffing) run(ctx context.Context, t *terminal, paths []string) error {
	if err := d.junit.check(); err != nil {
		return err
	}
	var models [2]*ra.Automaton
	var err error
	for i, path := range paths {
		if models[i], err = d.in.machine(t, path); err != nil {
			return err
		}
	}
	known, err := d.known.read(t, d.in)
	if err != nil {
		return err
	}
	r, limit := ra.Diff(ctx, models[0], models[1], ra.DiffOptions{Known: known, MaxStates: d.limits.MaxStates})
	if limit != nil && exitOf(limit) != exitUnknown {
		return limit
	}

	first, second := shownPath(paths[0]), shownPath(paths[1])
	err = printDifferences(t, r.Differences, first, second, *d.asJSON)
	switch {
	case limit != nil:
		_ = printUnknown(t, limit, *d.asJSON) // the findings give the status
	case len(r.Differences) == 0:
		err = t.printYes(r.Partial, *d.asJSON)
	case !*d.asJSON:
		t.say("%s of difference; to pass over them and see what lies behind, give the lines of --json to --known", count(len(r.Differences), "kind"))
	}
	suite := diffSuite("diff "+first+" "+second, r, limit, known, first, second)
	t.warnOf(suite.Warnings...)
	var status exit
	suite.Findings, status = d.strict.judge(suite.Findings)
	junitErr := d.junit.write(suite)
	return cmp.Or[error](errors.Join(err, junitErr), status)
}

// diffSuite returns the findings and the warnings of a comparison of two machines.
func diffSuite(name string, r ra.DiffResult, limit error, known []ra.DifferenceKind, first, second string) findings.Suite {
	list := diffFindings(r, limit, first, second)
	if len(known) > 0 && len(r.Differences) == 0 && limit == nil {
		list[0].Summary += ", apart from the known kinds of difference"
	}
	return findings.Suite{Name: name, Findings: list, Warnings: uncompared(r, first, second)}
}

// diffFindings returns the findings of a search for differences, which a limit may have cut short.
func diffFindings(r ra.DiffResult, limit error, first, second string) []findings.Finding {
	var list []findings.Finding
	if limit == nil || len(r.Differences) > 0 {
		list = findings.OfDiff(r, first, second)
	}
	if limit != nil {
		list = append(list, unanswered("other differences", explain(limit)))
	}
	return list
}

// printDifferences prints the differences between two sides, whose names are first and second.
func printDifferences(t *terminal, differences []*ra.Difference, first, second string, asJSON bool) error {
	for _, d := range differences {
		if asJSON {
			if err := t.printJSON(newJSONDifference(d)); err != nil {
				return err
			}
			continue
		}
		f := findings.OfDiff(ra.DiffResult{Differences: []*ra.Difference{d}}, first, second)[0]
		t.printf("%s  %v\n", t.yesNo(false), f.Trace)
		for _, note := range f.Notes {
			t.println("   ", note)
		}
	}
	return nil
}

// upTo returns the steps on which two machines agree, and the input on which they do not.
func upTo(d *ra.Difference) ra.Trace { return append(slices.Clip(d.Trace), ra.Step{Input: d.Input}) }

// uncompared warns of where two machines were not compared. Otherwise a model with other
// inputs, or with none, would seem to be equivalent.
func uncompared(r ra.DiffResult, first, second string) []nf.Warning {
	var who string
	switch d := r.Uncompared; {
	case d == nil:
		return nil
	case d.First != nil:
		who = "only " + first + " says something"
	case d.Second != nil:
		who = "only " + second + " says something"
	case len(r.Differences) == 0:
		who = "neither machine says anything"
	default:
		return nil
	}
	return []nf.Warning{{Cause: fmt.Sprintf("%s about %v, so that was not compared", who, upTo(r.Uncompared))}}
}
