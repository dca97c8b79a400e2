package system

import (
	"bufio"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"os/exec"
	"strings"
	"time"

	"github.com/barsat/barsat/internal/child"
	"github.com/barsat/barsat/internal/source"
	"github.com/barsat/barsat/nf"
)

const (
	// grace is how long a program gets to exit, and its pipes to empty.
	grace = time.Second
	// maxLine is far more than an answer needs. The rest of a line is not waited for.
	maxLine = 4096
)

// A process is one copy of the program.
type process struct {
	cmd     *exec.Cmd
	timeout time.Duration
	stdin   *os.File
	stdout  *os.File
	stderr  child.Tail
	lines   chan string   // of stdout, without the blank ones; closed at its end
	exited  chan struct{} // closed when cmd has been waited for
	last    *nf.Input     // the last query that it answered
}

func start(command string, timeout time.Duration) (*process, error) {
	p := &process{timeout: timeout, lines: make(chan string, maxShare), exited: make(chan struct{})}
	// With exec's own pipes, Wait would drop the answers that are still unread.
	in, stdin, err1 := os.Pipe()
	stdout, out, err2 := os.Pipe()
	defer in.Close()
	defer out.Close()
	p.stdin, p.stdout = stdin, stdout
	p.cmd = child.Shell(context.Background(), command)
	p.cmd.Stdin, p.cmd.Stdout, p.cmd.Stderr = in, out, &p.stderr
	err := errors.Join(err1, err2)
	if err == nil {
		err = p.cmd.Start()
	}
	if err != nil {
		child.Reap(p.cmd)
		stdin.Close()
		stdout.Close()
		return nil, err
	}
	go p.read()
	go func() {
		_ = p.cmd.Wait() // ProcessState says how it went
		child.Reap(p.cmd)
		close(p.exited)
	}()
	return p, nil
}

// read drops a last line that has no end: "no" may be the start of "not yet".
func (p *process) read() {
	defer close(p.lines)
	for r := bufio.NewReaderSize(p.stdout, maxLine); ; {
		line, err := r.ReadSlice('\n')
		if err != nil && !errors.Is(err, bufio.ErrBufferFull) {
			return
		}
		text := strings.TrimSpace(source.TrimBOM(string(line)))
		if text != "" {
			p.lines <- text
		}
	}
}

func parseAnswer(line string) (yes, ok bool) {
	yes = strings.EqualFold(line, "yes")
	return yes, yes || strings.EqualFold(line, "no")
}

// ask sends the queries together, and hands over their answers in order. After
// an error the process must not be asked again.
func (p *process) ask(ctx context.Context, queries []nf.Input, answer func(int, bool) error) error {
	if len(p.lines) > 0 && p.last != nil {
		return p.unasked(<-p.lines)
	}
	var text strings.Builder
	for _, x := range queries {
		text.WriteString(x.String())
		text.WriteByte('\n')
	}
	// A program that does not read blocks this write, and is noticed by its silence.
	go io.WriteString(p.stdin, text.String()) //nolint:errcheck // likewise if it has exited

	timer := time.NewTimer(p.timeout)
	defer timer.Stop()
	for i, ended := 0, ctx.Done(); i < len(queries); {
		select {
		case line, open := <-p.lines:
			yes, ok := parseAnswer(line)
			switch {
			case !ok && ctx.Err() != nil:
				return ctx.Err()
			case !open:
				return p.gone(queries[i])
			case !ok:
				return p.fail(Babbled, queries[i], fmt.Sprintf(
					"answered %.80q, which is neither yes nor no; any other output must go to standard error", line))
			}
			if err := answer(i, yes); err != nil {
				return err
			}
			if p.last, i = &queries[i], i+1; ended != nil {
				timer.Reset(p.timeout)
			}
		case <-ended: // but read on, for the answers that it has already written
			child.Reap(p.cmd)
			ended = nil
			timer.Reset(grace)
		case <-timer.C:
			if ctx.Err() != nil {
				return ctx.Err()
			}
			return p.silent(queries[i])
		}
	}
	if len(p.lines) > 0 {
		return p.unasked(<-p.lines)
	}
	return nil
}

// unasked is the error for a line that answers no query.
func (p *process) unasked(line string) error {
	if _, ok := parseAnswer(line); ok {
		return p.fail(Babbled, *p.last, "gave more answers than it had queries, so earlier ones may be wrong, "+
			"in a journal too; it must write one line for each")
	}
	return p.fail(Babbled, *p.last, fmt.Sprintf("wrote %.80q after its answer; any other output must go to standard error", line))
}

func (p *process) gone(query nf.Input) error {
	select {
	case <-p.exited:
		return p.fail(Exited, query, fmt.Sprintf("ended without answering (%v)", p.cmd.ProcessState))
	case <-time.After(2 * grace):
		return p.fail(Exited, query, "closed its standard output without answering")
	}
}

// silent tells a program that hangs from one that keeps its answer in a buffer,
// which it empties at the end of its input.
func (p *process) silent(query nf.Input) error {
	cause := fmt.Sprintf("gave no answer in %v", p.timeout)
	p.stdin.Close()
	select {
	case _, open := <-p.lines:
		if open {
			return p.fail(Hung, query, cause+", but one when its input was closed: it must flush its output after each answer")
		}
	case <-time.After(min(grace, p.timeout)):
	}
	return p.fail(Hung, query, cause+": it hangs, needs more time, or does not end its answer with a newline and flush it")
}

// fail kills the program first, so that its last words are complete.
func (p *process) fail(f Fault, query nf.Input, cause string) error {
	child.Reap(p.cmd)
	<-p.exited
	return &Error{f, query, cause, p.stderr.String()}
}

func (p *process) close() error {
	p.stdin.Close()
	select {
	case <-p.exited:
	case <-time.After(grace):
		child.Reap(p.cmd)
		<-p.exited
	}
	// Only a daemon can still hold the pipe.
	defer time.AfterFunc(grace, func() { p.stdout.Close() }).Stop()
	defer p.stdout.Close()
	var err error
	for line := range p.lines {
		if _, ok := parseAnswer(line); ok && p.last != nil && err == nil {
			err = p.unasked(line)
		}
	}
	return err
}
