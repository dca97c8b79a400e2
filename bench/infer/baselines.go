package main

import (
	"slices"
	"strings"

	"github.com/barsat/barsat/automata/ra"
)

// A detector reports whether it objects to a trace.
type detector func(ra.Trace) bool

// A baseline objects to a trace with a feature that too few training traces have.
type baseline struct {
	name     string
	features func(names []string) []string
	least    int
}

var baselines = []baseline{
	{"events", func(names []string) []string { return names }, 1},
	{"pairs", pairs, 1},
	{"pairs×2", pairs, 2},
	{"counts", multiset, 1},
}

// pairs returns each two events in a row, with the start and the end.
func pairs(names []string) []string {
	var all []string
	before := "^"
	for _, name := range append(names, "$") {
		all = append(all, before+" "+name)
		before = name
	}
	return all
}

func multiset(names []string) []string {
	slices.Sort(names)
	return []string{strings.Join(names, " ")}
}

func (b baseline) learn(train []ra.Trace) detector {
	traces := map[string]int{}
	for _, steps := range train {
		features := b.features(namesOf(steps))
		slices.Sort(features)
		for _, f := range slices.Compact(features) {
			traces[f]++
		}
	}
	return func(steps ra.Trace) bool {
		return slices.ContainsFunc(b.features(namesOf(steps)), func(f string) bool { return traces[f] < b.least })
	}
}

func namesOf(steps ra.Trace) []string {
	names := make([]string, len(steps))
	for i, step := range steps {
		names[i] = step.Input.Name
		if step.Output != nil {
			names[i] += "/" + step.Output.Name
		}
	}
	return names
}
