// Package findings puts the answers about a model in forms that can be handed on:
// JUnit XML for a CI server, and a page of HTML for people.
//
// A [Finding] is the answer to one question. It is made from a typed result, such as
// that of [ra.Diff], and is all that the writers read.
package findings

import (
	"fmt"
	"slices"

	"github.com/barsat/barsat/automata/ra"
	"github.com/barsat/barsat/nf"
)

// A Verdict says how a question was answered.
type Verdict uint8

// The verdicts.
const (
	Passed  Verdict = iota + 1
	Partial         // passed, as far as the model says something
	Failed
	Unknown // a limit was reached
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

	// midway says that the trace has only the last steps of a longer one, or some of
	// them. locations then names those in which the model may be before the last.
	midway    bool
	locations []string
}

// A Suite is the findings of one question, such as all the rules about one model.
type Suite struct {
	Name     string
	About    string // optional: a sentence that tells a reader of a report what the findings are
	Findings []Finding
	Warnings []nf.Warning // those about no one finding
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

// OfDiff returns a finding for each kind of difference between two machines, which
// it calls by the names given. If there is no difference, one finding says so.
func OfDiff(r ra.DiffResult, first, second string) []Finding {
	var list []Finding
	for _, d := range r.Differences {
		list = append(list, ofDifference(d, first, second))
	}
	if len(list) > 0 {
		return list
	}
	agreement := Finding{Name: "no difference", Verdict: Passed, Summary: first + " and " + second + " agree"}
	if r.Partial {
		agreement.Verdict = Partial
		agreement.Notes = []string{"a model is unfinished, so it may be wrong anywhere"}
	}
	if d := r.Uncompared; d != nil {
		agreement.Summary += " wherever both say something"
		agreement.Trace = upTo(d)
		agreement.Notes = answers(d, first, second)
	}
	return []Finding{agreement}
}

// ofDifference returns the finding of one difference. The last step of its trace has no output.
func ofDifference(d *ra.Difference, first, second string) Finding {
	summary := fmt.Sprintf("the outputs differ at step %d", len(d.Trace)+1)
	return Finding{Name: d.Kind().String(), Verdict: Failed, Summary: summary, Trace: upTo(d), Notes: answers(d, first, second)}
}

func upTo(d *ra.Difference) ra.Trace { return append(slices.Clip(d.Trace), ra.Step{Input: d.Input}) }

func answers(d *ra.Difference, first, second string) []string {
	answer := func(who string, output *ra.Action) string {
		if output == nil {
			return who + " says nothing"
		}
		return who + " answers " + output.String()
	}
	return []string{answer(first, d.First), answer(second, d.Second)}
}
