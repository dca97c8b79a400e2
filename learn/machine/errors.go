package machine

import (
	"errors"
	"fmt"
	"strings"

	"github.com/barsat/barsat/automata/ra"
	"github.com/barsat/barsat/nf"
)

// A SystemError is an error of a system, with what it had been sent.
type SystemError struct {
	Trace ra.Trace // since the last reset; the last input has no output. Empty if the reset failed.
	Err   error
}

// Error gives the system's error, and then the trace.
func (e *SystemError) Error() string {
	if len(e.Trace) == 0 {
		return e.Err.Error()
	}
	return e.Err.Error() + "\n  trace: " + showTrace(e.Trace)
}

// Unwrap returns Err.
func (e *SystemError) Unwrap() error { return e.Err }

// A ContradictionError says that a system gave two outputs to the same inputs.
type ContradictionError struct {
	Earlier, Later ra.Trace // they differ in their last output, and perhaps in how values are spelled
}

// Error shows both traces.
func (e *ContradictionError) Error() string {
	return "the system is not deterministic, or its reset leaves something behind: it gave two replies to the same inputs" +
		"\n  earlier: " + showTrace(e.Earlier) + "\n  later:   " + showTrace(e.Later)
}

// An UnsettledError says that a system seems to be no machine at all: it counts,
// tells the time, or orders its values.
type UnsettledError struct {
	Cause  string     // the likely one, with the fix
	Traces []ra.Trace // they show it
	Err    error      // the limit that was reached, or the contradiction
}

// Error gives the cause and the traces.
func (e *UnsettledError) Error() string {
	var text strings.Builder
	text.WriteString("the system does not settle: " + e.Cause)
	for _, trace := range e.Traces {
		text.WriteString("\n  " + showTrace(trace))
	}
	if limit, ok := errors.AsType[*nf.LimitError](e.Err); ok {
		text.WriteString("\n  " + limit.Error())
	}
	return text.String()
}

// Unwrap returns Err.
func (e *UnsettledError) Unwrap() error { return e.Err }

// maxShownSteps is the most steps of a trace in a message.
const maxShownSteps = 30

func showTrace(trace ra.Trace) string {
	left := len(trace) - maxShownSteps
	if left <= 0 {
		return trace.String()
	}
	const half = maxShownSteps / 2
	return fmt.Sprintf("%v; (%d more steps); %v", trace[:half], left, trace[len(trace)-half:])
}
