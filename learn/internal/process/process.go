// Package process talks to a running shell command, a line at a time. It knows
// nothing of what the lines mean. Nothing that the command starts outlives
// [Process.Close], or this process.
package process

import (
	"bufio"
	"bytes"
	"context"
	"fmt"
	"io"
	"os"
	"os/exec"
	"strings"
	"time"

	"github.com/barsat/barsat/internal/limits/child"
	"github.com/barsat/barsat/internal/text/source"
)

// Backlog is how many lines are read ahead of [Process.Receive].
const Backlog = 64

// grace is how long a program gets to exit, and its pipes to empty.
const grace = time.Second

// Options says how a program is run and read. Timeout and MaxLine must be positive.
type Options struct {
	// Timeout is the longest wait for one line.
	Timeout time.Duration
	// MaxLine is the most bytes in a line, with its end.
	MaxLine int
	// SkipBlank drops the lines that hold only white space.
	SkipBlank bool
	// IsPrompt, if not nil, says whether output that has no newline yet counts
	// as a line all the same. It is called from another goroutine.
	IsPrompt func(unended []byte) bool
	// Dir is the folder to run in. If empty, it is the present one.
	Dir string
}

// A Process is one running copy of a program. It is not safe for concurrent use.
type Process struct {
	options Options
	cmd     *exec.Cmd
	stdin   *os.File
	stdout  *os.File
	stderr  child.Tail
	timer   *time.Timer

	lines    chan string   // closed at the end of stdout, or at a line that is too long
	overlong string        // the start of that line; set before lines is closed
	sent     chan struct{} // closed when the latest Send has been written
	exited   chan struct{} // closed when cmd has been waited for
}

// Start runs a command of sh, or of cmd on Windows. The caller must call [Process.Close].
func Start(command string, o Options) (*Process, error) {
	// With exec's own pipes, Wait would drop the lines that are still unread.
	childStdin, stdin, err := os.Pipe()
	if err != nil {
		return nil, err
	}
	defer childStdin.Close()
	stdout, childStdout, err := os.Pipe()
	if err != nil {
		stdin.Close()
		return nil, err
	}
	defer childStdout.Close()

	p := &Process{
		options: o, cmd: child.Shell(context.Background(), command), stdin: stdin, stdout: stdout,
		timer: time.NewTimer(o.Timeout), lines: make(chan string, Backlog),
		sent: make(chan struct{}), exited: make(chan struct{}),
	}
	close(p.sent)
	p.cmd.Dir = o.Dir
	p.cmd.Stdin, p.cmd.Stdout, p.cmd.Stderr = childStdin, childStdout, &p.stderr
	if err := p.cmd.Start(); err != nil {
		child.Reap(p.cmd)
		stdin.Close()
		stdout.Close()
		return nil, err
	}
	go p.read()
	go p.wait()
	return p, nil
}

func (p *Process) wait() {
	_ = p.cmd.Wait() // ProcessState says how it went
	child.Reap(p.cmd)
	close(p.exited)
}

func (p *Process) read() {
	defer close(p.lines)
	scanner := bufio.NewScanner(p.stdout)
	scanner.Buffer(nil, p.options.MaxLine)
	scanner.Split(p.split)
	for scanner.Scan() {
		line := source.TrimBOM(scanner.Text())
		if !p.options.SkipBlank || strings.TrimSpace(line) != "" {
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
	if len(data) > 0 && p.options.IsPrompt != nil && p.options.IsPrompt(data) {
		return len(data), data, nil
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
	if len(lines) == 0 {
		return
	}
	text := strings.Join(lines, "\n") + "\n"
	earlier := p.sent
	written := make(chan struct{})
	p.sent = written
	go func() {
		defer close(written)
		<-earlier
		_, _ = io.WriteString(p.stdin, text)
	}()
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
		err = p.diagnoseEnd(ctx)
	case <-p.timer.C:
		err = p.diagnoseSilence(ctx)
	case <-ctx.Done():
		child.Reap(p.cmd)
		if line, ok := p.lineWithin(context.WithoutCancel(ctx), grace); ok {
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

// diagnoseEnd says why there are no more lines.
func (p *Process) diagnoseEnd(ctx context.Context) error {
	if p.overlong != "" {
		return p.fail(TooLong, fmt.Sprintf("answered %.80q, the start of a line of over %d bytes", p.overlong, p.options.MaxLine))
	}
	select {
	case <-p.exited:
		return p.fail(Exited, fmt.Sprintf("ended without answering (%v)", p.cmd.ProcessState))
	case <-time.After(2 * grace): // Wait itself may take one grace
	case <-ctx.Done():
	}
	return p.fail(Exited, "closed its standard output without answering")
}

// diagnoseSilence tells a program that hangs from one that keeps its answer in
// a buffer, which it empties at the end of its input.
func (p *Process) diagnoseSilence(ctx context.Context) error {
	cause := fmt.Sprintf("gave no answer in %v", p.options.Timeout)
	p.stdin.Close()
	if _, ok := p.lineWithin(ctx, min(grace, p.options.Timeout)); ok {
		return p.fail(Hung, cause+", but one when its input was closed: it must flush its output after each answer")
	}
	return p.fail(Hung, cause+": it hangs, needs more time, or does not end its answer with a newline and flush it")
}

func (p *Process) fail(fault Fault, cause string) error {
	return &Error{Fault: fault, Cause: cause, LastWords: p.Kill()}
}

// Kill ends the program at once, and returns the end of its standard error.
func (p *Process) Kill() (lastWords string) {
	child.Reap(p.cmd)
	<-p.exited
	return p.stderr.String()
}

// Close ends the program's input, gives it a second to exit, and kills all that
// is left of it. It returns the first [Backlog] lines that were never received.
// It may be called again.
func (p *Process) Close() (unread []string) {
	killer := time.AfterFunc(grace, func() { child.Reap(p.cmd) })
	defer killer.Stop()
	// After the kill, only a daemon can still hold the pipe.
	closer := time.AfterFunc(2*grace, func() { p.stdout.Close() })
	defer closer.Stop()
	go func(sent <-chan struct{}) {
		<-sent
		p.stdin.Close()
	}(p.sent)

	for line := range p.lines {
		if len(unread) < Backlog {
			unread = append(unread, line)
		}
	}
	<-p.exited
	p.stdin.Close()
	p.stdout.Close()
	return unread
}
