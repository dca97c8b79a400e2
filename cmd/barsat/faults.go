package main

import (
	"context"
	"errors"
	"fmt"
	"strconv"
	"strings"

	"github.com/barsat/barsat/internal/text/lex"
	"github.com/barsat/barsat/nf"
	"github.com/barsat/barsat/trace"
)

// printFaults prints each fault and error as it is found, and then the summary.
func printFaults(ctx context.Context, t *terminal, monitor *trace.Monitor, logs *trace.Reader, asJSON bool) error {
	status := exitDone
	malformed := 0
	unfinished := false // whether some log was not read to its end
	fits := true        // whether the template fits the logs, so that the counts mean something
	for fault, err := range monitor.Check(ctx, logs) {
		switch {
		case err == nil:
			status.note(exitNo)
			if err := printFault(t, fault, asJSON); err != nil {
				return err
			}
			continue
		case t.running.Err() != nil:
			status.note(exitInterrupted)
			unfinished = true
			continue
		}
		t.report(err)
		status.note(exitOf(err))
		if _, ok := errors.AsType[*nf.SyntaxError](err); ok {
			malformed++
		} else {
			unfinished = true
		}
		if _, ok := errors.AsType[*nf.OptionError](err); ok {
			fits = false
		}
	}
	if !fits || status != exitDone && status != exitNo && monitor.Summary().Events == 0 {
		return status
	}
	t.warnOf(logs.Diagnostics()...)
	t.warnAll(monitor.Warnings())
	s := monitor.Summary()
	printSummary(t, logSummary{
		Traces: s.Passed + s.Failed + s.Unchecked, Passed: s.Passed, Failed: s.Failed, Unchecked: s.Unchecked,
		Events: s.Events, Skipped: logs.Skipped() + s.Ignored, Malformed: malformed, Unfinished: unfinished,
	}, asJSON)
	return status
}

// A jsonEvent is an event as JSON has it. A trace's end has no step.
type jsonEvent struct {
	File  string `json:"file"`
	Line  int    `json:"line"`
	Trace string `json:"trace,omitempty"`
	Event string `json:"event"`
}

type jsonFault struct {
	jsonEvent
	Expected []string    `json:"expected"`
	End      bool        `json:"end,omitempty"`
	Pattern  string      `json:"pattern,omitempty"`
	Before   []jsonEvent `json:"before,omitempty"`
}

func newJSONFault(f trace.Fault) jsonFault {
	j := jsonFault{jsonEvent: jsonEvent{File: f.File, Line: f.Line, Trace: f.Trace}, End: f.End, Pattern: f.Pattern}
	j.Expected = append([]string{}, f.Expected...)
	if !f.End {
		j.Event = f.Step.String()
	}
	for _, e := range f.Before {
		j.Before = append(j.Before, jsonEvent{File: e.File, Line: e.Line, Event: e.Step.String()})
	}
	return j
}

// printFault returns the error of any write so far.
func printFault(t *terminal, f trace.Fault, asJSON bool) error {
	if asJSON {
		return t.printJSON(newJSONFault(f))
	}
	where := fmt.Sprintf("%s:%d:", f.File, f.Line)
	if f.Trace != f.File {
		where += " trace " + spellKey(f.Trace) + ":"
	}
	t.println(t.verdict(where, false), reasonOf(f))
	width := len(strconv.Itoa(f.Line))
	for _, e := range f.Before {
		if e.File == f.File {
			t.printf("    %*d  %v\n", width, e.Line, e.Step)
		} else {
			t.printf("    %s:%d  %v\n", e.File, e.Line, e.Step)
		}
	}
	if !f.End {
		t.printf("  > %d  %v\n", f.Line, f.Step)
	}
	_, err := t.stdout.Write(nil)
	return err
}

// spellKey quotes a key only if a terminal would not show it as it is.
func spellKey(key string) string {
	if quoted := lex.Quote(key); strings.Contains(quoted, `\`) {
		return quoted
	}
	return key
}

func reasonOf(f trace.Fault) string {
	expected := "expected " + strings.Join(f.Expected, " or ")
	switch {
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

type logSummary struct {
	Traces     int  `json:"traces"`
	Passed     int  `json:"passed"`
	Failed     int  `json:"failed"`
	Unchecked  int  `json:"unchecked"`
	Events     int  `json:"events"`
	Skipped    int  `json:"skipped"`
	Malformed  int  `json:"malformed"`
	Unfinished bool `json:"unfinished,omitempty"`
}

func printSummary(t *terminal, s logSummary, asJSON bool) {
	if asJSON {
		_ = t.printJSON(s) // an error in writing sticks
		return
	}
	text := fmt.Sprintf("%s: %d passed, %d failed, %d unchecked; %s, %s skipped",
		count(s.Traces, "trace"), s.Passed, s.Failed, s.Unchecked, count(s.Events, "event"), count(s.Skipped, "record"))
	if s.Malformed > 0 {
		text += fmt.Sprintf(", %d malformed", s.Malformed)
	}
	if s.Unfinished {
		text += "; not all was read"
	}
	t.println(t.verdict(text, s.Failed == 0 && s.Malformed == 0 && !s.Unfinished))
}
