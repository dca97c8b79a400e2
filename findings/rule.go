package findings

import "github.com/barsat/barsat/automata/ra"

// OfRule returns the finding of a rule, from the [ra.Automaton.Search] of a model for its pattern.
// A partial one has a trace that goes where the model says nothing, if there is such a trace.
func OfRule(model *ra.Automaton, rule ra.Rule, found ra.Finding) Finding {
	f := Finding{Name: rule.Name, Verdict: Passed, Summary: "no trace contains the pattern: " + rule.Pattern.String()}
	switch {
	case found.Trace != nil:
		f.Verdict = Failed
		f.Summary = "this trace contains the forbidden pattern: " + rule.Pattern.String()
		f.Trace = found.Trace
	case found.Partial:
		f.Verdict = Partial
		f.Trace = found.Gap
		f.Notes = []string{"from here on the model says nothing, so what may follow was not checked"}
	case model.Kind() == ra.Acceptor && model.Definition().MaxNames > 0:
		f.Verdict = Partial
		f.Notes = []string{"the model was learned with a bound on names, so traces that need more were not checked"}
	}
	return f
}
