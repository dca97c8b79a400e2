package driver

import (
	"cmp"
	"context"
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/barsat/barsat/learn/driver/internal/stream"
)

// resetting says what gives each query a system in its initial state.
type resetting struct {
	startsAnew bool  // the server and all else are stopped, and the job's folder is emptied
	reconnects bool  // if not that, the transport is opened anew
	command    *text // nil if there is none
	requests   []resetRequest
	isolates   bool // each query has values of its own
}

// A resetRequest is sent before each query.
type resetRequest struct {
	*request
	expect *regexp.Regexp // matches its reply; if nil, the status must tell
}

func (r *specReader) readReset() {
	written := r.top["reset"]
	reset := resetting{command: r.command(r.top["reset-command"]), isolates: r.bool(r.top["isolate"])}
	for _, item := range written.Items() {
		var args arguments
		req, table := r.request(item, &args, "expect")
		r.refuseHoles(item, "a reset", args)
		req.isReset = true
		next := resetRequest{request: req}
		if v := table["expect"]; v != nil {
			next.expect = r.inReplies(v)
		}
		reset.requests = append(reset.requests, next)
	}
	isSocket := r.top["tcp"] != nil && r.top["http"] == nil
	hasRequests := len(reset.requests) > 0
	reset.startsAnew = !hasRequests && reset.command == nil && !reset.isolates && (written == nil || !isSocket)
	// What a command has changed, a program may have read already.
	reset.reconnects = isSocket || reset.command != nil && (!hasRequests || r.address != nil)
	r.reset = reset
}

// spoilsOtherJobs reports whether all jobs are sure to act on one system, and so to spoil
// each other's queries. A program may keep its state to itself.
func (s *spec) spoilsOtherJobs() bool {
	if len(s.uses) > 0 || s.isCommon() {
		return false
	}
	program, _ := s.medium.(*streamMedium)
	isProgram := program != nil && program.start != nil
	return s.server != nil || s.reset.command != nil || !isProgram && len(s.reset.requests) > 0
}

// isCommon reports whether all jobs act on one system, and keep apart by their values.
func (s *spec) isCommon() bool { return s.reset.isolates && s.reset.command == nil && len(s.uses) == 0 }

func (s *system) Reset(ctx context.Context) error { return s.secrets().concealError(s.reset(ctx)) }

func (s *system) reset(ctx context.Context) error {
	if err := s.cleanUp(ctx); err != nil {
		return err
	}
	s.query.reset()
	s.transport.newQuery()
	how := s.spec.reset
	if how.startsAnew {
		return s.startAnew(ctx)
	}
	s.log.write(remark, "reset")
	reconnects := s.failed || how.reconnects && (s.used || how.command != nil)
	if reconnects {
		s.transport.close()
	}
	if err := s.runResetCommand(ctx); err != nil {
		return err
	}
	if reconnects {
		if err := s.connect(ctx); err != nil {
			return err
		}
	}
	return s.sendResets(ctx)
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

func (s *system) runResetCommand(ctx context.Context) error {
	command := s.spec.reset.command
	if command == nil {
		return nil
	}
	s.log.write(remark, "run "+command.show(nil))
	end, err := s.run(ctx, command, nil)
	if err != nil || end.status == 0 {
		return err
	}
	return &Error{
		Cause: fmt.Sprintf("was not reset: reset-command exits with %d; mend it, or end it with || true if that does no harm", end.status),
		Sent:  command.show(nil), LastWords: cmp.Or(end.lastWords, strings.TrimSpace(end.output)),
	}
}

func (s *system) sendResets(ctx context.Context) error {
	for _, r := range s.spec.reset.requests {
		s.used = true
		answers, err := s.exchange(ctx, r.request, nil, nil)
		if err != nil {
			return err
		}
		if err := s.checkReset(r, answers[r.client]); err != nil {
			return err
		}
	}
	return nil
}

// checkReset fails if a reset has surely failed. One that is refused may only have had
// nothing to remove, so that gets a warning.
func (s *system) checkReset(r resetRequest, a answer) error {
	if r.expect == nil && a.outcome == done && a.event != stream.Closed {
		return nil
	}
	shown := s.query.show(a)
	failure := &Error{Sent: r.show(nil), LastWords: a.lastWords}
	switch {
	case r.expect != nil && r.expect.MatchString(shown):
		return nil
	case r.expect != nil:
		failure.Cause = fmt.Sprintf("was not reset: it answered %.200q, which does not match expect", shown)
	case slices.Contains([]outcome{throttled, broken}, a.outcome) || a.event == stream.Closed:
		failure.Cause = fmt.Sprintf("was not reset: it answered %.200q", shown)
	default:
		failure.Cause = fmt.Sprintf("answered its reset with %.200q, so the results may be wrong; mend the reset, or if that does no harm, write it as { %s = \"…\", expect = 'REGEX' }",
			shown, s.spec.medium.tableKeys()[0])
		s.warn(failedReset.about(r.request), failure)
		return nil
	}
	return failure
}
