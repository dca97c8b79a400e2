package driver

import (
	"bytes"
	"context"
	"fmt"
	"os"
	"strconv"
	"strings"
	"syscall"

	"github.com/barsat/barsat/internal/limits/child"
	"github.com/barsat/barsat/learn/driver/internal/reply"
)

// The exit statuses that a POSIX shell gives of its own.
const (
	notFound  = 127
	signalled = 128 // plus the signal's number
)

// shell is the transport that runs each request as a command.
type shell struct{ setting }

func (shell) open(context.Context) error { return nil }
func (shell) newQuery()                  {}
func (shell) close()                     {}

func (s shell) exchange(ctx context.Context, r *request, values []string) (reply.Reply, error) {
	s.log.write(sent, r.show(values))
	done, err := s.run(ctx, r.text, values)
	if err != nil {
		return reply.Reply{}, err
	}
	answer := reply.Reply{Status: strconv.Itoa(done.status), Text: done.output}
	s.log.write(received, answer.String())
	if done.lastWords != "" {
		s.log.write(remark, done.lastWords)
	}
	return answer, nil
}

// An outcome is how a command ended.
type outcome struct {
	status            int
	output, lastWords string
}

// run runs a command, and then kills what it has left running.
func (s setting) run(ctx context.Context, t *text, values []string) (outcome, error) {
	command, err := t.fill(values)
	if err != nil {
		return outcome{}, err
	}
	limited, cancel := context.WithTimeout(ctx, s.Timeout)
	defer cancel()
	stdout := cappedBuffer{room: s.MaxReply, overflow: cancel}
	var stderr child.Tail
	cmd := child.Shell(limited, command)
	defer child.Reap(cmd)
	cmd.Dir = s.dir
	cmd.Stdout, cmd.Stderr = &stdout, &stderr
	err = cmd.Run()

	failure := &Error{Sent: t.show(values), LastWords: stderr.String()}
	switch {
	case ctx.Err() != nil:
		return outcome{}, ctx.Err()
	case stdout.room < 0:
		return outcome{}, s.tooLong(failure.Sent)
	case err != nil && limited.Err() != nil:
		failure.Cause = fmt.Sprintf("did not finish a command in %v: it hangs, or needs more time", s.Timeout)
		failure.TimedOut = true
	case cmd.ProcessState == nil:
		failure.Cause = fmt.Sprintf("did not start: %v", err)
	case cmd.ProcessState.ExitCode() == notFound && failure.LastWords != "":
		failure.Cause = "lacks a command; install it, or mend its name"
	default:
		return outcome{status: exitStatus(cmd.ProcessState), output: stdout.text(), lastWords: failure.LastWords}, nil
	}
	return outcome{}, failure
}

// exitStatus is the same whether the shell waits for the last command or becomes it.
func exitStatus(state *os.ProcessState) int {
	if status, ok := state.Sys().(syscall.WaitStatus); ok && status.Signaled() {
		return signalled + int(status.Signal())
	}
	return state.ExitCode()
}

// A cappedBuffer keeps what is written while it has room, and then calls overflow.
type cappedBuffer struct {
	kept     bytes.Buffer
	room     int
	overflow func()
}

func (b *cappedBuffer) Write(p []byte) (int, error) {
	b.room -= len(p)
	if b.room < 0 {
		b.overflow()
		return 0, bytes.ErrTooLarge
	}
	return b.kept.Write(p)
}

// text returns what has been kept, with \n for line ends.
func (b *cappedBuffer) text() string { return strings.ReplaceAll(b.kept.String(), "\r\n", "\n") }
