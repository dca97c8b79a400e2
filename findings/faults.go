package findings

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/barsat/barsat/automata/ra"
	"github.com/barsat/barsat/trace"
)

// ofGroup returns the finding of one kind of fault in logs, with the steps of the first.
func ofGroup(g trace.Group) Finding {
	f := Finding{Name: g.Name(), Verdict: Failed, Summary: g.Reason(), midway: true, locations: g.Locations}
	for _, e := range g.Evidence() {
		f.Trace = append(f.Trace, e.Step)
	}
	where := fmt.Sprintf("%s:%d", g.File, g.Line)
	if g.Trace != g.File {
		where += ", in trace " + g.Trace
	}
	f.Notes = []string{"at " + where}
	if g.Count > 1 {
		f.Notes = []string{fmt.Sprintf("the first of %d such faults is at %s", g.Count, where)}
	}
	if len(g.Values) > 0 {
		f.Notes = append(f.Notes, "with "+g.Values.String())
	}
	for _, e := range g.Matched {
		f.Notes = append(f.Notes, fmt.Sprintf("%v is at %s:%d", e.Step, e.File, e.Line))
	}
	return f
}

// OfLogs returns the findings of a monitor that has read its logs: one for each rule or, if
// it has a model and so no rules, for each group of faults. If some record or log could not
// be read, trouble is the error, and then nothing has passed.
func OfLogs(m *trace.Monitor, rules []ra.Rule, groups []trace.Group, trouble error) []Finding {
	var list []Finding
	for _, r := range rules {
		list = append(list, ofRuleInLogs(m, r, groups, trouble))
	}
	if len(rules) > 0 {
		return list
	}
	for _, g := range groups {
		list = append(list, ofGroup(g))
	}
	const name = "the logs follow the model"
	switch s := m.Summary(); {
	case trouble != nil:
		return append(list, ofLimit(name, trouble.Error()))
	case len(list) > 0:
		return list
	case s.Partial():
		summary := fmt.Sprintf("no trace has a fault; unchecked: %d, with %d of the %d events; pending: %d", s.Unchecked, s.UncheckedEvents, s.Events, s.Pending)
		return []Finding{{Name: name, Verdict: Partial, Summary: summary}}
	}
	return []Finding{{Name: name, Verdict: Passed, Summary: "no trace has a fault"}}
}

func ofRuleInLogs(m *trace.Monitor, r ra.Rule, groups []trace.Group, trouble error) Finding {
	text := r.Pattern.String()
	f := Finding{Name: cmp.Or(r.Name, text), Verdict: Passed, Summary: "no trace contains the pattern: " + text}
	switch i := slices.IndexFunc(groups, func(g trace.Group) bool { return g.Rule == r.Name && g.Pattern == text }); {
	case i >= 0:
		return ofGroup(groups[i])
	case trouble != nil:
		return ofLimit(f.Name, trouble.Error())
	case slices.Contains(m.Pending(), r):
		f.Verdict = Partial
		f.Notes = []string{"something was still due when the logs stopped"}
	}
	return f
}

// ofLimit returns the finding of a question that was left open.
func ofLimit(name, reason string) Finding {
	return Finding{Name: name, Verdict: Unknown, Summary: reason}
}
