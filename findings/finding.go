// Package findings puts the answers about a model in forms that can be handed on:
// JUnit XML for a CI server, and a page of HTML for people.
//
// A [Finding] is the answer to one question. It is made from a typed result, such as
// that of [ra.Diff], and is all that the writers read.
package findings

import (
	"fmt"

	"github.com/barsat/barsat/automata/ra"
	"github.com/barsat/barsat/nf"
	"github.com/barsat/barsat/trace"
)

// A Verdict says how a question was answered.
type Verdict uint8

// The verdicts.
const (
	Passed  Verdict = iota + 1
	Partial         // passed, as far as the model says something
	Failed
	Unknown // a limit or an error left it open
	Skipped // the question does not apply
)

// String returns the verdict in lower case.
func (v Verdict) String() string {
	if v < Passed || v > Skipped {
		return fmt.Sprintf("Verdict(%d)", uint8(v))
	}
	return [...]string{Passed: "passed", Partial: "partial", Failed: "failed", Unknown: "unknown", Skipped: "skipped"}[v]
}

// A Finding is a rule with its verdict, a kind of difference, or a group of faults in logs.
type Finding struct {
	Name    string // the same from one run to the next
	Verdict Verdict
	Summary string   // one line
	Trace   ra.Trace // the steps that show it, if any do
	Notes   []string // lines that follow the trace
	// Warnings cast doubt on the verdict, as an output that may be misspelt does.
	Warnings []nf.Warning

	fault   *trace.Fault // the one in the logs that it shows, if any
	excerpt bool         // Trace has only some steps of the fault's trace
}

// A Suite is findings that belong together, such as those of all the rules about one model.
type Suite struct {
	Name     string
	About    string // optional: a sentence for a report, on what the findings are
	Findings []Finding
	Warnings []nf.Warning // about the suite as a whole
}

// count returns how many findings have a verdict.
func (s Suite) count(v Verdict) int {
	n := 0
	for _, f := range s.Findings {
		if f.Verdict == v {
			n++
		}
	}
	return n
}
