package trace

import (
	"cmp"
	"maps"
	"slices"
	"strings"
	"time"

	"github.com/barsat/barsat/internal/text/lex"
)

// maxExpected is the most alternatives that a fault lists.
const maxExpected = 12

// maxKinds is the most groups of faults. More than that come of values that have strayed
// into the names of actions.
const maxKinds = 10_000

// A Fault is an event at which a trace departs from the model.
type Fault struct {
	// Event is the step that fails. If its End is set, the trace ends too early, and the
	// line is that of its last step. For a deadline, it is the step that set it.
	Event
	// Before has up to three steps of the trace that come just before.
	Before []Event

	// Expected has steps that the model allows there, with _ for any value and |new
	// for a new one. A long list ends with "...".
	Expected []string
	// Locations has the names of those that a register automaton was in.
	Locations []string

	// Pattern is the pattern that occurs, if the model is of patterns, and Rule its name.
	Pattern, Rule string
	// Values has the value of each of the pattern's names.
	Values Values
	// Matched has a step of the trace for each of the pattern's that is not after "not".
	Matched []Event
	// Deadline is the time that has passed, if the pattern ends in "not ... within".
	Deadline time.Time

	notes []string // Matched, while it is still packed
}

// Values gives names their values.
type Values map[string]string

// String returns them in the order of the names: f = 7, g = "a b".
func (v Values) String() string {
	var values []string
	for _, name := range slices.Sorted(maps.Keys(v)) {
		values = append(values, name+" = "+lex.Spell(v[name], false))
	}
	return strings.Join(values, ", ")
}

// Reason says in one line what is wrong.
func (f Fault) Reason() string {
	expected := "expected " + strings.Join(f.Expected, " or ")
	switch {
	case f.Rule != "":
		return "the rule " + printable(f.Rule) + " is broken: " + f.Pattern
	case f.Pattern != "":
		return "the pattern occurs: " + f.Pattern
	case f.End && len(f.Expected) == 0:
		return "it ends in a state that is not final"
	case f.End:
		return "it ends too early; " + expected
	case len(f.Expected) == 0:
		return "expected no more steps"
	}
	return expected
}

// Evidence returns the steps that show the fault best, in order: those that matched a
// pattern or, if that is just the step at fault, the last few of the trace.
func (f Fault) Evidence() []Event {
	switch {
	case len(f.Matched) > 1 || len(f.Matched) == 1 && (f.End || !f.Deadline.IsZero()):
		return f.Matched
	case f.End:
		return f.Before
	}
	return append(slices.Clip(f.Before), f.Event)
}

// A Group is faults of one kind: those of one rule or pattern, or those at the same
// locations with the same action.
type Group struct {
	Fault // the first
	Count int
	// Mixed says that the group has all the faults whose kinds came after the first 10,000.
	Mixed bool
}

// Name says what the faults have in common, in words that do not depend on the log.
func (g Group) Name() string {
	if g.Mixed {
		return "other kinds"
	}
	if g.Pattern != "" {
		return cmp.Or(g.Rule, g.Pattern)
	}
	action := lex.Spell(g.Step.Input.Name, false)
	if g.End {
		action = "the end"
	}
	if len(g.Locations) == 0 {
		return action
	}
	return action + " at " + strings.Join(spellValues(g.Locations), " or ")
}

// Groups counts faults by kind. The zero Groups is empty.
type Groups struct {
	groups []Group
	index  map[faultKind]int
}

type faultKind struct {
	rule, pattern, locations, action string
	end, mixed                       bool
}

// Add counts a fault, and keeps it if it is the first of its kind.
func (g *Groups) Add(f Fault) {
	kind := faultKind{rule: f.Rule, pattern: f.Pattern}
	if f.Pattern == "" {
		kind = faultKind{locations: strings.Join(f.Locations, "\x00"), action: f.Step.Input.Name, end: f.End}
	}
	if _, known := g.index[kind]; !known && len(g.groups) >= maxKinds && f.Pattern == "" {
		kind = faultKind{mixed: true}
	}
	if g.index == nil {
		g.index = map[faultKind]int{}
	}
	if _, ok := g.index[kind]; !ok {
		g.index[kind] = len(g.groups)
		g.groups = append(g.groups, Group{Fault: f, Mixed: kind.mixed})
	}
	g.groups[g.index[kind]].Count++
}

// Sorted returns the groups, the commonest first, and otherwise in the order of their first faults.
func (g *Groups) Sorted() []Group {
	return slices.SortedStableFunc(slices.Values(g.groups), func(a, b Group) int { return cmp.Compare(b.Count, a.Count) })
}
