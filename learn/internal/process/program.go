package process

import (
	"context"
	"fmt"
	"io"
	"os"
	"os/exec"
	"time"

	"github.com/barsat/barsat/internal/limits/child"
)

// Grace is how long a program gets to exit, and its pipes to empty.
const Grace = time.Second

// A Program is a running command with pipes, read as bytes. One goroutine may read
// it while another calls the other methods.
type Program struct {
	cmd    *exec.Cmd
	stdin  *os.File
	stdout *os.File
	stderr child.Tail

	sent   chan struct{} // closed when the latest Send has been written
	exited chan struct{} // closed when cmd has been waited for
}

// StartProgram runs a command of sh, or of cmd on Windows, in a folder or else the
// present one. The caller must call [Program.Close].
func StartProgram(command, dir string) (*Program, error) {
	// With exec's own pipes, Wait would drop the output that is still unread.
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

	p := &Program{
		cmd: child.Shell(context.Background(), command), stdin: stdin, stdout: stdout,
		sent: make(chan struct{}), exited: make(chan struct{}),
	}
	close(p.sent)
	p.cmd.Dir = dir
	p.cmd.Stdin, p.cmd.Stdout, p.cmd.Stderr = childStdin, childStdout, &p.stderr
	if err := p.cmd.Start(); err != nil {
		child.Reap(p.cmd)
		stdin.Close()
		stdout.Close()
		return nil, err
	}
	go p.wait()
	return p, nil
}

func (p *Program) wait() {
	_ = p.cmd.Wait() // ProcessState says how it went
	child.Reap(p.cmd)
	close(p.exited)
}

// Read reads the program's standard output.
func (p *Program) Read(data []byte) (int, error) { return p.stdout.Read(data) }

// Send writes to the program. It does not wait: if the program has exited or does
// not read, no answer comes.
func (p *Program) Send(text string) {
	earlier := p.sent
	written := make(chan struct{})
	p.sent = written
	go func() {
		defer close(written)
		<-earlier
		_, _ = io.WriteString(p.stdin, text)
	}()
}

// EndInput closes the program's input after all that has been sent.
func (p *Program) EndInput() {
	go func(sent <-chan struct{}) {
		<-sent
		p.stdin.Close()
	}(p.sent)
}

// ExplainEnd kills a program whose output has ended, and says why it has.
func (p *Program) ExplainEnd(ctx context.Context) *Error {
	select {
	case <-p.exited:
		return p.Fail(Exited, fmt.Sprintf("ended without answering (%v)", p.cmd.ProcessState))
	case <-time.After(2 * Grace): // Wait itself may take one grace
	case <-ctx.Done():
	}
	return p.Fail(Exited, "closed its standard output without answering")
}

// ExplainSilence kills a program that gave no answer in time. It tells one that hangs
// from one that keeps its answer in a buffer, which it empties at the end of its input.
func (p *Program) ExplainSilence(timeout time.Duration, answersWithin func(time.Duration) bool) *Error {
	cause := fmt.Sprintf("gave no answer in %v", timeout)
	p.stdin.Close()
	if answersWithin(min(Grace, timeout)) {
		return p.Fail(Hung, cause+", but one when its input was closed: it must flush its output after each answer")
	}
	return p.Fail(Hung, cause+": it hangs, needs more time, or does not end its answer with a newline and flush it")
}

// Fail kills the program, and returns an error with its last words.
func (p *Program) Fail(fault Fault, cause string) *Error {
	return &Error{Fault: fault, Cause: cause, LastWords: p.Kill()}
}

// Kill ends the program at once, and returns the end of its standard error.
func (p *Program) Kill() (lastWords string) {
	child.Reap(p.cmd)
	<-p.exited
	return p.stderr.String()
}

// Close waits so long for the program to exit, kills all that is left of it, and
// closes its pipes. It may be called again.
func (p *Program) Close(wait time.Duration) {
	select {
	case <-p.exited:
	case <-time.After(wait):
		p.Kill()
	}
	p.stdin.Close()
	p.stdout.Close()
}
