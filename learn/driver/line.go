package driver

import (
	"context"
	"errors"
	"fmt"
	"strings"
	"sync/atomic"
	"time"

	"github.com/barsat/barsat/learn/driver/internal/reply"
	"github.com/barsat/barsat/learn/internal/process"
)

const (
	// greetingWait is how long a program gets to show that it greets, where the driver does not say.
	greetingWait = 2 * time.Second
	// After each of the first few replies there is a pause, so that a line too many is
	// blamed on the right input. Later ones are noticed only if they have arrived.
	watchedReplies = 20
	pause          = time.Millisecond
	// slowExit is how long process.Close waits before it kills.
	slowExit = time.Second
)

// habits is what the first copy of a program has shown, to spare the others a wait.
type habits struct {
	greets, keepsQuiet atomic.Bool // at its start
	lingers            atomic.Bool // after the end of its input
	replies            atomic.Int32
}

// A lineProgram is the transport to a program that answers each line.
type lineProgram struct {
	setting
	spec    *spec
	habits  *habits
	process *process.Process // nil while it is closed
	last    string           // the latest line that it has answered
}

func (p *lineProgram) open(ctx context.Context) error {
	command, err := p.spec.start.fill(nil)
	if err != nil {
		return err
	}
	p.log.write(remark, "start "+p.spec.start.show(nil))
	isPrompt := func(unended []byte) bool { return p.spec.until.isPrompt(unended) || p.spec.greeting.isPrompt(unended) }
	const lineEnd = len("\r\n")
	options := process.Options{Timeout: p.Timeout, MaxLine: max(p.MaxReply, p.MaxReply+lineEnd), IsPrompt: isPrompt, Dir: p.dir}
	if p.process, err = process.Start(command, options); err != nil {
		return &Error{Cause: fmt.Sprintf("did not start: %v", err)}
	}
	p.last = ""
	err = p.skipGreeting(ctx)
	if failure, ok := errors.AsType[*Error](err); ok && failure.TimedOut {
		failure.Cause += `; that was at its start, so set greeting to the last line that it writes there, or to "" if it writes none`
	}
	return err
}

// skipGreeting reads what the program writes before any input.
func (p *lineProgram) skipGreeting(ctx context.Context) error {
	end := p.spec.until
	switch {
	case p.spec.greeting != nil:
		end = p.spec.greeting
	case end == nil || p.spec.noGreeting || p.habits.keepsQuiet.Load():
		return nil
	case !p.habits.greets.Load():
		// A prompt comes before the first input too, but the end of a reply does not.
		line, ok := p.lineWithin(ctx, min(greetingWait, p.Timeout))
		if !ok {
			p.habits.keepsQuiet.Store(ctx.Err() == nil)
			return ctx.Err()
		}
		p.habits.greets.Store(true)
		if end.MatchString(line) {
			return nil
		}
	}
	_, err := p.receiveUntil(ctx, end, "")
	return err
}

// lineWithin waits for a line, and leaves the program running if none comes.
func (p *lineProgram) lineWithin(ctx context.Context, wait time.Duration) (line string, ok bool) {
	for deadline := time.Now().Add(wait); ctx.Err() == nil && time.Now().Before(deadline); time.Sleep(pause) {
		if line, ok = p.process.Pending(); ok {
			p.log.write(received, line)
			break
		}
	}
	return line, ok
}

func (p *lineProgram) newQuery() {}

func (p *lineProgram) exchange(ctx context.Context, r *request, values []string) (reply.Reply, error) {
	if p.process == nil {
		return reply.Reply{}, &Error{Cause: "has been closed"}
	}
	line, err := r.text.fill(values)
	if err != nil {
		return reply.Reply{}, err
	}
	if err := p.checkNoSurplus(); err != nil {
		return reply.Reply{}, err
	}
	p.log.write(sent, line)
	p.process.Send(line)
	var text string
	if p.spec.until == nil {
		text, err = p.receive(ctx, line)
	} else {
		text, err = p.receiveUntil(ctx, p.spec.until, line)
	}
	if err != nil {
		return reply.Reply{}, err
	}
	p.last = line
	if p.habits.replies.Load() < watchedReplies {
		p.habits.replies.Add(1)
		time.Sleep(pause)
		err = p.checkNoSurplus()
	}
	return reply.Reply{Text: text}, err
}

func (p *lineProgram) receive(ctx context.Context, request string) (string, error) {
	line, err := p.process.Receive(ctx)
	if err == nil {
		p.log.write(received, line)
		if len(line) > p.MaxReply {
			return "", p.tooLong(request)
		}
		return line, nil
	}
	failure, ok := errors.AsType[*process.Error](err)
	if !ok {
		return "", err
	}
	if failure.Fault == process.TooLong {
		return "", p.tooLong(request)
	}
	return "", &Error{Cause: failure.Cause, Sent: request, LastWords: failure.LastWords, TimedOut: failure.Fault == process.Hung}
}

// receiveUntil returns the lines up to one that a marker matches.
func (p *lineProgram) receiveUntil(ctx context.Context, end *marker, request string) (string, error) {
	var text strings.Builder
	deadline := time.Now().Add(p.Timeout)
	unmatched := func() string {
		return fmt.Sprintf("wrote %.200q, but no line that matches `%v` in %v", text.String(), end, p.Timeout)
	}
	// A program that edits lines, as with readline, repeats each after its prompt.
	mayEcho := p.habits.greets.Load() || p.spec.greeting != nil
	for {
		line, err := p.receive(ctx, request)
		if failure, ok := errors.AsType[*Error](err); ok && failure.TimedOut && text.Len() > 0 {
			failure.Cause = unmatched()
		}
		if err != nil {
			return "", err
		}
		if mayEcho && request != "" && line == request && text.Len() == 0 {
			mayEcho = false
			continue
		}
		if end.MatchString(line) {
			return text.String() + end.rest(line), nil
		}
		text.WriteString(line + "\n")
		if text.Len() > p.MaxReply {
			return "", p.tooLong(request)
		}
		if time.Now().After(deadline) {
			return "", &Error{Cause: unmatched(), Sent: request, LastWords: p.process.Kill(), TimedOut: true}
		}
	}
}

// checkNoSurplus fails if a line has come that answers nothing, since each later
// reply would be taken for that of the next input.
func (p *lineProgram) checkNoSurplus() error {
	line, ok := p.process.Pending()
	for ok && line == "" && p.spec.until != nil { // the end of a line that was taken for a prompt
		line, ok = p.process.Pending()
	}
	if !ok {
		return nil
	}
	p.log.write(received, line)
	fix := "set until if a reply has several lines, or greeting if it writes some at its start"
	if p.spec.until != nil {
		fix = "until must match only the last line of a reply, and greeting the last that it writes at its start"
	}
	return &Error{Cause: fmt.Sprintf("wrote %.80q, a line too many; %s", line, fix), Sent: p.last, LastWords: p.process.Kill()}
}

func (p *lineProgram) close() {
	if p.process == nil {
		return
	}
	if p.habits.lingers.Load() {
		p.process.Kill()
	}
	began := time.Now()
	p.process.Close()
	if time.Since(began) >= slowExit {
		p.habits.lingers.Store(true)
	}
	p.process = nil
}
