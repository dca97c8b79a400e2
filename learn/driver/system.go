package driver

import (
	"context"
	"errors"
	"fmt"
	"os"
	"strings"

	"github.com/barsat/barsat/automata/ra"
	"github.com/barsat/barsat/learn/driver/internal/reply"
	"github.com/barsat/barsat/nf"
)

// A transport carries requests to a system, and its replies back.
type transport interface {
	// open starts it, for the first time or after close.
	open(ctx context.Context) error
	// newQuery drops what it keeps from one reply for the next request.
	newQuery()
	exchange(ctx context.Context, r *request, values []string) (reply.Reply, error)
	// close may be called whether or not it is open.
	close()
}

// A setting is what the parts of one copy share.
type setting struct {
	Options
	job job
	dir string // where commands run
	log *log
}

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
	spec      *spec
	transport transport
	server    *server // nil if the driver has none
	reader    *reply.Reader
	inputs    map[string]*input
	spelled   reply.Set // the values of our own spelling that it has ever been sent
	used      bool      // it has had an input since it was opened
}

func newSystem(spec *spec, set setting, h *habits) *system {
	s := &system{setting: set, spec: spec, reader: reply.NewReader(spec.rules), inputs: map[string]*input{}}
	for i, in := range spec.inputs {
		s.inputs[in.Name] = &spec.inputs[i]
	}
	switch spec.kind {
	case lineKind:
		s.transport = &lineProgram{setting: set, spec: spec, habits: h}
	case httpKind:
		s.transport = newHTTPClient(spec, set)
	case shellKind:
		s.transport = shell{set}
	}
	return s
}

func (s *system) open(ctx context.Context) error {
	s.used = false
	if err := s.checkDir(); err != nil {
		return err
	}
	if s.spec.server != nil {
		var err error
		if s.server, err = startServer(ctx, s.spec, s.setting); err != nil {
			return err
		}
	}
	return s.transport.open(ctx)
}

// checkDir comes first, since a command would report a missing folder as a missing shell.
func (s *system) checkDir() error {
	if s.dir == "" {
		return nil
	}
	if info, err := os.Stat(s.dir); err != nil || !info.IsDir() {
		return &Error{Cause: fmt.Sprintf("cannot run in %q, which is no folder; make it, or use dir = %q", s.dir, dirHole)}
	}
	return nil
}

func (s *system) stop() error {
	s.transport.close()
	running := s.server
	s.server = nil
	return running.stop()
}

// Close ends all that the copy has started, and removes its folder.
func (s *system) Close() error { return errors.Join(s.stop(), s.job.removeDir()) }

func (s *system) Reset(ctx context.Context) error {
	s.reader.Reset()
	s.transport.newQuery()
	if len(s.spec.resets) == 0 {
		return s.startAnew(ctx)
	}
	s.log.write(remark, "reset")
	for _, r := range s.spec.resets {
		if _, err := s.exchange(ctx, r, nil); err != nil {
			return err
		}
	}
	return nil
}

func (s *system) startAnew(ctx context.Context) error {
	if !s.used {
		return nil
	}
	s.log.write(remark, "reset")
	if err := s.stop(); err != nil {
		return err
	}
	if err := s.job.emptyDir(); err != nil {
		return err
	}
	return s.open(ctx)
}

func (s *system) Step(ctx context.Context, action ra.Action) (ra.Action, error) {
	in := s.inputs[action.Name]
	if in == nil || len(in.Sorts) != len(action.Values) {
		return ra.Action{}, fmt.Errorf("the driver has no input that fits %v; add one under [inputs]", action)
	}
	for i, value := range action.Values {
		s.reader.Sent(in.Sorts[i], value)
		if !s.spelled.Has(value) && s.spec.spellings[in.Sorts[i]].spells(value) {
			s.spelled.Add(value)
		}
	}
	s.used = true
	answer, err := s.exchange(ctx, in.request, action.Values)
	if err != nil {
		return ra.Action{}, err
	}
	output := s.reader.Read(answer)
	if s.log != nil {
		s.log.write(readAs, ra.Step{Input: action, Output: &output}.String())
	}
	// Those sent since the reset are no longer in the name.
	if stale := s.spelled.Find(output.Name); len(stale) > 0 {
		return ra.Action{}, &Error{Sent: in.request.show(action.Values), Cause: fmt.Sprintf(
			"replied %.200q, but was sent %s only before its last reset; make the reset clear all that it stores",
			answer, output.Name[stale[0].Start:stale[0].End])}
	}
	return output, nil
}

func (s *system) exchange(ctx context.Context, r *request, values []string) (reply.Reply, error) {
	answer, err := s.transport.exchange(ctx, r, values)
	if err != nil && ctx.Err() != nil {
		return reply.Reply{}, ctx.Err()
	}
	if s.server != nil {
		err = s.server.explain(err, func() string { return r.show(values) })
	}
	answer.Text = s.job.conceal(strings.TrimSpace(answer.Text))
	return answer, err
}
