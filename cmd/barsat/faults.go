package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/barsat/barsat/cmd/barsat/internal/watchdog"
	"github.com/barsat/barsat/internal/text/lex"
	"github.com/barsat/barsat/nf"
	"github.com/barsat/barsat/trace"
)

// A faultPrinter prints what a monitor finds.
type faultPrinter struct {
	t       *terminal
	asJSON  bool
	grouped bool // it prints only the first fault of each kind, at the end

	groups     trace.Groups
	status     exit
	readErr    error // the first error in reading
	malformed  int
	unfinished bool // some log was not read to its end
	misfit     bool // the template does not fit the logs, so the counts mean nothing
}

// printAll prints each fault and error as it is found, and then the summary. It fails
// only if it cannot write.
func (p *faultPrinter) printAll(ctx context.Context, monitor *trace.Monitor, logs *trace.Reader) error {
	for fault, err := range monitor.Check(ctx, logs) {
		if err != nil {
			p.noteError(err)
		} else if err := p.noteFault(fault); err != nil {
			return err
		}
	}
	s := monitor.Summary()
	if p.misfit || p.readErr != nil && s.Events == 0 {
		return nil
	}
	if p.grouped {
		for _, g := range p.groups.Sorted() {
			p.printGroup(g)
		}
	}
	p.t.warnOf(slices.Concat(logs.Diagnostics(), monitor.Diagnostics())...)
	p.printSummary(logSummary{
		Traces: countTraces(s), Passed: s.Passed, Failed: s.Failed, Unchecked: s.Unchecked, Pending: s.Pending,
		Events: s.Events, UncheckedEvents: s.UncheckedEvents, Skipped: logs.Skipped() + s.Ignored, Malformed: p.malformed,
		Unfinished: p.unfinished, Partial: s.Partial(),
	})
	return nil
}

func countTraces(s trace.Summary) int { return s.Passed + s.Failed + s.Unchecked + s.Pending }

func (p *faultPrinter) noteError(err error) {
	if p.t.running.Err() != nil {
		p.readErr = cmp.Or(p.readErr, watchdog.ErrInterrupted)
		p.status.note(exitInterrupted)
		p.unfinished = true
		return
	}
	p.readErr = cmp.Or(p.readErr, errors.New(explain(err)))
	p.t.report(err)
	p.status.note(exitOf(err))
	if _, ok := errors.AsType[*nf.SyntaxError](err); ok {
		p.malformed++
	} else {
		p.unfinished = true
	}
	if _, ok := errors.AsType[*nf.OptionError](err); ok {
		p.misfit = true
	}
}

// noteFault prints a fault, unless it is kept for its group. It fails if any write has.
func (p *faultPrinter) noteFault(f trace.Fault) error {
	p.status.note(exitNo)
	p.groups.Add(f)
	switch {
	case p.grouped:
		return nil
	case p.asJSON:
		return p.t.printJSON(newJSONFault(f))
	}
	p.printFault(f)
	_, err := p.t.stdout.Write(nil) // a bufio.Writer repeats its first error
	return err
}

func (p *faultPrinter) printGroup(g trace.Group) {
	if p.asJSON {
		j := newJSONFault(g.Fault)
		j.Count = g.Count
		_ = p.t.printJSON(j) // an error in writing sticks
		return
	}
	p.t.printf("%s: %s\n", count(g.Count, "fault"), spellKey(g.Name()))
	p.printFault(g.Fault)
	p.t.println()
}

func (p *faultPrinter) printFault(f trace.Fault) {
	where := fmt.Sprintf("%s:%d:", f.File, f.Line)
	if f.Trace != f.File {
		where += " trace " + spellKey(f.Trace) + ":"
	}
	p.t.println(p.t.verdict(where, false), f.Reason())
	width := len(strconv.Itoa(f.Line))
	evidence := f.Evidence()
	for i, e := range evidence {
		switch {
		case i == len(evidence)-1 && !f.End:
			p.t.printf("  > %d  %v\n", e.Line, e.Step)
		case e.File == f.File:
			p.t.printf("    %*d  %v\n", width, e.Line, e.Step)
		default:
			p.t.printf("    %s:%d  %v\n", e.File, e.Line, e.Step)
		}
	}
	if len(f.Values) > 0 {
		p.t.printf("    with %v\n", f.Values)
	}
	if !f.Deadline.IsZero() {
		p.t.printf("    the time was up at %s\n", f.Deadline.Format(time.RFC3339Nano))
	}
}

// spellKey quotes a key only if a terminal would not show it as it is.
func spellKey(key string) string {
	if quoted := lex.Quote(key); strings.Contains(quoted, `\`) {
		return quoted
	}
	return key
}

type logSummary struct {
	Traces          int  `json:"traces"`
	Passed          int  `json:"passed"`
	Failed          int  `json:"failed"`
	Unchecked       int  `json:"unchecked"`
	Pending         int  `json:"pending,omitempty"`
	Events          int  `json:"events"`
	UncheckedEvents int  `json:"unchecked_events,omitempty"`
	Skipped         int  `json:"skipped"`
	Malformed       int  `json:"malformed"`
	Unfinished      bool `json:"unfinished,omitempty"`
	Partial         bool `json:"partial,omitempty"`
}

func (p *faultPrinter) printSummary(s logSummary) {
	if p.asJSON {
		_ = p.t.printJSON(s) // an error in writing sticks
		return
	}
	text := fmt.Sprintf("%s: %d passed, %d failed, %d unchecked", count(s.Traces, "trace"), s.Passed, s.Failed, s.Unchecked)
	if s.Pending > 0 {
		text += fmt.Sprintf(", %d pending", s.Pending)
	}
	text += fmt.Sprintf("; %s, %s skipped", count(s.Events, "event"), count(s.Skipped, "record"))
	if s.Malformed > 0 {
		text += fmt.Sprintf(", %d malformed", s.Malformed)
	}
	if s.UncheckedEvents > 0 {
		text += fmt.Sprintf("; the model says nothing of %s (%s)", count(s.UncheckedEvents, "event"), percentage(s.UncheckedEvents, s.Events))
	}
	if s.Unfinished {
		text += "; not all was read"
	}
	p.t.println(p.t.verdict(text, s.Failed == 0 && s.Malformed == 0 && !s.Unfinished && !s.Partial))
}

// percentage rounds down, so that only the whole is 100%.
func percentage(part, whole int) string {
	tenths := 1000 * part / whole
	if tenths == 0 {
		return "under 0.1%"
	}
	return strconv.FormatFloat(float64(tenths)/10, 'f', -1, 64) + "%"
}
