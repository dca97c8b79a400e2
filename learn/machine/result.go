package machine

import (
	"fmt"

	"github.com/barsat/barsat/automata/ra"
)

// A Result is what a run has learned.
type Result struct {
	// Machine is the model. Beside an error it is the last hypothesis, marked
	// unfinished, or nil if there was none yet.
	Machine *ra.Automaton
	// Exact says that it was proved right, for any number of values, and not only tested.
	Exact bool
	// Coverage says how far the tests reached, if it was tested.
	Coverage Coverage
	Counts
	// Warnings are about the journal.
	Warnings []string
}

// Counts are of all that reached the system. A query is a reset and the inputs after it.
type Counts struct {
	MembershipQueries, MembershipInputs int // asked by the learner
	TestQueries, TestInputs             int // tests, and what was asked again
	EquivalenceQueries                  int // hypotheses that were checked
}

// Coverage describes the tests that a model has passed.
type Coverage struct {
	Tests   int
	Longest int // the most inputs of one test
	Steps   int // each sequence of so many steps from each location was tried
	Names   int // the most values that the model holds at once
}

// comment returns what a model's file says of its origin.
func (c Coverage) comment(stopped error) string {
	if stopped != nil {
		return "Learning was cut short: this hypothesis has not passed its tests."
	}
	return fmt.Sprintf("Tested, not proved: it passed %d tests of up to %d inputs.", c.Tests, c.Longest)
}

// Progress is a report from a run.
type Progress struct {
	Counts
	Locations int // of the last hypothesis
}
