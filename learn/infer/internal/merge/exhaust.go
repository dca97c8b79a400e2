package merge

import (
	"context"
	"slices"

	"github.com/barsat/barsat/automata"
	"github.com/barsat/barsat/learn/infer/internal/labelled"
)

// A Search tries every sequence of decisions that stays within a number of states, as
// Lang's exbar does. Any DFA that is right on the words makes one such sequence, so a
// search that fails proves that there is none. It can be paused.
type Search struct {
	tree   *Tree
	states int
	stack  []branch
	buffer []id
}

// A branch is a blue node, and how many of its decisions have been tried: first a merge
// into each red node, then the promotion.
type branch struct {
	before mark
	blue   id
	tried  int
}

// NewSearch returns a search for DFAs that are right on the words, which it sorts.
func NewSearch(words []labelled.Word) *Search { return &Search{tree: NewTree(words, false)} }

// Effort returns the steps taken so far.
func (s *Search) Effort() int64 { return s.tree.Effort() }

// Clique returns a lower bound that takes no search, given an upper one. Call it before Run.
func (s *Search) Clique(upper int) int {
	const candidatesPerState, mostCandidates = 8, 8192
	return s.tree.clique(min(candidatesPerState*upper, mostCandidates))
}

// Run looks for a DFA of at most so many states, for about so many steps or until ctx ends.
// It returns one, or reports that there is none, or does neither and can be run again.
func (s *Search) Run(ctx context.Context, states int, steps int64) (found *automata.Table, refuted bool) {
	t := s.tree
	if states != s.states {
		t.undo(mark{red: 1})
		s.stack = s.stack[:0]
		s.states = states
	}
	for limit := t.Effort() + steps; t.Effort() < limit && ctx.Err() == nil; {
		s.buffer = t.blue(s.buffer)
		if len(s.buffer) == 0 {
			return new(t.table()), false
		}
		// The node with the most words below it shows a wrong decision soonest.
		s.stack = append(s.stack, branch{before: t.mark(), blue: slices.MinFunc(s.buffer, t.heavierFirst)})
		if !s.decideNext() {
			return nil, true
		}
	}
	return nil, false
}

// decideNext makes the next possible decision, backtracking as far as it must.
func (s *Search) decideNext() bool {
	t := s.tree
	for len(s.stack) > 0 {
		b := &s.stack[len(s.stack)-1]
		t.undo(b.before)
		d := decision{blue: b.blue}
		switch {
		case b.tried < len(t.red):
			d.into = t.red[b.tried]
		case b.tried > len(t.red) || len(t.red) == s.states:
			s.stack = s.stack[:len(s.stack)-1]
			continue
		}
		b.tried++
		if t.apply(d) {
			return true
		}
	}
	return false
}
