package main

import (
	"cmp"
	"context"
	"fmt"

	"github.com/spf13/pflag"

	"github.com/barsat/barsat/nf"
)

func alphaCommand() command {
	return command{
		name: "alpha", arguments: "X Y", most: 2,
		summary: "say whether two inputs are α-equivalent",
		about: `
Says whether two inputs differ only in their bound names. If not, it names the first
place where they differ, and exits with 1. With no arguments it reads two lines.`,
		example: `barsat alpha --compact 'ba|bab' 'ba|cac'`,
		setup: func(fs *pflag.FlagSet) action {
			asJSON := jsonFlag(fs)
			in := inputFlags(fs)
			return func(_ context.Context, t *terminal, args []string) error {
				x, y, err := readPair(t, in, args)
				if err != nil {
					return err
				}
				return printAlpha(t, x, y, *asJSON)
			}
		},
	}
}

func readPair(t *terminal, in *reading, args []string) (x, y nf.Input, err error) {
	var pair []nf.Input
	for it := range in.inputs(t, nil, args) {
		if it.err != nil {
			return x, y, it.err
		}
		pair = append(pair, it.x)
		if len(pair) > 2 {
			break
		}
	}
	if len(pair) != 2 {
		return x, y, alphaCommand().usageError("alpha takes two inputs")
	}
	for i, x := range pair { // a lone name beside a tree is a tree too
		if pair[1-i].Kind() == nf.Tree && x.Kind() == nf.Word {
			if leaf, err := nf.Parse(nf.Tree, x.String()); err == nil {
				pair[i] = leaf
			}
		}
	}
	x, y = pair[0], pair[1]
	if x.Kind() != y.Kind() {
		err = fmt.Errorf("cannot compare a %v with a %v", x.Kind(), y.Kind())
	}
	return x, y, err
}

func printAlpha(t *terminal, x, y nf.Input, asJSON bool) error {
	same, place := nf.Alpha(x, y)
	answer := struct {
		Result bool `json:"result"`
		Place  int  `json:"place,omitempty"`
	}{Result: same}
	status := exitDone
	if !same {
		answer.Place = place + 1
		status = exitNo
	}
	switch {
	case asJSON:
		return cmp.Or[error](t.printJSON(answer), status)
	case same:
		t.println(t.yesNo(true))
	default:
		t.printf("%s  they first differ at %s %d: %s against %s\n", t.yesNo(false), placeNoun(x), place+1, describePlace(x, place), describePlace(y, place))
	}
	return status
}

// describePlace returns the label at a place and, for a use, what it refers to.
func describePlace(x nf.Input, place int) string {
	if place >= x.Len() && x.Kind() != nf.Lasso {
		return "the end"
	}
	l := x.At(place)
	if x.Kind() == nf.Lasso {
		var err error
		if x, err = x.Cut(place+1, 0); err != nil {
			return l.String()
		}
	}
	b := nf.Bind(x)
	first := b.First(b.Entity(place))
	switch {
	case l.Bar:
		return l.String()
	case x.At(first).Bar:
		return fmt.Sprintf("%v (bound at %d)", l, first+1)
	}
	return fmt.Sprintf("%v (free)", l)
}
