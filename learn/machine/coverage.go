package machine

import (
	"fmt"
	"strings"

	"github.com/barsat/barsat/learn/machine/internal/hypothesis"
)

// Coverage describes the tests that a model has passed.
type Coverage struct {
	Tests   int
	Longest int // the most inputs of one test
	// Steps says that from each location, each sequence of so many steps was tried,
	// with each pattern of equal values within a sort.
	Steps int
	Names int // the most values that the model holds at once
	// Variants says how many faulty variants of the model the same queries would have caught.
	Variants Variants
}

// Variants has a score for each kind of fault. The variants are drawn at random
// after the tests have been played, and each differs from the model on some trace.
type Variants struct {
	WrongTarget   Score // a transition leads to another location
	ExtraGuard    Score // an input with one more equality has another output
	ExtraRegister Score // a transition keeps a value that it should drop, and an input with that value has another output
	ExtraLocation Score // a transition leads to a copy of its target, in which one output differs
	HiddenCounter Score // after a loop has been taken three to ten times, one output differs
}

// A Score counts variants. None is drawn if the model cannot have that fault.
type Score struct{ Caught, Drawn int }

// variantsOfAKind makes a score a percentage, which is then within about five points of the true one.
const variantsOfAKind = 100

// String gives the share caught of each kind, as in "100% with a wrong target, 93% with an extra location".
func (v Variants) String() string {
	var parts []string
	add := func(s Score, fault string) {
		if s.Drawn > 0 {
			parts = append(parts, fmt.Sprintf("%d%% with %s", 100*s.Caught/s.Drawn, fault))
		}
	}
	add(v.WrongTarget, "a wrong target")
	add(v.ExtraGuard, "an extra guard")
	add(v.ExtraRegister, "an extra register")
	add(v.ExtraLocation, "an extra location")
	add(v.HiddenCounter, "a hidden counter")
	return strings.Join(parts, ", ")
}

// scoreVariants judges all that the system has answered, which m must agree with.
func (t *tester) scoreVariants(m *hypothesis.Machine) Variants {
	judge := hypothesis.NewJudge(m, t.suite.Signature, t.oracle.tree, t.options.Seed)
	score := func(f hypothesis.Fault) Score {
		caught, drawn := judge.Score(f, variantsOfAKind)
		return Score{caught, drawn}
	}
	return Variants{
		WrongTarget: score(hypothesis.WrongTarget), ExtraGuard: score(hypothesis.ExtraGuard), ExtraRegister: score(hypothesis.ExtraRegister),
		ExtraLocation: score(hypothesis.ExtraLocation), HiddenCounter: score(hypothesis.HiddenCounter),
	}
}

// comment returns what a model's file says of its origin.
func (c Coverage) comment(stopped error) string {
	if stopped != nil {
		return "Learning was cut short: this hypothesis has not passed its tests."
	}
	text := fmt.Sprintf("Tested, not proved: it passed its tests (%d, of length up to %d).", c.Tests, c.Longest)
	if caught := c.Variants.String(); caught != "" {
		text += "\nFaulty variants caught: " + caught + "."
	}
	return text + fmt.Sprintf("\nNot tried: some sequences of %d or more steps from a location.", c.Steps+1)
}
