package machine

import "github.com/barsat/barsat/automata/ra"

// A Result is what a run has learned.
type Result struct {
	// Machine is the model. Beside an error it is the last hypothesis, marked
	// unfinished, or nil if there was none yet.
	Machine *ra.Automaton
	// Exact says that it was proved right, for any number of values, and not only tested.
	Exact bool
	// Coverage says how far the tests reached, if it was tested.
	Coverage Coverage
	// FullSorts are the sorts at whose bound in [Subject.MaxValues] the model ends.
	FullSorts []string
	Counts
	// Warnings are about the journal, replies that were outvoted, and a system with only one output.
	Warnings []string
}

// Counts are of all that reached the system. A query is a reset and the inputs after it.
type Counts struct {
	MembershipQueries, MembershipInputs int // asked by the learner
	TestQueries, TestInputs             int // tests, and what was asked again
	EquivalenceQueries                  int // hypotheses that were checked
}

// Progress is a report from a run.
type Progress struct {
	Counts
	Locations int // of the last hypothesis
	// InputsLeft estimates, from above, how many more inputs the tests of that hypothesis will send.
	InputsLeft int
}
