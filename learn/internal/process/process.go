// Package process talks to a running shell command: a [Program] in bytes, and a
// [Process] a line at a time. It knows nothing of what they mean. Nothing that the
// command starts outlives its Close, or this process.
package process

import (
	"bufio"
	"bytes"
	"context"
	"fmt"
	"strings"
	"time"

	"github.com/barsat/barsat/internal/limits/child"
	"github.com/barsat/barsat/internal/text/source"
)

// Backlog is how many lines are read ahead of [Process.Receive].
const Backlog = 64

// Options says how a program is read. Both must be positive.
type Options struct {
	// Timeout is the longest wait for one line.
	Timeout time.Duration
	// MaxLine is the most bytes in a line, with its end.
	MaxLine int
}

// A Process is a program whose output is read in lines. Blank ones are dropped. It is
// not safe for concurrent use.
type Process struct {
	options Options
	program *Program
	timer   *time.Timer

	lines    chan string // closed at the end of the output, or at a line that is too long
	overlong string      // the start of that line; set before lines is closed
}

// Start runs a command of sh, or of cmd on Windows. The caller must call [Process.Close].
func Start(command string, o Options) (*Process, error) {
	program, err := StartProgram(command, "")
	if err != nil {
		return nil, err
	}
	p := &Process{options: o, program: program, timer: time.NewTimer(o.Timeout), lines: make(chan string, Backlog)}
	go p.read()
	return p, nil
}

func (p *Process) read() {
	defer close(p.lines)
	scanner := bufio.NewScanner(p.program)
	scanner.Buffer(nil, p.options.MaxLine)
	scanner.Split(p.split)
	for scanner.Scan() {
		if line := source.TrimBOM(scanner.Text()); strings.TrimSpace(line) != "" {
			p.lines <- line
		}
	}
}

// split is a [bufio.SplitFunc]. It drops a last line that has no end, since
// "no" may be the start of "not yet".
func (p *Process) split(data []byte, _ bool) (advance int, line []byte, err error) {
	if line, _, ended := bytes.Cut(data, []byte("\n")); ended {
		return len(line) + 1, bytes.TrimSuffix(line, []byte("\r")), nil
	}
	if len(data) >= p.options.MaxLine {
		p.overlong = string(data)
		return 0, nil, bufio.ErrTooLong
	}
	return 0, nil, nil
}

// Send writes lines to the program, each with a newline. It does not wait: if
// the program has exited or does not read, [Process.Receive] says so.
func (p *Process) Send(lines ...string) {
	if len(lines) > 0 {
		p.program.Send(strings.Join(lines, "\n") + "\n")
	}
}

// Receive waits for the program's next line, and returns it without its end.
// The error is an [*Error] or that of ctx, and the program is then dead.
//
// When ctx ends the program is killed, but the lines that it had written are
// still returned, so that no answer is lost.
func (p *Process) Receive(ctx context.Context) (string, error) {
	p.timer.Reset(p.options.Timeout)
	var err error
	select {
	case line, open := <-p.lines:
		if open {
			return line, nil
		}
		err = p.explainEnd(ctx)
	case <-p.timer.C:
		err = p.program.ExplainSilence(p.options.Timeout, func(wait time.Duration) bool {
			_, ok := p.lineWithin(ctx, wait)
			return ok
		})
	case <-ctx.Done():
		child.Reap(p.program.cmd)
		if line, ok := p.lineWithin(context.WithoutCancel(ctx), Grace); ok {
			return line, nil
		}
	}
	if ctx.Err() != nil {
		return "", ctx.Err()
	}
	return "", err
}

// Pending returns the next line if it has arrived already.
func (p *Process) Pending() (line string, ok bool) {
	select {
	case line, ok = <-p.lines:
	default:
	}
	return line, ok
}

func (p *Process) lineWithin(ctx context.Context, wait time.Duration) (line string, ok bool) {
	select {
	case line, ok = <-p.lines:
	case <-time.After(wait):
	case <-ctx.Done():
	}
	return line, ok
}

// explainEnd says why there are no more lines.
func (p *Process) explainEnd(ctx context.Context) error {
	if p.overlong != "" {
		return p.program.Fail(TooLong, fmt.Sprintf("answered %.80q, the start of a line of over %d bytes", p.overlong, p.options.MaxLine))
	}
	return p.program.ExplainEnd(ctx)
}

// Kill ends the program at once, and returns the end of its standard error.
func (p *Process) Kill() (lastWords string) { return p.program.Kill() }

// Close ends the program's input, gives it a second to exit, and kills all that
// is left of it. It returns the first [Backlog] lines that were never received.
// It may be called again.
func (p *Process) Close() (unread []string) {
	killer := time.AfterFunc(Grace, func() { child.Reap(p.program.cmd) })
	defer killer.Stop()
	// After the kill, only a daemon can still hold the pipe.
	closer := time.AfterFunc(2*Grace, func() { p.program.stdout.Close() })
	defer closer.Stop()
	p.program.EndInput()

	for line := range p.lines {
		if len(unread) < Backlog {
			unread = append(unread, line)
		}
	}
	p.program.Close(Grace)
	return unread
}
