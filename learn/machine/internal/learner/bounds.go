package learner

import (
	"context"
	"slices"

	"github.com/barsat/barsat/learn/machine/internal/tree"
)

// horizonStep is how much deeper than the known locations new ones may be, before
// the hypothesis is tested. A store that tells its size has a location for each size,
// and only tests find the registers that end that row.
const horizonStep = 6

// Deepen lets the learner go on where a partial hypothesis ends.
func (l *Learner) Deepen() { l.horizon = int(l.Deepest().Depth) + horizonStep }

// ends reports whether the hypothesis says nothing after a prefix.
func (l *Learner) ends(p *prefix) bool { return p.node.Silent() || l.overfull(p) }

func (l *Learner) overfull(p *prefix) bool {
	_, ofOneSort := l.overfullSort(p)
	return ofOneSort || len(p.registers) > l.options.MaxRegisters
}

// overfullSort returns a sort of which a prefix has too many registers, if there is one.
func (l *Learner) overfullSort(p *prefix) (tree.Sort, bool) {
	if len(l.options.MaxOfSort) == 0 {
		return 0, false
	}
	held := map[tree.Sort]int{}
	for _, v := range p.registers {
		sort := l.sortsOf(p)[v]
		held[sort]++
		if most, bounded := l.options.MaxOfSort[sort]; bounded && held[sort] > most {
			return sort, true
		}
	}
	return 0, false
}

// dropOverfullLocations drops those that turned out to need too many registers,
// and those whose access trace passes through one.
func (l *Learner) dropOverfullLocations() {
	dropped := map[*prefix]bool{}
	l.locations = slices.DeleteFunc(l.locations, func(q *location) bool {
		if l.overfull(q.prefix) || dropped[q.parent] {
			dropped[q.prefix] = true
			l.changes++
		}
		return dropped[q.prefix]
	})
	if len(dropped) > 0 {
		l.unplace(func(t *line) bool { return dropped[t.target.prefix] })
	}
}

// guessLinesAtBound looks at each line that stores one value too many. With a value that is
// held it may store none, as when a full table overwrites a key, but no test can show that
// while the hypothesis ends there. So it tries each register in that value's place.
func (l *Learner) guessLinesAtBound(ctx context.Context, q *location) error {
	for input, lines := range q.lines {
		q.lines[input] = slices.DeleteFunc(slices.Clone(lines), func(t *line) bool {
			return t.guessed && (t.placeless || l.overfull(t.prefix)) // it ends as well
		})
		l.changes += len(lines) - len(q.lines[input])
		for _, t := range lines {
			var err error
			switch {
			case t.guessed:
				err = l.lookForCopies(ctx, t)
			case l.overfull(t.prefix):
				err = l.guessLinesLike(ctx, q, t)
			}
			if err != nil {
				return err
			}
		}
	}
	return nil
}

func (l *Learner) guessLinesLike(ctx context.Context, q *location, full *line) error {
	sorts := l.sortsOf(full.prefix)
	for _, stored := range full.node.In.Values {
		if stored < q.node.Count || !slices.Contains(full.registers, stored) {
			continue
		}
		for _, held := range q.registers {
			if !sorts[held].Fits(sorts[stored]) {
				continue
			}
			if err := l.guessLine(ctx, q, full, stored, held); err != nil {
				return err
			}
		}
	}
	return nil
}

// guessLine adds the line that has a held value in place of one that another stores. One
// that fitted no location is tried again when there are others.
func (l *Learner) guessLine(ctx context.Context, q *location, full *line, stored, held tree.Value) error {
	input := tree.NewBinder(q.node.Count).Input(replace(full.node.Suffix(q.node), stored, held)[0].In)
	hasLine := slices.ContainsFunc(q.lines[input.Name], func(t *line) bool { return t.node.In.Equal(input) })
	if hasLine || q.guessed[q.node.Child(input)] == len(l.locations) {
		return nil
	}
	t, err := l.addLine(ctx, q, input)
	if err != nil {
		return err
	}
	q.guessed[t.node] = len(l.locations)
	// If it does store a second copy, the other line's proofs show that.
	var suffixes [][]tree.Step
	for _, why := range full.proofs {
		steps := replace(why.with.Suffix(q.node), stored, held)
		if _, err := l.oracle.Ask(ctx, tree.Query{From: q.node, Steps: steps}); err != nil {
			return err
		}
		suffixes = append(suffixes, steps)
	}
	if t.node.Out.Name != full.node.Out.Name || l.storesAnotherSort(full) {
		return nil
	}
	t.guessed = true
	if l.hadRole(t, held) {
		return nil
	}
	idempotent, err := l.isIdempotent(ctx, t, suffixes)
	t.guessed = !idempotent
	return err
}

// hadRole reports whether a line's input has had a value before. If not, the line may use it
// in a new way, as when a second client joins a room.
func (l *Learner) hadRole(t *line, v tree.Value) bool {
	return slices.ContainsFunc(t.parent.node.Suffix(l.tree.Root), func(s tree.Step) bool {
		return s.In.Name == t.node.In.Name && slices.Contains(s.In.Values, v)
	})
}

// storesAnotherSort reports whether a line that is past the bound of one sort stores a value of
// another too. With a held key, a write in a transaction still stores its new value. The other
// bounds end a row of such steps.
func (l *Learner) storesAnotherSort(full *line) bool {
	sort, bounded := l.overfullSort(full.prefix)
	return bounded && slices.ContainsFunc(full.registers, func(v tree.Value) bool {
		return v >= full.parent.node.Count && l.sortsOf(full.prefix)[v] != sort
	})
}

// isIdempotent reports whether a line's step seems to do twice what it does once. Only then may
// a guess become a location, since copies have no end. Each suffix starts with that step.
func (l *Learner) isIdempotent(ctx context.Context, t *line, suffixes [][]tree.Step) (bool, error) {
	twice, err := l.oracle.Ask(ctx, tree.Query{From: t.node, Steps: []tree.Step{*t.node.Step}})
	if err != nil {
		return false, err
	}
	oldOnly := func(v tree.Value) tree.Value {
		if v < t.node.Count {
			return v
		}
		return tree.None
	}
	// A suffix that uses up one copy would find another when it is played again.
	for _, steps := range suffixes {
		once, err := l.oracle.Ask(ctx, tree.Query{From: t.parent.node, Steps: slices.Concat(steps, steps[1:])})
		if err != nil {
			return false, err
		}
		if alike, err := l.askAlike(ctx, []*tree.Node{once.End}, t.node, twice.End, oldOnly); !alike {
			return false, err
		}
	}
	return true, nil
}

// lookForCopies asks whether a guessed line has stored a value a second time. If so, the
// value still matters after a line that should drop it, and the guess then fits no location.
func (l *Learner) lookForCopies(ctx context.Context, t *line) error {
	q := t.target
	if q == nil || !pairsAllRegisters(t.prefix, placement{q, t.renaming}) {
		return nil
	}
	for _, next := range slices.Concat(q.lines...) {
		for i, v := range q.registers {
			if next.target == nil || slices.Contains(next.kept(), v) {
				continue
			}
			steps := append(next.node.Suffix(q.node), q.proofs[i].with.Suffix(q.node)...)
			answer, err := l.oracle.Ask(ctx, tree.Query{From: q.node, Steps: steps})
			if err != nil {
				return err
			}
			if alike, err := l.askAlike(ctx, []*tree.Node{answer.End}, q.node, t.node, t.renaming.From(tree.Right)); !alike {
				return err
			}
		}
	}
	return nil
}
