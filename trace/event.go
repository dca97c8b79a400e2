package trace

import (
	"time"

	"github.com/barsat/barsat/automata/ra"
)

// An Event is a step of a trace, and where a log has it. A record that belongs to
// several traces gives an event for each, one after the other.
type Event struct {
	File  string
	Line  int
	Trace string // its key: the value of ReaderOptions.By, or else the name of the XES trace or of the log
	Step  ra.Step
	End   bool // the trace ends here, and there is no step; with ReaderOptions.By, only its Idle and End say so

	// Time is in UTC, and zero without ReaderOptions.Time. It goes back where a log is
	// out of order, and from one XES trace to the next. An end has its log's last time.
	Time time.Time

	showsEmpty bool // the log has the output as barsat writes it, with _ for an empty register
	tick       bool // there is no step and no trace: a skipped record shows that time has passed
}
