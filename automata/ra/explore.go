package ra

import (
	"context"

	"github.com/barsat/barsat/internal/limits/quota"
)

// takenLines marks the transitions that some run takes.
func (a *Automaton) takenLines(ctx context.Context, maxStates int) ([]bool, error) {
	taken, left := make([]bool, len(a.def.Lines)), len(a.def.Lines)
	err := a.explore(quota.New(ctx, maxStates), func(s *search, _ *symbolic, line int, _ *frame) {
		if !taken[line] {
			taken[line] = true
			left--
		}
		s.stopped = left == 0
	})
	return taken, err
}

// overridden says for each transition of a machine whether, in some run, an earlier transition
// takes an input that it matches too. Only for those transitions does the order matter.
func (a *Automaton) overridden(meter *quota.Meter) ([]bool, error) {
	overridden := make([]bool, len(a.def.Lines))
	if a.def.Kind == Acceptor {
		return overridden, nil
	}
	err := a.explore(meter, func(s *search, m *symbolic, taken int, f *frame) {
		l := &a.def.Lines[taken]
		for _, later := range a.linesOf(l.From, l.Input) {
			if !s.goesOn(1) {
				return
			}
			if later > taken && !overridden[later] {
				m.split(s, &a.def.Lines[later], f, func() { overridden[later] = true }, nil)
			}
		}
	})
	if err != nil {
		return nil, err
	}
	return overridden, nil
}

// explore calls visit for each way in which some run takes a transition.
func (a *Automaton) explore(meter *quota.Meter, visit func(s *search, m *symbolic, line int, f *frame)) error {
	v := newVocabulary()
	m := v.add(a)
	s := newSearch(meter, v)
	enter := func(to Target, f *frame) {
		next := s.newState(to.Location, 0)
		m.enter(next, to, f)
		s.reach(next)
	}
	for _, start := range a.def.Initial {
		enter(start, new(m.frame(nil, nil)))
	}
	return s.run(func(at control, slots []symbol) {
		f := m.frame(slots, s.arguments)
		m.choose(s, m.lines(int(at[0]), s.input), &f, func(line int) {
			if line == noLine || s.stopped {
				return
			}
			visit(s, m, line, &f)
			l, before := &a.def.Lines[line], s.store.Mark()
			f[MadeUp] = s.makeUp(l.Output.madeUp())
			enter(l.To, &f)
			s.store.Undo(before)
		})
	})
}
