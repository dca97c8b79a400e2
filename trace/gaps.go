package trace

import (
	"fmt"
	"math/bits"
	"slices"
	"strings"

	"github.com/barsat/barsat/nf"
	"github.com/barsat/barsat/trace/internal/record"
)

// An empty field leaves out a value, an output or the whole event. That is how one
// template serves many actions. But where an action has the field elsewhere, the gap
// may hide a step from a pattern or a model, and so gets a warning.

// maxGapActions bounds the actions that are watched, as an action may be any text.
const maxGapActions = 1000

// gaps compares each step with the first of its action.
type gaps struct {
	inputs, outputs map[string]*firstCall
	keyless         []keyless
	sawNameless     bool // a record with no action has had its warning
	warnings        []nf.Warning
}

type firstCall struct {
	file   string
	line   int
	filled uint64 // a bit for each of the first parts
	warned bool
}

// A keyless record has an action, but lacks a field of the key.
type keyless struct {
	action string
	nf.Warning
}

func (g *gaps) noteStep(t *template, e *Event, values []string) {
	if g.inputs == nil {
		g.inputs, g.outputs = map[string]*firstCall{}, map[string]*firstCall{}
	}
	g.compare(g.inputs, e.Step.Input.Name, t, t.afterAction, e, values)
	if out := e.Step.Output; out != nil && len(t.output.arguments) > 0 {
		g.compare(g.outputs, out.Name, t, t.output.arguments, e, values)
	}
}

func (g *gaps) compare(calls map[string]*firstCall, name string, t *template, parts []part, e *Event, values []string) {
	var filled uint64
	for i, p := range parts {
		if !p.isMissing(values) {
			filled |= 1 << i
		}
	}
	first := calls[name]
	if first == nil && len(calls) < maxGapActions {
		calls[strings.Clone(name)] = &firstCall{file: e.File, line: e.Line, filled: filled}
	}
	if first == nil || first.warned || first.filled == filled {
		return
	}
	first.warned = true
	i := bits.TrailingZeros64(first.filled ^ filled)
	with, without := *first, firstCall{file: e.File, line: e.Line}
	if filled&(1<<i) != 0 {
		with, without = without, with
	}
	cause := fmt.Sprintf("%s has no %s here, though it has at %s:%d; what is empty is left out of the step, so a pattern or a model may not see it",
		printable(name), t.fields[parts[i].fields()[0]].Name, with.file, with.line)
	g.warnings = append(g.warnings, nf.Warning{File: without.file, Line: without.line, Cause: cause})
}

// noteSkipped looks at a record that is no event. It has a step if it only lacks a key.
func (g *gaps) noteSkipped(t *template, e *Event, next *record.Record) {
	const most = 20 // actions, as each is compared with those before
	action := e.Step.Input.Name
	if action == "" && !g.sawNameless && t.lacksOnlyAction(next.Values) {
		g.sawNameless = true
		g.warnings = append(g.warnings, nf.Warning{File: e.File, Line: e.Line, Cause: "this record has values for a step but no action, so it is skipped"})
	}
	if action == "" || len(g.keyless) == most || slices.ContainsFunc(g.keyless, func(k keyless) bool { return k.action == action }) {
		return
	}
	if i := slices.IndexFunc(t.by, func(field int) bool { return next.Values[field] == "" }); i >= 0 {
		cause := fmt.Sprintf("%s has no %s here, so it is in no trace, and is skipped", printable(action), t.fields[t.by[i]].Name)
		g.keyless = append(g.keyless, keyless{action, nf.Warning{File: e.File, Line: e.Line, Cause: cause}})
	}
}

// lacksOnlyAction reports whether a record with no action has a key, and more of a step.
func (t *template) lacksOnlyAction(values []string) bool {
	hasValue := func(p part) bool {
		return slices.ContainsFunc(p, func(x piece) bool { return x.field != noField && values[x.field] != "" })
	}
	return !slices.ContainsFunc(t.by, func(field int) bool { return values[field] == "" }) && slices.ContainsFunc(t.afterAction, hasValue)
}

func (g *gaps) list() []nf.Warning {
	const most = 5 // the cause is the same for all
	warnings := slices.Clone(g.warnings)
	for _, k := range g.keyless {
		if g.inputs[k.action] != nil {
			warnings = append(warnings, k.Warning)
		}
	}
	return warnings[:min(len(warnings), most)]
}
