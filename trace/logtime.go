package trace

import (
	"fmt"
	"slices"
	"time"

	"github.com/barsat/barsat/nf"
	"github.com/barsat/barsat/trace/internal/record"
	"github.com/barsat/barsat/trace/internal/stamp"
)

// maxUntimed is how many events a log may start with that have no readable time.
// After so many, the option is at fault and not the records.
const maxUntimed = 100

// A logClock is what a reader knows of the times in one log.
type logClock struct {
	first     stamp.Stamp
	firstLine int // or 0 until a time has been read
	last      time.Time
	lastLine  int

	// Before the first time, these events had none, and so many had one that cannot be read.
	missing []int
	unread  int

	late                int // how many events were earlier than the one before
	lateLine, afterLine int // the first of them, and the one before it
	lateBy              time.Duration
}

// setTime gives an event the time of its record, or returns false.
func (l *logReader) setTime(e *Event, next *record.Record) (bool, error) {
	c := &l.clock
	if c.firstLine == 0 && len(c.missing)+c.unread == maxUntimed {
		if err := l.checkSomeTime(); err != nil {
			return false, err
		}
		return false, &nf.OptionError{Option: "TimeFormats", Cause: fmt.Sprintf("none of the first %d times can be read", maxUntimed)}
	}
	text := l.template.time.fill(next.Values)
	if text == "" && c.firstLine == 0 && c.unread == 0 {
		c.missing = append(c.missing, e.Line) // one error will do, if the field is misspelt
		return false, nil
	}
	for _, line := range c.missing {
		l.reportMalformed(noTime(line))
	}
	c.missing = nil
	if text == "" {
		return false, noTime(e.Line)
	}
	s, err := l.times.Parse(text)
	if err != nil {
		c.unread++
		return false, &nf.SyntaxError{Line: e.Line, Option: "TimeFormats", Cause: fmt.Sprintf(`the time "%s" %v`, printable(text), err)}
	}
	c.advance(s, e.Line)
	e.Time = s.Time
	return true, nil
}

func noTime(line int) error { return &nf.SyntaxError{Line: line, Cause: "this event has no time"} }

// checkSomeTime refuses a log whose events all lack the field of the time.
func (l *logReader) checkSomeTime() error {
	if len(l.clock.missing) == 0 {
		return nil
	}
	fields := l.template.time.fields()
	unknown := slices.IndexFunc(fields, func(f int) bool { return !slices.Contains(l.records.Fields, l.template.fields[f].Name) })
	return l.lacks(fields[max(unknown, 0)], l.records.Fields)
}

// emitTick passes on the time of a record that is no event, if it has one.
func (l *logReader) emitTick(next *record.Record) {
	if !l.timed() {
		return
	}
	if text := l.template.time.fill(next.Values); text != "" {
		if s, err := l.times.Parse(text); err == nil {
			l.emit(Event{File: l.log.Name, Line: next.Line, Time: s.Time, tick: true}, nil)
		}
	}
}

func (c *logClock) advance(s stamp.Stamp, line int) {
	if c.firstLine == 0 {
		c.first, c.firstLine = s, line
	}
	if s.Time.Before(c.last) {
		if c.late == 0 {
			c.lateLine, c.afterLine, c.lateBy = line, c.lastLine, c.last.Sub(s.Time)
		}
		c.late++
	}
	c.last, c.lastLine = s.Time, line
}

// endTrace returns the last time of a trace that is whole. The next may start earlier.
func (c *logClock) endTrace() time.Time {
	last := c.last
	c.last = time.Time{}
	return last
}

// timeWarnings says where the order of the events may be wrong.
func (r *Reader) timeWarnings() []nf.Warning {
	var warnings []nf.Warning
	var timed []*logReader
	for _, l := range r.started {
		c := &l.clock
		if c.firstLine > 0 {
			timed = append(timed, l)
		}
		if c.first.MayBeDays && l.format == record.CSV {
			cause := "this time is read as seconds; if it is a spreadsheet's count of days, save it as a date, and otherwise give the unit s"
			warnings = append(warnings, nf.Warning{File: l.log.Name, Line: c.firstLine, Cause: cause, Option: "TimeFormats"})
		}
		if c.late == 0 {
			continue
		}
		cause := fmt.Sprintf("the log is out of order: this event is %v earlier than that of line %d", c.lateBy, c.afterLine)
		if c.late > 1 {
			cause += fmt.Sprintf(", and time goes back %d times in all", c.late)
		}
		warnings = append(warnings, nf.Warning{File: l.log.Name, Line: c.lateLine, Cause: cause + "; events are taken as they come, so sort it by time"})
	}
	compare := func(lacks func(stamp.Stamp) bool, cause string) {
		without := slices.IndexFunc(timed, func(l *logReader) bool { return lacks(l.clock.first) })
		with := slices.IndexFunc(timed, func(l *logReader) bool { return !lacks(l.clock.first) })
		if without >= 0 && with >= 0 {
			l := timed[without]
			warnings = append(warnings, nf.Warning{File: l.log.Name, Line: l.clock.firstLine, Cause: fmt.Sprintf(cause, timed[with].log.Name)})
		}
	}
	compare(func(s stamp.Stamp) bool { return s.NoYear }, "this time has no year, so the log comes wholly before %s, whose times have one")
	compare(func(s stamp.Stamp) bool { return s.NoZone }, "this time has no zone, unlike those of %s, and is taken as UTC")
	return warnings
}
