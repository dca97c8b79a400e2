package findings

import (
	"strconv"
	"strings"

	"github.com/barsat/barsat/automata/ra"
	"github.com/barsat/barsat/nf"
)

// OfRule returns the finding of a rule, from the [ra.Automaton.Search] of a model for its pattern.
// A partial one has a trace that goes where the model says nothing, if there is such a trace.
// For a trace that a system gave, the model may be nil.
func OfRule(model *ra.Automaton, rule ra.Rule, found ra.SearchResult) Finding {
	f := ofKeptRule(rule.Name, rule.Pattern)
	for _, w := range rule.Pattern.Warnings(model) {
		f.Warnings = append(f.Warnings, nf.Warning(*w))
	}
	switch {
	case found.Trace != nil:
		f.Verdict = Failed
		f.Summary = "the forbidden pattern occurs " + listSteps(found.Steps) + ": " + rule.Pattern.String()
		f.Trace = found.Trace
	case found.Partial:
		f.Verdict = Partial
		f.Trace = found.Gap
		f.Notes = []string{whyPartial(model, found)}
	}
	return f
}

func ofKeptRule(name string, p *ra.Pattern) Finding {
	return Finding{Name: name, Verdict: Passed, Summary: "no trace contains the pattern: " + p.String()}
}

func whyPartial(model *ra.Automaton, found ra.SearchResult) string {
	switch {
	case found.Gap != nil:
		return "from here on the model says nothing, so what may follow was not checked"
	case model.Definition().Unfinished:
		return "the model is unfinished, so it may be wrong anywhere"
	}
	return "the model was learned with a bound on names, so traces that need more were not checked"
}

// listSteps spells some indexes as in "at steps 1, 3 and 4".
func listSteps(indexes []int) string {
	var numbers []string
	for _, i := range indexes {
		numbers = append(numbers, strconv.Itoa(i+1))
	}
	last := len(numbers) - 1
	switch len(numbers) {
	case 0:
		return "in this trace"
	case 1:
		return "at step " + numbers[0]
	}
	return "at steps " + strings.Join(numbers[:last], ", ") + " and " + numbers[last]
}
