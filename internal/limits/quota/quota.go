// Package quota counts what a search uses: steps, states and bytes. A [Meter] stops a
// search that takes too much, and a [Race] lets several searches take turns.
//
// A step is about one comparison in a loop: a few nanoseconds. As steps and not time
// decide who goes next, one input has one answer, on any number of cores.
package quota

import (
	"context"
	"errors"
	"math"
	"time"

	"github.com/barsat/barsat/internal/text/message"
	"github.com/barsat/barsat/nf"
)

// DefaultStates is the limit on states that 0 stands for.
const DefaultStates = 5_000_000

// A search may hold leastBytes, or more if it may hold more states than by
// default. The garbage collector can make that nearly three times as much.
const (
	mebibyte      = 1 << 20
	leastBytes    = 640 * mebibyte
	bytesPerState = 128
)

// Memory is the resource that [Meter.Alloc] counts.
const Memory nf.Resource = "MiB of memory"

// The usual costs of larger operations, in steps.
const (
	Step   = 4 // to follow a rule, or to visit a state
	Lookup = 8 // to find a key in a hash table
)

// MapEntry is about the bytes that an entry of a map between numbers takes.
const MapEntry = 32

// quantum is the steps between two looks at the context. In a race, a search can pause there.
const quantum = 1 << 14

// ErrEffort says that the steps given by [Meter.Allow] or [Within] are used up.
var ErrEffort = errors.New("the allowed effort is used up")

// ErrNoContext says that a caller passed nil for a context.
var ErrNoContext = errors.New("the context is nil")

// A Meter counts what one search uses. Its first error sticks: from then on,
// whatever shares it may return partial results, so a caller must look at Err
// before it trusts one.
//
// In a [Race], the search waits inside Work or Spend while it is another's turn, so it
// resumes exactly where it stopped.
type Meter struct {
	ctx                 context.Context
	err                 error
	maxStates, maxBytes int
	bytes               int
	spent, allowed      int64
	poll                int64 // the count of steps at which to look at the context and the allowance

	cores cores // nil if there is only one
	racer racer // zero outside a race
}

// New returns a meter that fails when ctx ends, or past maxStates.
func New(ctx context.Context, maxStates int) *Meter {
	if ctx == nil {
		return &Meter{err: ErrNoContext}
	}
	if maxStates <= 0 {
		maxStates = DefaultStates
	}
	maxStates = min(maxStates, math.MaxInt32/2) // states are numbered in 32 bits
	maxBytes := max(leastBytes, min(maxStates, math.MaxInt/bytesPerState)*bytesPerState)
	return &Meter{ctx: ctx, err: ctx.Err(), maxStates: maxStates, maxBytes: maxBytes, allowed: math.MaxInt64, poll: quantum}
}

// Fresh returns a meter with the same context and limits, on which nothing is counted yet.
func (m *Meter) Fresh() *Meter { return New(m.ctx, m.maxStates) }

// Context returns the context that the meter watches.
func (m *Meter) Context() context.Context { return m.ctx }

// Err returns why the search must stop, or nil.
func (m *Meter) Err() error { return m.err }

// OK reports whether the search may go on.
func (m *Meter) OK() bool { return m.err == nil }

// Exceeded reports whether the search has failed for good, and not by [ErrEffort].
func (m *Meter) Exceeded() bool { return m.err != nil && !errors.Is(m.err, ErrEffort) }

// Work counts n steps, and reports whether the search may go on.
func (m *Meter) Work(n int) bool {
	m.spent += int64(n)
	if m.spent >= m.poll {
		m.catchUp()
	}
	return m.err == nil
}

// Spend is like Work, but returns why the search must stop. Work that cannot pause
// pays first, and so starts only once the others in its race have had as much.
func (m *Meter) Spend(n int) error {
	m.Work(n)
	return m.err
}

// catchUp pauses once for each quantum that has been spent. Steps that the search is
// refused do not count.
func (m *Meter) catchUp() {
	goal := m.spent
	for m.poll <= goal {
		m.spent = m.poll
		if m.err == nil {
			m.err = m.pause()
		}
		if m.err != nil {
			return
		}
		m.poll = min(m.spent+quantum, m.allowed)
	}
	m.spent = goal
}

func (m *Meter) pause() error {
	if !m.racer.wait() {
		return errRaceOver
	}
	if err := m.ctx.Err(); err != nil {
		return err
	}
	if m.spent >= m.allowed {
		return ErrEffort
	}
	return nil
}

// Spent returns the steps so far.
func (m *Meter) Spent() int64 { return m.spent }

// Allow lifts any [ErrEffort], and sets it to come after so many more steps.
func (m *Meter) Allow(steps int64) { m.allowUpTo(m.spent + min(steps, math.MaxInt64-m.spent)) }

func (m *Meter) allowUpTo(total int64) {
	m.allowed = total
	if m.Exceeded() {
		return
	}
	m.poll = min(max(m.poll, m.spent+1), total)
	m.err = nil
	if m.spent >= total {
		m.err = ErrEffort
	}
}

// Within calls work, in which the meter fails with [ErrEffort] after so many steps.
func Within[T any](m *Meter, steps int64, work func() (T, error)) (T, error) {
	outer := m.allowed
	defer m.allowUpTo(outer)
	m.Allow(min(steps, outer-m.spent))
	return work()
}

// Time returns a function that adds to total the time until its call, without the turns of others.
func (m *Meter) Time(total *time.Duration) (stop func()) {
	start, waited := time.Now(), m.racer.waited
	return func() { *total += time.Since(start) - (m.racer.waited - waited) }
}

// States notes that one structure holds n states.
func (m *Meter) States(n int) {
	if n > m.maxStates {
		m.exceed(nf.States, m.maxStates)
	}
}

// Alloc counts n more bytes as held or, if n is negative, as given back.
func (m *Meter) Alloc(n int) {
	m.bytes += n
	if m.bytes > m.maxBytes {
		m.exceed(Memory, m.maxBytes/mebibyte)
	}
}

// Fits reports whether the search may go on while it briefly holds n more bytes.
func (m *Meter) Fits(n int) bool {
	m.Alloc(n)
	m.Alloc(-n)
	return m.OK()
}

func (m *Meter) exceed(r nf.Resource, limit int) {
	if !m.Exceeded() {
		m.err = &nf.LimitError{Resource: r, Max: limit}
	}
}

// IsLimit reports whether err is an [*nf.LimitError].
func IsLimit(err error) bool {
	_, is := errors.AsType[*nf.LimitError](err)
	return is
}

// Explain adds to an error how far the work got, if it is a limit or a deadline.
func Explain(err error, progress string) error {
	limit, isLimit := errors.AsType[*nf.LimitError](err)
	switch {
	case isLimit && limit.Detail == "":
		if limit.Resource == Memory {
			progress += "; it grows with the limit on states"
		}
		return &nf.LimitError{Resource: limit.Resource, Max: limit.Max, Detail: progress}
	case errors.Is(err, context.DeadlineExceeded):
		return message.Errorf("%w: %s", err, progress)
	default:
		return err
	}
}
