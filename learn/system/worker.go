package system

import (
	"context"
	"errors"
	"fmt"
	"strings"
	"time"

	"github.com/barsat/barsat/learn/internal/process"
	"github.com/barsat/barsat/nf"
)

const (
	// maxLine is far more bytes than an answer needs.
	maxLine = 4096
	// maxShare is the most queries that a copy is sent at once. It may write all
	// of their answers before one is taken.
	maxShare = process.Backlog
)

// A worker is one copy of the program.
type worker struct {
	process *process.Process
	last    *nf.Input // the last query that it answered
}

func startWorker(command string, timeout time.Duration) (*worker, error) {
	p, err := process.Start(command, process.Options{Timeout: timeout, MaxLine: maxLine})
	if err != nil {
		return nil, fmt.Errorf("cannot start the system: %w", err)
	}
	return &worker{process: p}, nil
}

func parseAnswer(line string) (yes, ok bool) {
	line = strings.TrimSpace(line)
	yes = strings.EqualFold(line, "yes")
	return yes, yes || strings.EqualFold(line, "no")
}

// ask sends the queries together, and hands over their answers in order. After
// an error the worker must not be asked again.
func (w *worker) ask(ctx context.Context, queries []nf.Input, answer func(int, bool) error) error {
	if err := w.checkNoSurplus(); err != nil {
		return err
	}
	lines := make([]string, len(queries))
	for i, x := range queries {
		lines[i] = x.String()
	}
	w.process.Send(lines...)
	for i := range queries {
		yes, err := w.receive(ctx, queries[i])
		if err != nil {
			return err
		}
		if err := answer(i, yes); err != nil {
			return err
		}
		w.last = &queries[i]
	}
	return w.checkNoSurplus()
}

var faultOf = [...]Fault{process.Exited: Exited, process.Hung: Hung, process.TooLong: Babbled}

func (w *worker) receive(ctx context.Context, query nf.Input) (yes bool, err error) {
	line, err := w.process.Receive(ctx)
	if failure, ok := errors.AsType[*process.Error](err); ok {
		return false, &Error{Fault: faultOf[failure.Fault], Query: query, Cause: failure.Cause, LastWords: failure.LastWords}
	}
	if err != nil {
		return false, err
	}
	yes, ok := parseAnswer(line)
	if !ok {
		return false, w.badOutput(query, fmt.Sprintf(
			"answered %.80q, which is neither yes nor no; any other output must go to standard error", strings.TrimSpace(line)))
	}
	return yes, nil
}

// checkNoSurplus fails if a line has come since the last answer.
func (w *worker) checkNoSurplus() error {
	if w.last == nil {
		return nil
	}
	if line, ok := w.process.Pending(); ok {
		return w.surplus(line)
	}
	return nil
}

// surplus is the error for a line that answers no query.
func (w *worker) surplus(line string) error {
	if _, ok := parseAnswer(line); ok {
		return w.badOutput(*w.last, "gave more answers than it had queries, so earlier ones may be wrong, "+
			"in a journal too; it must write one line for each")
	}
	return w.badOutput(*w.last, fmt.Sprintf(
		"wrote %.80q after its answer; any other output must go to standard error", strings.TrimSpace(line)))
}

func (w *worker) badOutput(query nf.Input, cause string) error {
	return &Error{Fault: Babbled, Query: query, Cause: cause, LastWords: w.process.Kill()}
}

// close lets the program write what it likes as it exits, except an answer.
func (w *worker) close() error {
	for _, line := range w.process.Close() {
		if _, ok := parseAnswer(line); ok && w.last != nil {
			return w.surplus(line)
		}
	}
	return nil
}
