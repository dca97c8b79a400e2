package main

import (
	"fmt"
	"strings"

	"github.com/barsat/barsat/learn/infer"
	"github.com/barsat/barsat/trace"
)

// An inferenceReport says what a model of some logs is worth.
type inferenceReport struct {
	infer.LogResult
	skipped int
	by      []string // the fields to try as a key
}

func (r inferenceReport) print(t *terminal) {
	d := r.Automaton.Definition()
	for _, e := range r.SetAside {
		t.say("%s:%d: trace %s is set aside, at %s", e.File, e.Line, e.Trace, stepOrEnd(e))
	}
	for _, e := range r.Strays {
		t.say("%s:%d: trace %s is a stray, at %s; the model allows it just as it is", e.File, e.Line, e.Trace, stepOrEnd(e))
	}
	t.say("inferred, not tested: %s and %s, from %s in %s; %s skipped",
		count(len(d.Locations), "location"), count(len(d.Lines), "transition"), count(r.Events, "event"), count(r.Traces, "trace"), count(r.skipped, "record"))
	t.say("covers %s", r.coverage())
	t.say("held out: %s", r.trial())
	if r.Unordered {
		t.say("the steps come in more orders than these logs show, so the model checks only how often each occurs; monitor it with --complete, or leave out --noise to check their order")
	}
	if len(r.by) > 0 {
		t.say("an argument seems to be a key, as the steps that share it foretell each other: try --by %s", strings.Join(r.by, " --by "))
	}
}

func stepOrEnd(e trace.Event) string {
	if e.End {
		return "its end"
	}
	return e.Step.String()
}

func (r inferenceReport) coverage() string {
	text := "all events"
	if r.Covered < r.Events {
		const tenths = 1000 // rounded down, so that a gap never reads as 100%
		text = fmt.Sprintf("%.1f%% of the events", float64(tenths*int64(r.Covered)/int64(r.Events))/10)
	}
	if r.Forgotten > 0 {
		text += "; does not check " + count(r.Forgotten, "recurring value")
	}
	if r.Unchecked > 0 {
		text += "; says nothing of " + count(r.Unchecked, "event")
	}
	if len(r.SetAside) > 0 {
		text += "; " + count(len(r.SetAside), "trace") + " set aside"
	}
	return text
}

func (r inferenceReport) trial() string {
	trial := r.HeldOut
	if trial.Traces == 0 {
		return "no trace, so false alarms were not measured"
	}
	text := fmt.Sprintf("%s in %s", count(trial.FalseAlarms, "false alarm"), count(trial.Traces, "trace"))
	if trial.Unchecked > 0 {
		text += fmt.Sprintf(", and %d unchecked", trial.Unchecked)
	}
	return text
}

type inferenceJSON struct {
	Model     string          `json:"model"`
	Locations int             `json:"locations"`
	Traces    int             `json:"traces"`
	Events    int             `json:"events"`
	Unchecked int             `json:"unchecked_events"`
	Skipped   int             `json:"skipped"`
	Covered   int             `json:"covered_events"`
	Forgotten int             `json:"forgotten_values"`
	HeldOut   *trialJSON      `json:"held_out,omitempty"`
	SetAside  []departureJSON `json:"set_aside,omitempty"`
	Strays    []departureJSON `json:"strays,omitempty"`
	Unordered bool            `json:"unordered,omitempty"`
	Caps      []string        `json:"caps,omitempty"`
	TryBy     []string        `json:"try_by,omitempty"`
}

type trialJSON struct {
	Traces      int `json:"traces"`
	FalseAlarms int `json:"false_alarms"`
	Unchecked   int `json:"unchecked"`
}

type departureJSON struct {
	File  string `json:"file"`
	Line  int    `json:"line"`
	Trace string `json:"trace"`
	Event string `json:"event"`
	End   bool   `json:"end,omitempty"`
}

func (r inferenceReport) json() inferenceJSON {
	j := inferenceJSON{
		Model: r.Automaton.String(), Locations: len(r.Automaton.Definition().Locations),
		Traces: r.Traces, Events: r.Events, Unchecked: r.Unchecked, Skipped: r.skipped, Covered: r.Covered, Forgotten: r.Forgotten,
		SetAside: departuresJSON(r.SetAside), Strays: departuresJSON(r.Strays), Unordered: r.Unordered, TryBy: r.by,
	}
	if r.HeldOut.Traces > 0 {
		j.HeldOut = new(trialJSON(r.HeldOut))
	}
	for _, option := range r.Caps {
		j.Caps = append(j.Caps, flagOf(option))
	}
	return j
}

func departuresJSON(events []trace.Event) []departureJSON {
	var all []departureJSON
	for _, e := range events {
		d := departureJSON{File: e.File, Line: e.Line, Trace: e.Trace, End: e.End}
		if !e.End {
			d.Event = e.Step.String()
		}
		all = append(all, d)
	}
	return all
}
