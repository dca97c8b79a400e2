package main

import (
	"time"

	"github.com/barsat/barsat/trace"
)

// A jsonEvent is an event as JSON has it. A trace's end has no step.
type jsonEvent struct {
	File  string `json:"file"`
	Line  int    `json:"line"`
	Trace string `json:"trace,omitempty"`
	Event string `json:"event"`
	Time  string `json:"time,omitempty"`
}

type jsonFault struct {
	jsonEvent
	Expected  []string          `json:"expected"`
	End       bool              `json:"end,omitempty"`
	Rule      string            `json:"rule,omitempty"`
	Pattern   string            `json:"pattern,omitempty"`
	Values    map[string]string `json:"values,omitzero"`
	Matched   []jsonEvent       `json:"matched,omitempty"`
	Deadline  string            `json:"deadline,omitempty"`
	Before    []jsonEvent       `json:"before,omitempty"`
	Locations []string          `json:"locations,omitempty"`
	Count     int               `json:"count,omitempty"`
}

func newJSONFault(f trace.Fault) jsonFault {
	j := jsonFault{
		jsonEvent: jsonEvent{File: f.File, Line: f.Line, Trace: f.Trace, Time: jsonTime(f.Time)},
		Expected:  append([]string{}, f.Expected...), End: f.End, Before: jsonEvents(f.Before), Locations: f.Locations,
		Rule: f.Rule, Pattern: f.Pattern, Values: f.Values, Matched: jsonEvents(f.Matched), Deadline: jsonTime(f.Deadline),
	}
	if !f.End {
		j.Event = f.Step.String()
	}
	return j
}

func jsonEvents(events []trace.Event) []jsonEvent {
	var list []jsonEvent
	for _, e := range events {
		list = append(list, jsonEvent{File: e.File, Line: e.Line, Event: e.Step.String(), Time: jsonTime(e.Time)})
	}
	return list
}

func jsonTime(t time.Time) string {
	if t.IsZero() {
		return ""
	}
	return t.Format(time.RFC3339Nano)
}
