package findings

import (
	"fmt"
	"slices"

	"github.com/barsat/barsat/automata/ra"
)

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

// upTo returns the steps on which two machines agree, and the input on which they do not.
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
