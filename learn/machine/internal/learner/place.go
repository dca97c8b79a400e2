package learner

import (
	"cmp"
	"context"
	"slices"

	"github.com/barsat/barsat/learn/machine/internal/tree"
)

// A placement is a location, and a renaming of a line's values to its registers.
type placement struct {
	target   *location
	renaming *tree.Renaming
}

// checkPlace places a line that has no place, or one that no longer holds.
func (l *Learner) checkPlace(ctx context.Context, t *line) error {
	if err := ctx.Err(); err != nil {
		return err
	}
	if t.isAccess() || t.placeless && !l.mayBecomeLocation(t) {
		return nil
	}
	if err := l.findRegisters(ctx, t.prefix); err != nil {
		return err
	}
	if l.ends(t.prefix) {
		t.target = nil
		return nil
	}
	if t.target == nil || !pairsAllRegisters(t.prefix, placement{t.target, t.renaming}) {
		return l.place(ctx, t)
	}
	witness, apart := tree.Apart(t.node, t.target.node, t.renaming, tree.Forget, t.compared)
	if !apart {
		t.compared = l.tree.Now()
		return nil
	}
	former, known := t.target, len(t.registers)
	if err := l.place(ctx, t); err != nil {
		return err
	}
	if t.target == former && len(t.registers) == known {
		former.tests = append(former.tests, witness[tree.Right])
	}
	return nil
}

func pairsAllRegisters(p *prefix, at placement) bool {
	for side, registers := range [...][]tree.Value{p.registers, at.target.registers} {
		if slices.ContainsFunc(registers, func(v tree.Value) bool { return at.renaming.Partner(tree.Side(side), v) == tree.None }) {
			return false
		}
	}
	return true
}

// place finds a line's target, or makes the line a location.
func (l *Learner) place(ctx context.Context, t *line) error {
	for {
		at, found, err := l.identify(ctx, t)
		if err != nil {
			return err
		}
		if found || l.ends(t.prefix) {
			l.setPlace(t, at)
			return nil
		}
		if !l.mayBecomeLocation(t) {
			l.setPlace(t, placement{})
			t.placeless = true
			return nil
		}
		found, err = l.findMissingRegisters(ctx, t.prefix)
		if err != nil {
			return err
		}
		if !found {
			break
		}
	}
	if len(l.locations) >= l.options.MaxLocations {
		return ErrTooManyLocations
	}
	if int(t.node.Depth) >= l.options.MaxDepth {
		return ErrTooDeep
	}
	q := l.addLocation(t.prefix)
	l.setPlace(t, placement{target: q})
	// The new location's own outputs tell it from most lines, with no query to each.
	if err := l.explore(ctx, q); err != nil {
		return err
	}
	l.unplace(func(other *line) bool { return other.parent != q.prefix && l.matchLine(other.prefix, q, nil) != nil })
	return nil
}

// matchLine returns a renaming under which a line is not apart from a location, or nil.
func (l *Learner) matchLine(p *prefix, q *location, hint *tree.Renaming) *tree.Renaming {
	return l.match(matcher{prefixes: [2]*prefix{p, q.prefix}, domains: [2][]tree.Value{l.candidates(p), q.registers}, hint: hint})
}

func (l *Learner) mayBecomeLocation(t *line) bool {
	return !t.guessed && int(t.node.Depth) <= l.horizon
}

func (l *Learner) setPlace(t *line, at placement) {
	t.target = at.target
	t.renaming = at.renaming
	t.compared = l.tree.Now()
	t.placeless = false
	l.changes++
}

// identify asks until the line is apart from all locations but one, or from all.
func (l *Learner) identify(ctx context.Context, t *line) (at placement, found bool, err error) {
	var open []placement
	last := t.node // where the system is, so that it need not be reset
	for changes := -1; ; {
		if err := l.findRegisters(ctx, t.prefix); err != nil {
			return placement{}, false, err
		}
		if l.ends(t.prefix) {
			return placement{}, false, nil
		}
		if changes != l.changes {
			open = l.allPlacements(t)
			changes = l.changes
		}
		before := l.tree.Now()
		if open, err = l.narrow(ctx, t.prefix, open); err != nil {
			return placement{}, false, err
		}
		if changes != l.changes {
			continue
		}
		if len(open) == 0 {
			return placement{}, false, nil
		}
		if q, ok := l.separator(t.node, last, open); ok {
			answer, err := l.oracle.Ask(ctx, q)
			if err != nil {
				return placement{}, false, err
			}
			last = answer.End
		} else if err := l.testRenaming(ctx, t.prefix, open[0]); err != nil {
			return placement{}, false, err
		}
		if before == l.tree.Now() {
			return open[0], true, nil
		}
	}
}

