// Package quota stops a search that takes too long, or holds too many states
// or bytes.
package quota

import (
	"context"
	"errors"
	"fmt"
	"math"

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

// Work is counted in units of about one comparison in a loop. These are the
// usual costs of larger operations.
const (
	Step   = 4 // to follow a rule, or to visit a state
	Lookup = 8 // to find a key in a hash table
)

// MapEntry is about the bytes that an entry of a map between numbers takes.
const MapEntry = 32

// pollEvery is the work between two looks at the context.
const pollEvery = 1 << 14

// ErrEffort says that the work set by [Meter.Allow] is used up.
var ErrEffort = errors.New("the allowed effort is used up")

// ErrNoContext says that a caller passed nil for a context.
var ErrNoContext = errors.New("the context is nil")

// A Meter counts what one search uses. Its first error sticks: from then on,
// whatever shares it may return partial results, so a caller must look at Err
// before it trusts one.
type Meter struct {
	ctx                 context.Context
	err                 error
	maxStates, maxBytes int
	bytes               int
	work, poll, allowed int64
	pause               func() (resume bool)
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
	return &Meter{ctx: ctx, err: ctx.Err(), maxStates: maxStates, maxBytes: maxBytes, allowed: math.MaxInt64}
}

// Err returns why the search must stop, or nil.
func (m *Meter) Err() error { return m.err }

// OK reports whether the search may go on.
func (m *Meter) OK() bool { return m.err == nil }

// Exceeded reports whether the search has failed for good, and not by [ErrEffort].
func (m *Meter) Exceeded() bool { return m.err != nil && !errors.Is(m.err, ErrEffort) }

// Work counts n small steps, and reports whether the search may go on.
func (m *Meter) Work(n int) bool {
	m.work += int64(n)
	if m.work >= m.poll {
		m.look()
	}
	return m.err == nil
}

func (m *Meter) look() {
	if m.Exceeded() {
		return
	}
	if m.work >= m.allowed && m.pause != nil {
		if m.pause() {
			m.allowed = 2 * m.work
		} else {
			m.pause = nil
		}
	}
	m.poll = min(m.work+pollEvery, m.allowed)
	m.err = m.ctx.Err()
	if m.err == nil && m.work >= m.allowed {
		m.err = ErrEffort
	}
}

// Spent returns the work so far.
func (m *Meter) Spent() int64 { return m.work }

// Allow lifts any [ErrEffort], and sets it to come after so much more work.
func (m *Meter) Allow(work int64) {
	m.allowed = m.work + min(work, math.MaxInt64-m.work)
	m.look()
}

// PauseAfter lets a search that cannot resume share its time. It calls pause after
// so much more work, and again whenever the work has doubled. Once pause returns
// false, the meter fails with [ErrEffort].
func (m *Meter) PauseAfter(work int64, pause func() (resume bool)) {
	m.pause = pause
	m.Allow(max(work, 1))
}

// Beside returns a meter for a second search, which may do so much work, and hold
// the memory that m has left.
func (m *Meter) Beside(work int64) *Meter {
	other := &Meter{ctx: m.ctx, maxStates: m.maxStates, maxBytes: m.maxBytes, bytes: m.bytes}
	other.Allow(work)
	return other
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
		return fmt.Errorf("%w: %s", err, progress)
	default:
		return err
	}
}
