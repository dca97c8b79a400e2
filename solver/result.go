package solver

import (
	"fmt"
	"time"

	"github.com/barsat/barsat/internal/sat"
	"github.com/barsat/barsat/nf"
)

// A Status is the answer to one problem.
type Status uint8

// The answers.
const (
	Unknown         Status = iota // there was an error, such as a limit
	Accepted                      // the hypothesis literally accepts some renaming
	Rejected                      // it accepts none; this is proved, unless Result.Believed is set
	OutsideAlphabet               // no renaming lies within the alphabet
)

var statusNames = []string{"unknown", "accepted", "rejected", "outside-alphabet"}

// String returns "unknown", "accepted", "rejected" or "outside-alphabet".
func (s Status) String() string { return nameOf(statusNames, s) }

// A Result is a processed counterexample.
type Result struct {
	Status Status
	// Renaming is α-equivalent to the input. If Accepted, the hypothesis accepts
	// it. Otherwise it is what step 1 gives, within the alphabet and Extend.
	Renaming nf.Input
	// Run, if Accepted, is an accepting run, as [automata.Automaton.IsRun] takes it.
	Run []int
	// Extend, if OutsideAlphabet, is a smallest set of letters to add.
	Extend []nf.Letter
	// Reached, if Rejected and with Options.Explain, is the most places that any
	// run reads of any renaming, through states that can lead to acceptance. A tree
	// is read from the root, in preorder. Of a lasso, at most the stem and
	// three turns are tried. It is -1 if the explanation's budget or a limit came first.
	Reached int
	// Conflict, if Rejected and with Options.Explain, says which binders are at
	// fault. It is nil if the explanation's budget or a limit came first.
	Conflict *Conflict
	// Believed says that Rejected rests on the word of Options.Command. [Solver.Prove] asks for a proof.
	Believed bool
	// Engine decided step 2. It is Auto if neither did.
	Engine Engine
	Method Method
	Stats  Stats
}

// A Conflict is a set of binders that cannot be named together. No run accepts,
// even if each other binder and each of its uses may be read as any name that has a
// bar letter. So with no binders, the input is rejected whatever its names.
type Conflict struct {
	Binders []int // their places, from 0
	Minimal bool  // it was shown that none of them can be left out
}

// A Method is how an engine came to its answer.
type Method uint8

// The methods.
const (
	NoMethod  Method = iota // step 2 was not decided
	Pruning                 // no state or name was left at some place
	Formula                 // a SAT solver decided one formula
	Search                  // the product search
	Branching               // guessing states and names, with pruning after each guess
	Windows                 // the product search, with its hard windows solved apart
)

var methodNames = []string{"none", "pruning", "formula", "search", "branching", "windows"}

// String returns the method's name in lower case, or "none".
func (m Method) String() string { return nameOf(methodNames, m) }

// Stats says what a problem cost. With several jobs, the times are summed over the cores.
type Stats struct {
	Variables, Clauses int           // of the last formula
	Nodes              int           // that the product search and branching visited
	Encoding           time.Duration // with pruning
	Solving            time.Duration // in the SAT solver
	Searching          time.Duration // in the product search and branching
}

// add counts later work.
func (s *Stats) add(later Stats) {
	if later.Clauses > 0 {
		s.Variables, s.Clauses = later.Variables, later.Clauses
	}
	s.Nodes += later.Nodes
	s.Encoding += later.Encoding
	s.Solving += later.Solving
	s.Searching += later.Searching
}

// ErrGaveUp is the cause of a [CommandError] when the command stopped at a limit of its own.
var ErrGaveUp = sat.ErrGaveUp

// A CommandError says that Options.Command crashed, gave up, or gave no sound answer.
type CommandError struct {
	Command string
	Err     error
}

// Error names the command and the cause.
func (e *CommandError) Error() string { return fmt.Sprintf("solver %q: %v", e.Command, e.Err) }

// Unwrap returns the cause.
func (e *CommandError) Unwrap() error { return e.Err }
