package driver

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"os/exec"
	"sync"
	"time"

	"github.com/barsat/barsat/internal/limits/child"
)

const (
	// maxPause is the longest pause between two checks that a server is ready.
	maxPause = 100 * time.Millisecond
	minPause = time.Millisecond
	// stopTime is how long a server gets to end after SIGTERM. One that has let that pass
	// gets only dyingTime from then on, as it may be started anew for each query.
	stopTime = 2 * time.Second
	// dyingTime is how long a server that has failed gets to exit, and its port to close.
	dyingTime = 200 * time.Millisecond
)

// A server is a program that runs beside one copy of the transport.
type server struct {
	setting
	cmd     *exec.Cmd
	output  *os.File
	words   child.Tail
	exited  chan struct{} // closed when cmd has been waited for
	drained chan struct{} // closed at the end of output
}

// startServer returns a server once it is ready. Beside an error it may return one
// that still must be stopped.
func startServer(ctx context.Context, set setting) (*server, error) {
	spec := set.spec
	command, err := spec.server.fill(nil)
	if err != nil {
		return nil, err
	}
	if spec.address != nil && !becomesFree(ctx, spec.address) {
		return nil, &Error{Cause: fmt.Sprintf("cannot start its server, since %s is in use; stop what listens there, or use %s as the port", spec.address, portHole)}
	}
	// With exec's own pipe, Wait would cut off a server that goes to the background.
	output, input, err := os.Pipe()
	if err != nil {
		return nil, err
	}
	defer input.Close()

	set.log.write(remark, "server "+spec.server.show(nil))
	s := &server{setting: set, output: output, exited: make(chan struct{}), drained: make(chan struct{})}
	s.cmd = child.Shell(context.WithoutCancel(ctx), command)
	s.cmd.Dir = spec.dir
	s.cmd.Stdout, s.cmd.Stderr = input, input
	if err := s.cmd.Start(); err != nil {
		child.Reap(s.cmd)
		output.Close()
		return nil, &Error{Cause: fmt.Sprintf("cannot start its server: %v", err)}
	}
	input.Close()
	go func() {
		defer close(s.drained)
		_, _ = io.Copy(&s.words, output) // it fails only when stop closes output
	}()
	go func() {
		defer close(s.exited)
		_ = s.cmd.Wait() // ProcessState says how it went
	}()
	return s, s.awaitReady(ctx)
}

func (s *server) awaitReady(ctx context.Context) error {
	deadline := time.Now().Add(s.Timeout)
	for wait := minPause; ; wait = min(wait*3/2, maxPause) {
		obstacle, err := s.obstacle(ctx)
		if err != nil || obstacle == "" {
			return err
		}
		if s.hasFailed() {
			return s.failure("")
		}
		if time.Now().After(deadline) {
			return &Error{Cause: fmt.Sprintf("was not ready in %v: %s", s.Timeout, obstacle), LastWords: s.words.String(), TimedOut: true}
		}
		select {
		case <-ctx.Done():
			return ctx.Err()
		case <-time.After(wait):
		}
	}
}

// obstacle says why the server is not ready, or returns "".
func (s *server) obstacle(ctx context.Context) (string, error) {
	if s.spec.ready == nil {
		if !s.spec.address.Listens(ctx) {
			return "nothing listens on " + s.spec.address.String(), nil
		}
		return "", nil
	}
	done, err := s.run(ctx, s.spec.ready, nil)
	if err != nil || done.status == 0 {
		return "", err
	}
	return fmt.Sprintf("`%s` exits with %d, and writes %.200q", s.spec.ready.show(nil), done.status, cmp.Or(done.lastWords, s.secrets().conceal(done.output))), nil
}

// becomesFree allows for the server that has just been killed.
func becomesFree(ctx context.Context, a *address) bool {
	const tries = 5
	for range tries {
		if !a.Listens(ctx) {
			return true
		}
		time.Sleep(dyingTime)
	}
	return false
}

// hasFailed reports whether the server has exited with an error. One that exits
// with 0 has gone to the background.
func (s *server) hasFailed() bool {
	select {
	case <-s.exited:
		return !s.cmd.ProcessState.Success()
	default:
		return false
	}
}

func (s *server) failure(request string) error {
	waitFor(s.drained, dyingTime)
	return &Error{Cause: fmt.Sprintf("lost its server (%v)", s.cmd.ProcessState), Sent: request, LastWords: s.words.String()}
}

// explain adds what the server has to say to the outcome of an exchange. A client
// may well reply that it cannot connect, and that must not become an output.
func (s *server) explain(err error, request func() string) error {
	failure, ok := errors.AsType[*Error](err)
	if ok {
		waitFor(s.exited, dyingTime)
	}
	if ok && s.spec.address != nil { // a program or a command has last words of its own
		failure.LastWords = s.words.String()
	}
	if s.hasFailed() {
		return s.failure(request())
	}
	return err
}

// suspectCrash gives the server a moment to exit, the first time that a request makes it
// close a connection. Otherwise a crash would become the output closed.
func (s *server) suspectCrash(r *request) {
	if _, seen := s.shared.closers.LoadOrStore(r.text.at.Offset(), true); !seen {
		waitFor(s.exited, dyingTime)
	}
}

// waitFor waits at most so long for an event.
func waitFor(event <-chan struct{}, most time.Duration) {
	select {
	case <-event:
	case <-time.After(most):
	}
}

// stop runs the driver's command to stop the server, sends SIGTERM to what is left, and
// after a moment kills it. It does nothing for a nil server.
func (s *server) stop() (err error) {
	if s == nil {
		return nil
	}
	if s.spec.stop != nil {
		s.log.write(remark, "stop "+s.spec.stop.show(nil))
		_, err = s.run(context.Background(), s.spec.stop, nil)
	}
	if child.Terminate(s.cmd) {
		s.awaitEnd()
	}
	child.Reap(s.cmd)
	<-s.exited
	// The output ends with the last process of the group, which frees its port and files.
	waitFor(s.drained, dyingTime)
	s.output.Close()
	return err
}

// awaitEnd waits for all of the server's processes, since its shell may end before them.
func (s *server) awaitEnd() {
	most := stopTime
	if s.shared.ignoresTerm.Load() {
		most = dyingTime
	}
	deadline := time.Now().Add(most)
	waitFor(s.exited, most)
	for wait := minPause; child.IsRunning(s.cmd); wait = min(wait*3/2, maxPause) {
		if time.Now().After(deadline) {
			s.shared.ignoresTerm.Store(true)
			return
		}
		time.Sleep(wait)
	}
}

// A commonServer is the one server of jobs that share it. It runs while any of them does.
type commonServer struct {
	mu      sync.Mutex
	running *server
	users   int
}

func (c *commonServer) join(ctx context.Context, set setting) (_ *server, err error) {
	c.mu.Lock()
	defer c.mu.Unlock()
	if c.users == 0 {
		if c.running, err = startServer(ctx, set); c.running == nil {
			return nil, err
		}
	}
	c.users++
	return c.running, err
}

func (c *commonServer) leave() error {
	c.mu.Lock()
	defer c.mu.Unlock()
	c.users--
	if c.users > 0 {
		return nil
	}
	return c.running.stop()
}
