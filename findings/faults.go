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
	f := Finding{Name: g.Name(), Verdict: Failed, Summary: g.Reason(), fault: &g.Fault, excerpt: true}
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

// OfLogs returns the findings of a monitor that has read its logs. A monitor of rules has one
// for each rule. For a monitor of a model, rules is nil, and each group of faults gets one.
//
// If some record or log could not be read, readErr is the error, and what would have passed is unknown.
func OfLogs(m *trace.Monitor, rules []ra.Rule, groups []trace.Group, readErr error) []Finding {
	var list []Finding
	for _, r := range rules {
		list = append(list, ofRuleInLogs(m, r, groups, readErr))
	}
	if len(rules) > 0 {
		return list
	}
	for _, g := range groups {
		list = append(list, ofGroup(g))
	}
	const name = "the logs follow the model"
	switch s := m.Summary(); {
	case readErr != nil:
		return append(list, unknown(name, readErr.Error()))
	case len(list) > 0:
		return list
	case s.Partial():
		summary := fmt.Sprintf("no trace has a fault; unchecked: %d, with %d of the %d events; pending: %d", s.Unchecked, s.UncheckedEvents, s.Events, s.Pending)
		return []Finding{{Name: name, Verdict: Partial, Summary: summary}}
	}
	return []Finding{{Name: name, Verdict: Passed, Summary: "no trace has a fault"}}
}

func ofRuleInLogs(m *trace.Monitor, r ra.Rule, groups []trace.Group, readErr error) Finding {
	text := r.Pattern.String()
	f := ofKeptRule(cmp.Or(r.Name, text), r.Pattern)
	switch i := slices.IndexFunc(groups, func(g trace.Group) bool { return g.Rule == r.Name && g.Pattern == text }); {
	case i >= 0:
		return ofGroup(groups[i])
	case readErr != nil:
		return unknown(f.Name, readErr.Error())
	case slices.Contains(m.Pending(), r):
		f.Verdict = Partial
		f.Notes = []string{"something was still due when the logs stopped"}
	}
	return f
}

// unknown returns the finding of a question that was left open.
func unknown(name, reason string) Finding {
	return Finding{Name: name, Verdict: Unknown, Summary: reason}
}
