package driver

import (
	"context"
	"errors"
	"fmt"
	"os"
	"time"

	"github.com/barsat/barsat/automata/ra"
	"github.com/barsat/barsat/learn/driver/internal/names"
	"github.com/barsat/barsat/learn/driver/internal/reply"
	"github.com/barsat/barsat/learn/driver/internal/stream"
	"github.com/barsat/barsat/nf"
)

// A transport carries requests to a system, and its replies back.
type transport interface {
	// open starts it, for the first time or after close.
	open(ctx context.Context) error
	// newQuery drops what it keeps from one reply for the next request.
	newQuery()
	// exchange returns an answer for each client.
	exchange(ctx context.Context, r *request, values []string) ([]answer, error)
	// close may be called whether or not it is open.
	close()
}

// An answer is what one client got for a request.
type answer struct {
	reply.Reply
	client    string
	event     stream.Event // if not 0, there is no reply
	hangsUp   bool         // the connection was open before the request, and is closed now
	outcome   outcome
	lastWords string // of a command

	asksToWait bool
	retryAfter time.Duration
}

// An outcome is what the status of a reply says of the request.
type outcome uint8

const (
	done      outcome = iota // or there is no status
	absent                   // what it names is not there
	refused                  // for any other reason of the request's
	throttled                // there were too many requests
	broken                   // the system failed
)

// A setting is what the parts of one copy share.
type setting struct {
	Options
	spec   *spec
	job    job
	shared *shared
	log    *log
}

func (s setting) secrets() secrets { return s.spec.secrets }

func (s setting) tooLong(request string) *Error {
	return &Error{
		Sent:  request,
		Cause: fmt.Sprintf("gave a reply of over %d bytes; ask it for less", s.MaxReply),
		limit: &nf.LimitError{Resource: "bytes in a reply", Max: s.MaxReply},
	}
}

// A system is one running copy of what a driver describes.
type system struct {
	setting
	transport transport
	server    *server // nil if the driver has none
	inputs    map[string]*input
	query     *query
	owners    *names.Owners // nil unless jobs share the system
	chores    chores

	used   bool // it has had an input since it was opened or reset
	failed bool // an exchange has ended in an error since it was opened
	last   played
}

func newSystem(set setting) *system {
	s := &system{setting: set, transport: set.spec.medium.newTransport(set), inputs: map[string]*input{}}
	for i, in := range set.spec.inputs {
		s.inputs[in.Name] = &set.spec.inputs[i]
	}
	if set.spec.isCommon() {
		s.owners = &set.shared.owners
	}
	s.query = newQuery(set, s.owners)
	return s
}

func (s *system) open(ctx context.Context) (err error) {
	if err := s.checkDir(); err != nil {
		return err
	}
	if s.spec.server != nil {
		start := startServer
		if s.spec.isCommon() {
			start = s.shared.server.join
		}
		if s.server, err = start(ctx, s.setting); err != nil {
			return err
		}
	}
	return s.connect(ctx)
}

// connect opens the transport anew.
func (s *system) connect(ctx context.Context) error {
	s.transport.close()
	err := s.explain(ctx, s.transport.open(ctx), func() string { return "" })
	s.used, s.failed = false, err != nil
	return err
}

// checkDir comes first, since a command would report a missing folder as a missing shell.
func (s *system) checkDir() error {
	dir := s.spec.dir
	if dir == "" {
		return nil
	}
	if info, err := os.Stat(dir); err != nil || !info.IsDir() {
		return &Error{Cause: fmt.Sprintf("cannot run in %q, which is no folder; make it, or use dir = %q", dir, dirHole)}
	}
	return nil
}

func (s *system) stop() error {
	s.transport.close()
	running := s.server
	s.server = nil
	if running != nil && s.spec.isCommon() {
		return s.shared.server.leave()
	}
	return running.stop()
}

// Close cleans up after the last query, ends all that the copy has started, and removes
// its folder. The results are in by then, so a system that fails here gets a warning.
func (s *system) Close() error {
	defer s.shared.ports.release(s.job.port)
	return errors.Join(
		s.asWarning(unfinishedCleanup, "could not be cleaned up: it ", s.cleanUp(context.Background())),
		s.asWarning(failedStop, "may not have stopped: it ", s.stop()),
		s.job.removeDir())
}

func (s *system) Step(ctx context.Context, action ra.Action) (ra.Action, error) {
	output, err := s.step(ctx, action)
	return output, s.secrets().concealError(err)
}

func (s *system) step(ctx context.Context, action ra.Action) (ra.Action, error) {
	in := s.inputs[action.Name]
	if in == nil || len(in.Sorts) != len(action.Values) {
		return ra.Action{}, fmt.Errorf("the driver has no input that fits %v; add one under [inputs]", action)
	}
	if s.owners != nil {
		defer s.owners.Step(in.binds())()
	}
	arguments, err := s.query.send(in, action.Values)
	if err != nil {
		return ra.Action{}, err
	}
	s.used = true
	if len(s.spec.cleanups) > 0 {
		s.noteChores(arguments, false)
		var cancel func()
		ctx, cancel = lingering(ctx)
		defer cancel()
	}
	answers, err := s.exchange(ctx, in.request, wires(arguments), func(a answer) bool { return s.query.isNamed(in, a) })
	if err != nil {
		return ra.Action{}, err
	}
	output, err := s.query.read(in, arguments, answers)
	s.noteChores(append(arguments, output.values...), answers[in.request.client].outcome == done && in.request.mayStore())
	if err != nil {
		return ra.Action{}, err
	}
	step := ra.Step{Input: action, Output: new(output.action())}
	if s.log != nil {
		s.log.write(readAs, step.String())
	}
	s.last = played{in, arguments, answers, output.values}
	return *step.Output, nil
}

func wires(values []*names.Value) []string {
	texts := make([]string, len(values))
	for i, v := range values {
		texts[i] = v.Wire
	}
	return texts
}

// explain adds to the error of the transport, if any, what the server has to say.
func (s *system) explain(ctx context.Context, err error, request func() string) error {
	if err != nil && ctx.Err() != nil {
		return ctx.Err()
	}
	if s.server != nil {
		return s.server.explain(err, request)
	}
	return err
}
