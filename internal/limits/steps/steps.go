// Package steps measures work in steps, and lets searches take turns by them. A
// step is about what it takes to look at one transition: a few nanoseconds. As
// steps and not time decide who goes next, one input has one answer.
package steps

import (
	"context"
	"errors"
	"math"
	"time"
)

// quantum is the number of steps between two looks at the context, and in one turn.
const quantum = 1 << 16

// ErrBudget says that the steps allowed by [Within] are used up.
var ErrBudget = errors.New("the budget of steps is used up")

// A Meter counts the steps of one search. In a [Race], that search waits inside
// Spend while it is another's turn, so it resumes exactly where it stopped.
type Meter struct {
	ctx   context.Context
	spent int64
	stop  int64 // where the present quantum ends
	limit int64

	yield  func(struct{}) bool // nil outside a race
	credit int64               // steps to take before the turn passes on
	paused time.Duration
}

// New returns a meter that fails when ctx ends.
func New(ctx context.Context) *Meter { return &Meter{ctx: ctx, stop: quantum, limit: math.MaxInt64} }

// Context returns the context that the meter watches.
func (m *Meter) Context() context.Context { return m.ctx }

// Spent returns the steps so far.
func (m *Meter) Spent() int64 { return m.spent }

// Spend counts n steps, and returns an error if the search must stop. Work that
// cannot pause pays first, and so starts only once the others have had as much.
func (m *Meter) Spend(n int) error {
	m.spent += int64(n)
	if m.spent < m.stop {
		return nil
	}
	return m.catchUp()
}

// catchUp pauses once for each quantum that has been spent.
func (m *Meter) catchUp() error {
	goal := m.spent
	for m.stop <= goal {
		m.spent = m.stop
		if err := m.pause(); err != nil {
			return err
		}
		m.stop += quantum
	}
	m.spent = goal
	return nil
}

func (m *Meter) pause() error {
	if m.spent > m.limit {
		return ErrBudget
	}
	if m.yield != nil {
		start := time.Now()
		resumed := m.yield(struct{}{})
		m.paused += time.Since(start)
		if !resumed {
			return errRaceOver
		}
	}
	return m.ctx.Err()
}

// Reward lets a search that makes progress keep its turn for n more steps, up to a reserve of most.
func (m *Meter) Reward(n, most int64) { m.credit = max(m.credit, min(m.credit+n, most)) }

// Time returns a function that adds to total the time until its call, without the turns of others.
func (m *Meter) Time(total *time.Duration) (stop func()) {
	start, paused := time.Now(), m.paused
	return func() { *total += time.Since(start) - (m.paused - paused) }
}

// Within calls work, whose Spend fails with [ErrBudget] soon after so many steps.
func Within[T any](m *Meter, budget int64, work func() (T, error)) (T, error) {
	outer := m.limit
	m.limit = min(outer, m.spent+budget)
	defer func() { m.limit = outer }()
	return work()
}
