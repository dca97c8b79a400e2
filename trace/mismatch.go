package trace

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/barsat/barsat/internal/text/lex"
	"github.com/barsat/barsat/internal/text/typo"
	"github.com/barsat/barsat/nf"
	"github.com/barsat/barsat/trace/internal/record"
)

// A template that does not fit its log must not look like a pass or a fault.
// This file words the errors that say so.

// ErrEmpty says that the logs hold no records that can be read.
var ErrEmpty = errors.New("the log has no events")

// Diagnostics says, after [Reader.Events], what was doubtful: a field that no
// record had, an empty one that may hide a step, a log that is out of order, or one
// that can be read in two ways.
func (r *Reader) Diagnostics() []nf.Warning {
	var warnings []nf.Warning
	for _, field := range r.unseenFields() {
		err := r.lacks(field, r.fields)
		warnings = append(warnings, nf.Warning{Cause: err.Cause, Option: err.Option})
	}
	for _, l := range r.started {
		for _, w := range l.recordWarnings() {
			w.File = l.log.Name
			warnings = append(warnings, w)
		}
	}
	return slices.Concat(warnings, r.gaps.list(), r.timeWarnings(), r.ender.warnings())
}

// Warnings is [Reader.Diagnostics], as text.
func (r *Reader) Warnings() []string {
	var warnings []string
	for _, w := range r.Diagnostics() {
		warnings = append(warnings, w.String())
	}
	return warnings
}

func (l *logReader) recordWarnings() []nf.Warning {
	if l.records == nil {
		return l.ambiguities
	}
	return l.records.Warnings()
}

// unseenFields returns those of the step that no record had. That is right for
// some logs, and a misspelling in others.
func (r *Reader) unseenFields() []int {
	var unseen []int
	for field, seen := range r.seen[:r.template.stepFields] {
		if !seen && r.hasEvent && r.events > 0 && !r.incomplete {
			unseen = append(unseen, field)
		}
	}
	return unseen
}

func (r *Reader) missingFields() []error {
	var missing []error
	for _, field := range r.unseenFields() {
		missing = append(missing, r.lacks(field, r.fields))
	}
	return missing
}

func (r *Reader) noteFields(names []string) {
	for _, name := range names {
		if name != "" && !slices.Contains(r.fields, name) {
			r.fields = append(r.fields, name)
		}
	}
}

// checkWhole refuses logs with no events, and those that never have the template's output.
func (r *Reader) checkWhole() error {
	outputs := r.template.output.name.fields()
	switch {
	case r.incomplete || r.options.Format == record.Words:
		return nil
	case r.events == 0 && r.malformed:
		return nil // the errors so far say more
	case r.events == 0:
		return ErrEmpty
	case len(outputs) > 0 && !slices.ContainsFunc(outputs, func(field int) bool { return r.seen[field] }):
		return r.lacks(outputs[0], r.fields)
	}
	return nil
}

// checkTemplateGiven refuses a log with fields that nothing says how to read.
func (l *logReader) checkTemplateGiven() error {
	if l.hasEvent || l.records.Format == record.XES {
		return nil
	}
	if l.records.Format == record.JSON {
		_, _ = l.records.Next() // for its fields
	}
	switch {
	case l.records.Format == record.JSON || len(l.records.Fields) > 0:
		cause := "say which step a record stands for, as in {op}({key})" + fieldList(l.records.Fields)
		return l.locate(&nf.OptionError{Option: "Event", Cause: cause})
	case len(l.template.by) > 0:
		return l.locate(&nf.OptionError{Option: "By", Cause: "a log of steps has no fields to tell traces apart by"})
	case l.timed():
		return l.locate(&nf.OptionError{Option: "Time", Cause: "a log of steps has no field for a time"})
	case l.options.Format == record.Detect && strings.HasSuffix(strings.TrimSuffix(strings.ToLower(l.log.Name), ".gz"), ".xes"):
		return l.locate(&nf.OptionError{Option: "LogFormat", Cause: "this is named as an XES log, but is no XML; a download may have given an error in its place"})
	}
	return nil
}

// nothingMatched explains why no record of a log is an event.
func (l *logReader) nothingMatched() error {
	fields := l.records.Fields
	switch {
	case len(l.options.Patterns) > 0:
		return l.locate(&nf.OptionError{Option: "Match", Cause: "no line matches with an action and a key"})
	case len(fields) == 0:
		cause := "this is not JSON, CSV, logfmt or XES with the template's fields; plain text needs a regular expression"
		return l.locate(&nf.OptionError{Option: "Match", Cause: cause})
	}
	for field, f := range l.template.fields {
		if f.Required && !slices.Contains(fields, f.Name) {
			return l.locate(l.lacks(field, fields))
		}
	}
	for field, f := range l.template.fields {
		if f.Required && !l.seen[field] {
			return l.locate(l.lacks(field, fields))
		}
	}
	return l.locate(&nf.OptionError{Option: "Event", Cause: "no record has an action and a key" + fieldList(fields)})
}

// lacks says that no record has a field of the template.
func (r *Reader) lacks(field int, fields []string) *nf.OptionError {
	name := r.template.fields[field].Name
	err := &nf.OptionError{Option: "Event", Cause: "no record has the field " + name + hintFor(name, fields) + fieldList(fields)}
	if slices.Contains(fields, name) {
		err.Cause = "the field " + name + " is empty in every record"
	}
	switch {
	case slices.Contains(r.template.by, field):
		err.Option = "By"
	case slices.Contains(r.template.time.fields(), field):
		err.Option = "Time"
	}
	return err
}

func hintFor(name string, fields []string) string {
	for _, field := range fields {
		if resembles(name, field) {
			return fmt.Sprintf(" (is it %s?)", printable(field))
		}
	}
	return ""
}

func resembles(typed, name string) bool {
	return strings.EqualFold(typed, name) || typo.Nearest(typed, []string{name}) != ""
}

func fieldList(fields []string) string {
	if len(fields) == 0 {
		return ""
	}
	return "; the log has the fields " + listOf(fields)
}

func listOf(names []string) string {
	var shown []string
	for _, name := range names {
		shown = append(shown, printable(name))
	}
	return strings.Join(shown, ", ")
}

// printable shortens a text from a log, and escapes what a terminal would obey.
func printable(text string) string {
	const most = 60
	if len(text) > most {
		text = strings.ToValidUTF8(text[:most], "") + "..."
	}
	quoted := lex.Quote(text)
	return quoted[1 : len(quoted)-1]
}
