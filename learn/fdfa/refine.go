package fdfa

import (
	"context"
	"iter"
	"slices"

	"github.com/barsat/barsat/learn/mat"
)

// An example is a lasso that every later hypothesis is right on.
type example struct {
	lasso
	in    bool
	cycle cycle // in the present leading automaton
}

func (l *learner) examplesThat(in bool) iter.Seq[*example] {
	return func(yield func(*example) bool) {
		for _, e := range l.examples {
			if e.in == in && !yield(e) {
				return
			}
		}
	}
}

// makeConsistent makes a hypothesis that is right on every example, if there is none.
func (l *learner) makeConsistent(ctx context.Context) error {
	if l.hypothesis != nil {
		return nil
	}
	c, err := l.refineFamily(ctx)
	if err != nil {
		return err
	}
	l.hypothesis = newBuchi(l.lead, c)
	if len(c.components) == 0 {
		return nil
	}
	return l.hypothesis.merge(ctx, l.lead.oracle.rejected)
}

// refineFamily adds states to the family, one in each turn, until it has a
// cover that is right on every example.
func (l *learner) refineFamily(ctx context.Context) (*cover, error) {
	for {
		if err := l.syncWithLeading(ctx); err != nil {
			return nil, err
		}
		grew, err := l.testLeading(ctx)
		if err != nil {
			return nil, err
		}
		if grew {
			continue
		}
		c, suspects, err := l.findCover(ctx)
		if c != nil || err != nil {
			return c, err
		}
		if err := l.refineOnSuspects(ctx, suspects); err != nil {
			return nil, err
		}
	}
}

// syncWithLeading brings up to date all that depends on the leading automaton.
func (l *learner) syncWithLeading(ctx context.Context) error {
	if len(l.progress) == len(l.lead.access) {
		return ctx.Err()
	}
	if err := l.lead.sift(ctx); err != nil {
		return err
	}
	for _, e := range l.examples {
		e.cycle = l.lead.cycle(e.lasso)
	}
	for head, p := range l.progress {
		if p == nil || p.stale() {
			l.progress[head] = nil
		} else if err := p.update(ctx); err != nil {
			return err
		}
	}
	l.progress = append(l.progress, make([]*progress, len(l.lead.access)-len(l.progress))...)
	return nil
}

// testLeading looks in the examples for a fault of the leading automaton.
// Progress automata can make up for one, but at a far higher price.
//
// If an accepted and a rejected example cycle through one state, then a turn of
// either loop, before the other, must change nothing.
func (l *learner) testLeading(ctx context.Context) (grew bool, err error) {
	type visit struct {
		state int
		in    bool
	}
	first := map[visit]*example{}
	for _, e := range l.examples {
		tests := []lasso{e.cycle.lasso}
		for _, q := range e.cycle.states {
			if first[visit{q, e.in}] == nil {
				first[visit{q, e.in}] = e
			}
			if other := first[visit{q, !e.in}]; other != nil && len(tests) == 1 {
				access := l.lead.access[q]
				x, y := e.cycle.from(q).loop, other.cycle.from(q).loop
				tests = append(tests, lasso{slices.Concat(access, x), y}, lasso{slices.Concat(access, y), x})
			}
		}
		for _, x := range tests {
			if grew, err := l.lead.check(ctx, x); grew || err != nil {
				return grew, err
			}
		}
	}
	return false, nil
}

func (l *learner) progressAt(ctx context.Context, head int) (_ *progress, err error) {
	if l.progress[head] == nil {
		l.progress[head], err = newProgress(ctx, l.lead, head)
	}
	return l.progress[head], err
}

// refineOnSuspects adds a state to the family, which is wrong on one of the suspects.
func (l *learner) refineOnSuspects(ctx context.Context, suspects []lasso) error {
	in, err := l.lead.oracle.ask(ctx, suspects...)
	if err != nil {
		return err
	}
	for i, x := range suspects {
		p := l.progress[l.lead.read(0, x.stem)]
		if p.loops.accepts(x.loop) == in[i] {
			continue
		}
		if grew, err := l.lead.check(ctx, x); grew || err != nil {
			return err
		}
		return p.refine(ctx, x.loop)
	}
	return mat.ErrNoCounterexample
}
