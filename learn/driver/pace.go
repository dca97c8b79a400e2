package driver

import (
	"context"
	"fmt"
	"slices"
	"sync"
	"time"
)

const (
	// maxTries is how often a request is sent to a system that keeps asking for it later.
	maxTries = 10
	// maxHoldOff bounds the waits for one request, unless Options.Timeout is longer.
	// Most services count their requests by the minute.
	maxHoldOff = 2 * time.Minute
	// minHoldOff, times the tries so far, is the least wait, for a service that asks for none.
	minHoldOff = 20 * time.Millisecond
)

// A pacer spaces the requests of all jobs.
type pacer struct {
	mu   sync.Mutex
	next time.Time // no request goes before it
}

// await returns when a request may go, and keeps the next one back by an interval.
func (p *pacer) await(ctx context.Context, interval time.Duration) error {
	for wait := p.claim(interval); wait > 0; wait = p.claim(interval) {
		select {
		case <-ctx.Done():
			return ctx.Err()
		case <-time.After(wait):
		}
	}
	return nil
}

// claim takes the present turn, or else returns how long it is until the next.
func (p *pacer) claim(interval time.Duration) (wait time.Duration) {
	p.mu.Lock()
	defer p.mu.Unlock()
	now := time.Now()
	if wait = p.next.Sub(now); wait <= 0 {
		p.next = now.Add(interval)
	}
	return wait
}

// holdOff keeps all requests back for so long.
func (p *pacer) holdOff(wait time.Duration) {
	p.mu.Lock()
	defer p.mu.Unlock()
	if then := time.Now().Add(wait); then.After(p.next) {
		p.next = then
	}
}

// exchange sends a request when the rate allows. A reply that asks for it later is waited
// out, unless isOutput takes it as it is. isOutput may be nil.
func (s *system) exchange(ctx context.Context, r *request, values []string, isOutput func(answer) bool) ([]answer, error) {
	show := func() string { return r.show(values) }
	var waited time.Duration
	for try := 1; ; try++ {
		if err := s.shared.pacer.await(ctx, s.spec.interval); err != nil {
			return nil, err
		}
		answers, err := s.transport.exchange(ctx, r, values)
		if s.server != nil && slices.ContainsFunc(answers, func(a answer) bool { return a.hangsUp }) {
			s.server.suspectCrash(r)
		}
		if err = s.explain(ctx, err, show); err != nil {
			s.failed = true
			return nil, err
		}
		a := answers[0]
		if !a.asksToWait && a.outcome != throttled || isOutput != nil && isOutput(a) {
			return answers, nil
		}
		const fix = `set rate = "10/s" or less, or name that reply under [outputs] if it is one to learn`
		if !a.asksToWait {
			s.warn(topic{trouble: rateLimit}, &Error{Cause: "answered 429 with no Retry-After, as at a rate limit; " + fix, Sent: show()})
			return answers, nil
		}
		wait := max(a.retryAfter, time.Duration(try)*minHoldOff)
		waited += wait
		if try == maxTries {
			return nil, &Error{Cause: fmt.Sprintf("is at its rate limit, or down: it answered %s with Retry-After %d times in a row; %s", a.Status, try, fix), Sent: show()}
		}
		if most := max(maxHoldOff, s.Timeout); waited > most {
			return nil, &Error{Cause: fmt.Sprintf("is at its rate limit, or down: it answered %s with a Retry-After of %v, and barsat waits %v at most; %s",
				a.Status, a.retryAfter, most, fix), Sent: show(), TimedOut: true}
		}
		s.log.write(remark, fmt.Sprintf("wait %v", wait))
		s.shared.pacer.holdOff(wait)
	}
}
