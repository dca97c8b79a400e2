package infer

import (
	"context"

	"github.com/barsat/barsat/learn/infer/internal/merge"
)

// Effort is counted in the steps of package merge, and never in time, so that one sample
// has one answer.
const (
	firstTurn = 1 << 20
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

// narrow finds a first DFA, and then lets the strategies take ever longer turns until the bounds meet.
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
	for effort := int64(firstTurn); effort <= briefEffort || !asker.tooLarge(); effort *= 2 {
		for _, s := range strategies {
			allowed := effort
			if s == prover {
				allowed *= proverShare
			}
			if err := b.takeTurn(ctx, s, allowed); err != nil || b.Minimal() {
				return err
			}
		}
	}
	return ctx.Err()
}

// takeTurn lets a strategy work until it has spent what is allowed in all.
func (b *bounds) takeTurn(ctx context.Context, s strategy, allowed int64) error {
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