// allPlacements returns each location, with no renaming but a hint. Those with
// more registers come first: keeping a value is the cheaper mistake to find.
func (l *Learner) allPlacements(t *line) []placement {
	all := make([]placement, len(l.locations))
	for i, q := range l.locations {
		all[i].target = q
		if q == t.target {
			all[i].renaming = t.renaming
		}
	}
	slices.SortStableFunc(all, func(a, b placement) int { return cmp.Compare(len(b.target.registers), len(a.target.registers)) })
	return all
}

// narrow keeps the placements for which some renaming agrees with the tree.
func (l *Learner) narrow(ctx context.Context, p *prefix, open []placement) ([]placement, error) {
	kept := open[:0]
	for _, at := range open {
		var err error
		if at.renaming, err = l.rename(ctx, p, at); err != nil {
			return nil, err
		}
		if at.renaming != nil {
			kept = append(kept, at)
		}
	}
	return kept, nil
}

// rename returns a renaming under which p is not apart from a location, even if
// the values that it leaves out do not matter; or nil.
func (l *Learner) rename(ctx context.Context, p *prefix, at placement) (*tree.Renaming, error) {
	r := at.renaming
	if r != nil && pairsAllRegisters(p, at) {
		if _, apart := tree.Apart(p.node, at.target.node, r, tree.Forget, 0); !apart {
			return r, nil
		}
	}
	for {
		r = l.matchLine(p, at.target, r)
		if r == nil {
			return nil, nil
		}
		witness, apart := tree.Apart(p.node, at.target.node, r, tree.Forget, 0)
		if !apart {
			return r, nil
		}
		if err := l.explain(ctx, p, r, witness[tree.Left]); err != nil {
			return nil, err
		}
	}
}

// explain takes a witness with values that a renaming leaves out. Either one of
// them matters, or the witness holds without them; both refute the renaming.
func (l *Learner) explain(ctx context.Context, p *prefix, r *tree.Renaming, end *tree.Node) error {
	changes, now := l.changes, l.tree.Now()
	answer, err := l.oracle.Ask(ctx, tree.Translate(end.Suffix(p.node), p.node, func(v tree.Value) tree.Value {
		if r.Partner(tree.Left, v) == tree.None {
			return tree.None
		}
		return v
	}))
	if err == nil && !answer.Agreed {
		err = l.findRegistersIn(ctx, p, end)
	}
	if err == nil {
		err = l.findRegisters(ctx, p)
	}
	if err == nil && changes == l.changes && now == l.tree.Now() {
		return errNoProgress
	}
	return err
}

// testRenaming asks the line what tells the target's registers apart, until an
// answer differs.
func (l *Learner) testRenaming(ctx context.Context, p *prefix, at placement) error {
	if len(l.candidates(p)) <= 1 {
		return nil
	}
	_, err := l.askAlike(ctx, at.target.allTests(), at.target.node, p.node, at.renaming.From(tree.Right))
	return err
}

// allTests returns the tests and proofs, the longest first, as they may answer the others.
func (q *location) allTests() []*tree.Node {
	tests := slices.Clone(q.tests)
	for _, why := range q.proofs {
		if !slices.Contains(tests, why.with) {
			tests = append(tests, why.with)
		}
	}
	slices.SortStableFunc(tests, func(a, b *tree.Node) int { return cmp.Compare(b.Depth, a.Depth) })
	return tests
}

// askAlike asks at one node what some suffixes of another ask, and reports
// whether all answers were alike. It stops at the first that is not.
func (l *Learner) askAlike(ctx context.Context, ends []*tree.Node, from, to *tree.Node, rename func(tree.Value) tree.Value) (bool, error) {
	for _, end := range ends {
		answer, err := l.oracle.Ask(ctx, tree.Translate(end.Suffix(from), to, rename))
		if err != nil || !answer.Agreed {
			return false, err
		}
	}
	return true, nil
}
