package learn

import (
	"context"
	"slices"

	"github.com/barsat/barsat/automata"
	"github.com/barsat/barsat/solver"
)

// The effort of shrinking is counted, not timed, so that the result is always the same.
const (
	shrinkEffort   = 400_000 // in rules of the automata tried in vain
	comparisonCost = 8       // how many tries a comparison is worth
	shrinkStates   = 50_000  // the most in one comparison
)

// shrinkResult makes the final hypothesis smaller, and keeps its bar language.
func (a *assistant) shrinkResult(ctx context.Context) (err error) {
	// Without its symmetries, a hypothesis that needs them could not be compared within the limit.
	if !a.strategy.shrink || a.needsSymmetries() {
		return nil
	}
	h := a.result.Automaton
	if a.keepsAlphaClosed() { // so it has every renaming, and was not pruned
		h, err = a.labels.cycle.prune(ctx, h)
		if err != nil {
			return err
		}
	}
	h, err = shrink(ctx, h, slices.Clone(a.counterexamples))
	if err != nil {
		return err
	}
	return a.setResult(h, false)
}

// A shrinker drops states of a word automaton while its bar language stays the
// same. A minimal DFA for one literal language may be ten times as large as
// need be, since what a state adds is often accepted under other names too.
type shrinker struct {
	h      *automata.Automaton
	facts  []fact // about its bar language; the latest to refute a try comes first
	effort int
}

// shrink sends the rules into each state, in turn, to the first earlier state
// that will do. A deterministic automaton stays so.
func shrink(ctx context.Context, h *automata.Automaton, facts []fact) (*automata.Automaton, error) {
	s := shrinker{h: h, facts: facts}
	for q := 1; q < s.h.States() && s.effort < shrinkEffort; {
		replaced, err := s.replace(ctx, q)
		if err != nil {
			return nil, err
		}
		if !replaced { // or else q is now another state
			q++
		}
	}
	return s.h, nil
}

// replace puts an earlier state in place of q, if one will do.
func (s *shrinker) replace(ctx context.Context, q int) (bool, error) {
	for p := 0; p < q && s.effort < shrinkEffort; p++ {
		if s.h.Accepting(p) != s.h.Accepting(q) {
			continue
		}
		g, err := redirect(s.h, q, p)
		if err != nil {
			return false, err
		}
		same, err := s.keepsLanguage(ctx, g)
		if err != nil {
			return false, err
		}
		if same {
			s.h = g
			return true, nil
		}
	}
	return false, nil
}

// redirect returns h, trimmed, with state p in place of q.
func redirect(h *automata.Automaton, q, p int) (*automata.Automaton, error) {
	t := h.Table()
	t.Start, t.Rules = slices.Clone(t.Start), slices.Clone(t.Rules)
	if i := slices.Index(t.Start, q); i >= 0 {
		t.Start[i] = p
	}
	for i, r := range t.Rules {
		if r.To[0] == q {
			t.Rules[i].To = []int{p}
		}
	}
	g, err := withTable(h, t)
	if err != nil {
		return nil, err
	}
	return g.Trim(), nil
}

// keepsLanguage reports whether g is known to have the bar language of h.
func (s *shrinker) keepsLanguage(ctx context.Context, g *automata.Automaton) (bool, error) {
	size := len(s.h.Table().Rules)
	candidate := solver.New(g, solver.Options{})
	for i, f := range s.facts {
		accepted, err := candidate.Accepts(ctx, f.input)
		if err != nil {
			return false, err
		}
		if accepted != f.in {
			copy(s.facts[1:], s.facts[:i])
			s.facts[0] = f
			s.effort += size + i
			return false, nil
		}
	}
	d, err := solver.Equiv(ctx, s.h, g, solver.Options{MaxStates: shrinkStates})
	switch {
	case isLimit(err):
		s.effort += shrinkStates + comparisonCost*size
		return false, nil
	case err != nil:
		return false, err
	case d != nil:
		s.facts = slices.Insert(s.facts, 0, fact{d.Input, d.InFirst})
		s.effort += comparisonCost * size
		return false, nil
	}
	return true, nil
}
