package main

import (
	"cmp"
	"context"
	"io"

	"github.com/barsat/barsat/automata"
	"github.com/barsat/barsat/cmd/barsat/internal/watchdog"
	"github.com/barsat/barsat/internal/text/lex"
	"github.com/barsat/barsat/internal/text/message"
	"github.com/barsat/barsat/solver"
	"github.com/barsat/barsat/trace"
)

// log returns a file, or standard input for -, as a log. Opening and reading it
// end with ctx, and the results so far are flushed before each wait.
func (r *reading) log(ctx context.Context, t *terminal, path string) trace.Log {
	return trace.Log{Name: shownPath(path), Open: func() (io.ReadCloser, error) {
		file, err := watchdog.Await(ctx, func() (io.ReadCloser, error) {
			file, _, err := r.open(t, path)
			return file, err
		})
		return struct {
			io.Reader
			io.Closer
		}{flushing{watchdog.Reader(ctx, file), t}, file}, err
	}}
}

// A logAnswer says whether a log is accepted and, if not, where it fails.
type logAnswer struct {
	Result  bool   `json:"result"`
	Letters int    `json:"letters"`        // how many were read, with the one that fails
	Line    int    `json:"line,omitempty"` // of that one, or else of the last
	Name    string `json:"name,omitempty"` // the name at which the last run died
}

// acceptLogs prints an answer for each log of --log. One that cannot be read loses no other.
func (a *accepting) acceptLogs(ctx context.Context, t *terminal, h *automata.Automaton) error {
	status := exitDone
	rejected := false
	for _, path := range a.logs {
		err := a.acceptLog(ctx, t, h, path)
		if ctx.Err() != nil {
			return err
		}
		if hasMessage(err) {
			t.report(err)
		}
		status.note(exitOf(err))
		rejected = rejected || exitOf(err) == exitNo
	}
	if rejected && a.limits.Semantics == solver.Bar {
		t.warn("under bar semantics each name of a log is a constant; to read data values, give --semantics local or global")
	}
	return status
}

func (a *accepting) acceptLog(ctx context.Context, t *terminal, h *automata.Automaton, path string) error {
	ctx, cancel := a.limits.bound(ctx)
	defer cancel()
	log := a.reading.log(ctx, t, path)
	answer, err := a.followWords(ctx, h, log)
	switch {
	case exitOf(err) == exitUnknown:
		return printUnknown(t, err, *a.asJSON)
	case err != nil:
		return err
	case *a.asJSON:
		err = t.printJSON(answer)
	case answer.Result:
		t.println(t.yesNo(true))
	case answer.Name != "":
		t.printf("%s  %s:%d: the last run dies at letter %d, %s\n", t.yesNo(false), log.Name, answer.Line, answer.Letters, lex.Spell(answer.Name, false))
	default:
		t.printf("%s  %s:%d: the log ends after %s, and no run is in a final state\n", t.yesNo(false), log.Name, max(answer.Line, 1), count(answer.Letters, "letter"))
	}
	if !answer.Result {
		return cmp.Or[error](err, exitNo)
	}
	return err
}

// followWords reads a log as one word, up to its first fault.
func (a *accepting) followWords(ctx context.Context, h *automata.Automaton, log trace.Log) (logAnswer, error) {
	monitor, err := trace.NewMonitor(ctx, trace.Bar(h, a.limits.Semantics), trace.MonitorOptions{Complete: true, MaxStates: a.limits.MaxStates})
	if err != nil {
		return logAnswer{}, message.Errorf("--log: %w", err)
	}
	words, err := trace.NewReader(trace.ReaderOptions{LogFormat: trace.Words, MaxBytes: a.reading.MaxBytes}, log)
	if err != nil {
		return logAnswer{}, err
	}
	for e, err := range words.Events(ctx) {
		if err != nil {
			return logAnswer{}, err
		}
		fault, err := monitor.Step(e)
		if err != nil {
			return logAnswer{}, message.Errorf("%s:%d: %w", e.File, e.Line, err)
		}
		if fault != nil {
			return logAnswer{Letters: monitor.Summary().Events, Line: fault.Line, Name: fault.Step.Input.Name}, nil
		}
	}
	return logAnswer{Result: true, Letters: monitor.Summary().Events}, nil
}
