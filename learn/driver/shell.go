package driver

import (
	"bytes"
	"context"
	"fmt"
	"os"
	"regexp"
	"strconv"
	"strings"
	"sync"
	"syscall"

	"github.com/barsat/barsat/internal/limits/child"
	"github.com/barsat/barsat/learn/driver/internal/document"
	"github.com/barsat/barsat/learn/driver/internal/reply"
	"github.com/barsat/barsat/learn/driver/internal/template"
)

// Exit statuses of a POSIX shell.
const (
	notFound  = 127
	signalled = 128 // plus the signal's number
)

// shellMedium runs each request as a command.
type shellMedium struct{}

func (shellMedium) tableKeys() []string { return []string{"send"} }

func (shellMedium) readRequest(r *specReader, v *document.Value, _ map[string]*document.Value, args *arguments) *request {
	return &request{text: r.shellText(v, template.Split(r.string(v), isNoVariable), args)}
}

func (shellMedium) newTransport(s setting) transport { return shell{s} }

// checkCommands has the shell read each command. One that it cannot parse would
// otherwise exit with 2, which passes for a reply.
func (s *spec) checkCommands(ctx context.Context) error {
	for _, t := range s.commands {
		command, err := t.template.Fill(func(int) string { return "1" })
		if err != nil {
			return err
		}
		if complaint := child.CheckSyntax(ctx, command); complaint != "" {
			first, _, _ := strings.Cut(complaint, "\n")
			return t.at.Errorf("the shell cannot read the command of %s (%s); mend it", t.at.Key, first)
		}
	}
	return nil
}

// shell is the transport of a shellMedium.
type shell struct{ setting }

func (shell) open(context.Context) error { return nil }
func (shell) newQuery()                  {}
func (shell) close()                     {}

func (s shell) exchange(ctx context.Context, r *request, values []string) ([]answer, error) {
	s.log.write(sent, r.show(values))
	done, err := s.run(ctx, r.text, values)
	if err != nil {
		return nil, err
	}
	a := answer{Reply: reply.Reply{Status: strconv.Itoa(done.status), Text: done.output, Body: done.output}, lastWords: done.lastWords}
	if done.status != 0 {
		a.outcome = refused
	}
	s.log.write(received, a.String())
	if done.lastWords != "" {
		s.log.write(remark, done.lastWords)
	}
	// In a pipe, or before another command, the status does not tell. With 2>/dev/null, only the status does.
	if missingCommand().MatchString(done.lastWords+"\n"+done.output) || done.status == notFound {
		s.warn(missingProgram.about(r), &Error{Cause: "lacks a command, and goes on without it; install it, or mend its name", Sent: r.show(values), LastWords: done.lastWords})
	}
	return []answer{a}, nil
}

// These match what dash and bash say of a command as they run it.
var (
	missingCommand = sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(`(?m)^sh: .*: (command )?not found$`) })
	badSyntax      = sync.OnceValue(func() *regexp.Regexp {
		return regexp.MustCompile(`(?mi)^sh: .*(syntax error|bad substitution|arithmetic expression)`)
	})
)

// A finished is how a command ended.
type finished struct {
	status            int
	output, lastWords string
}

// run runs a command, and then kills what it has left running.
func (s setting) run(ctx context.Context, t *text, values []string) (finished, error) {
	command, err := t.fill(values)
	if err != nil {
		return finished{}, err
	}
	limited, cancel := context.WithTimeout(ctx, s.Timeout)
	defer cancel()
	stdout := cappedBuffer{room: s.MaxReply, overflow: cancel}
	var stderr child.Tail
	cmd := child.Shell(limited, command)
	cmd.Dir = s.spec.dir
	err = child.Run(cmd, &stdout, &stderr)

	failure := &Error{Sent: t.show(values), LastWords: stderr.String()}
	switch {
	case ctx.Err() != nil:
		return finished{}, ctx.Err()
	case stdout.room < 0:
		return finished{}, s.tooLong(failure.Sent)
	case err != nil && limited.Err() != nil:
		failure.Cause = fmt.Sprintf("did not finish a command in %v: it hangs, or needs more time", s.Timeout)
		failure.TimedOut = true
	case cmd.ProcessState == nil:
		failure.Cause = fmt.Sprintf("did not start: %v", err)
	case child.CouldNotRun(cmd.ProcessState.ExitCode(), failure.LastWords):
		failure.Cause = "lacks a command, or may not run it; install it, or mend its name or its permissions"
	case badSyntax().MatchString(failure.LastWords):
		failure.Cause = "has a command whose syntax the shell cannot read; mend it"
	default:
		return finished{status: exitStatus(cmd.ProcessState), output: stdout.text(), lastWords: s.secrets().concealCut(failure.LastWords)}, nil
	}
	return finished{}, failure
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
