package learn

import (
	"github.com/barsat/barsat/automata"
	"github.com/barsat/barsat/nf"
)

// A Result is what a run has learned.
type Result struct {
	// Automaton is the last hypothesis, trimmed, with its states numbered
	// breadth first. Beside an error it is unfinished, or nil if there was none yet.
	Automaton *automata.Automaton
	// Exact says that the teacher proved it right, and did not only test it.
	Exact bool
	// Coverage says how far the tests reached, if it was tested.
	Coverage Coverage
	// MaxNames is the bound on names if that was reached, and otherwise 0. The
	// language may then have inputs that need more, and which Automaton rejects.
	MaxNames int
	Counts
}

// Counts are the costs of a run. Each query that reached the teacher's Member is
// counted once, as a membership query, a test query or a confirming query.
type Counts struct {
	MembershipQueries  int // asked for the learner
	TestQueries        int // asked through Question.Ask
	EquivalenceQueries int // calls of the teacher's Check
	CacheHits          int // queries that an earlier answer of this run, or the constants, settled
	StoreHits          int // queries that Options.Store settled
	Restarts           int // times that the learner started again, with another alphabet
	ConfirmingQueries  int // asked of a tested system a second time, as the result rests on the answer
}

// Progress is a report from a run. There is one after each batch of queries
// that reaches the teacher, and one for each counterexample.
type Progress struct {
	Counts
	States int   // of the last hypothesis
	Step   *Step // nil unless the report is of a counterexample
}

// A Step is a counterexample, and what the assistant made of it.
type Step struct {
	Counterexample nf.Input
	In             bool        // whether the teacher's language contains it
	Cached         bool        // the assistant found it, with no equivalence query
	Renaming       nf.Input    // what the learner got: from step 1 if In, and otherwise from step 2
	Alphabet       nf.Alphabet // after the step
	Grew           bool        // the alphabet had to change
	Restarted      bool        // the learner had to start again
}
