package infer

import (
	"context"
	"errors"

	"github.com/barsat/barsat/internal/limits/quota"
	"github.com/barsat/barsat/learn/infer/internal/merge"
)

// Effort is counted in the steps of package merge, and never in time, so that one sample
// has one answer.
const (
	firstEffort = 1 << 20
	// briefEffort is what a strategy may spend on a sample that is too large for SAT.
	briefEffort = 1 << 24
	// proverShare is how many times the others' effort the best prover gets.
	proverShare = 4
)

// A strategy improves the bounds, a little at a time.
type strategy interface {
	// work does about so many steps at most. It may do none, if they are too few to be of use.
	work(ctx context.Context, steps int64) error
	spent() int64
}

// narrow finds a first DFA, and then lets the strategies race until the bounds meet.
func (b *bounds) narrow(ctx context.Context) error {
	merger := newMerging(b)
	if err := merger.first(ctx); err != nil || b.Minimal() {
		return err
	}
	if err := ctx.Err(); err != nil {
		return err
	}
	asker := newAsking(b)
	defer asker.series.Close()
	strategies := []strategy{asker, merger}
	var prover strategy = asker
	if b.sample.Literal && b.options.Command == "" {
		search := merge.NewSearch(b.sample.Words())
		b.prove(search.Clique(b.States))
		prover = &exhausting{b, search}
		strategies = append(strategies, prover)
	}
	var workers []quota.Worker[struct{}]
	for _, s := range strategies {
		w := quota.Worker[struct{}]{Share: 1, Essential: true}
		if s == prover {
			w.Share = proverShare
		}
		w.Run = func(m *quota.Meter) (struct{}, error) {
			return struct{}{}, b.pursue(m, s, int64(w.Share), asker.tooLarge)
		}
		workers = append(workers, w)
	}
	_, err := quota.Race(quota.New(ctx, 0), workers...)
	if errors.Is(err, quota.ErrGaveUp) {
		return ctx.Err()
	}
	return err
}

// pursue gives a strategy twice the effort each time, until the bounds meet. A strategy
// cannot pause, so it pays first. It gives up on a sample that is too large.
func (b *bounds) pursue(m *quota.Meter, s strategy, share int64, tooLarge func() bool) error {
	for effort := int64(firstEffort); effort <= briefEffort || !tooLarge(); effort *= 2 {
		if err := m.Spend(int(share*effort - m.Spent())); err != nil {
			return err
		}
		if err := b.workUpTo(m.Context(), s, share*effort); err != nil || b.Minimal() {
			return err
		}
	}
	return quota.ErrGaveUp
}

// workUpTo lets a strategy work until it has spent what is allowed in all.
func (b *bounds) workUpTo(ctx context.Context, s strategy, allowed int64) error {
	for s.spent() < allowed && !b.Minimal() {
		if err := ctx.Err(); err != nil {
			return err
		}
		b.report()
		before := s.spent()
		if err := s.work(ctx, allowed-before); err != nil || s.spent() == before {
			return err
		}
	}
	return nil
}
