package ra

import (
	"context"

	"github.com/barsat/barsat/internal/limits/quota"
)

// DiffUnordered runs the search that [Diff] needs only for large machines, with a small allowance.
func DiffUnordered(ctx context.Context, first, second *Automaton, known []DifferenceKind, side int) (kinds map[DifferenceKind]bool, silent bool, err error) {
	meter := quota.New(ctx, 0)
	meter.Allow(unorderedSteps / 100)
	u := newUnordered(meter, differOf(meter, first, second, known), side)
	err = u.run(u.step)
	return u.found, u.oneSilent != nil || u.bothSilent != nil, err
}
