// Package ttt learns a minimal DFA by the TTT algorithm of Isberner, Howar and
// Steffen. It keeps a spanning tree of access words and a tree of
// discriminators, and replaces each discriminator that a counterexample brings
// by a short one, so long counterexamples do not make later queries long.
package ttt

import (
	"context"
	"slices"

	"github.com/barsat/barsat/automata"
	"github.com/barsat/barsat/learn/internal/words"
	"github.com/barsat/barsat/learn/mat"
)

// New starts a TTT learner of words, which is a [mat.Grower]. Its hypotheses
// are complete and deterministic, start in state 0, and have their rules in
// order of state and label. States keep their numbers as more are found.
func New(t mat.Task) (mat.Learner, error) {
	teacher, err := words.NewTeacher("ttt", t)
	if err != nil {
		return nil, err
	}
	root := &node{}
	return &learner{Teacher: teacher, root: root, open: []*transition{{target: root}}}, nil
}

type learner struct {
	words.Teacher
	states []*state
	root   *node         // its discriminator is the empty word
	blocks []*node       // the uppermost temporary nodes
	open   []*transition // those that may be sifted further
}

type state struct {
	id        int
	access    words.Word
	accepting bool
	leaf      *node
	next      []*transition
}

// A transition leads to one of the states below its target.
type transition struct {
	word     words.Word // the source's access word, and the label
	target   *node
	spanning bool // word is the access word of the state at target
}

func (l *learner) Hypothesis(ctx context.Context) (automata.Table, error) {
	if err := l.siftOpen(ctx); err != nil {
		return automata.Table{}, err
	}
	return words.Table(len(l.states), l.Labels,
		func(q int) bool { return l.states[q].accepting },
		func(q, a int) int { return l.states[q].next[a].target.state.id }), nil
}

// Predict returns the answer of the next hypothesis, in time for the term alone.
func (l *learner) Predict(ctx context.Context, t mat.Term) (bool, error) {
	if err := l.siftOpen(ctx); err != nil {
		return false, err
	}
	return l.states[0].predicts(t.Labels), nil
}

func (l *learner) Grow(_ context.Context, arity []int) error {
	l.Labels += len(arity)
	for _, q := range l.states {
		l.addTransitions(q)
	}
	return nil
}

func (l *learner) Refine(ctx context.Context, counterexample mat.Term) error {
	if err := l.Check(counterexample); err != nil {
		return err
	}
	if err := l.siftOpen(ctx); err != nil {
		return err
	}
	w := slices.Clone(counterexample.Labels)
	first := &fault{l.states[0], w, !l.states[0].predicts(w)}
	for f := first; f != nil; f = l.instability() {
		if err := l.split(ctx, f); err != nil {
			return err
		}
		if err := l.finalizeAll(ctx); err != nil {
			return err
		}
	}
	return nil
}

// finalizeAll finalises blocks for as long as it can, and leaves no transition open.
func (l *learner) finalizeAll(ctx context.Context) error {
	for {
		if err := l.siftOpen(ctx); err != nil {
			return err
		}
		if !l.finalize() {
			return nil
		}
	}
}

// addState makes the word of a transition the access word of a new state.
func (l *learner) addState(t *transition, leaf *node, accepting bool) {
	q := &state{id: len(l.states), access: t.word, accepting: accepting, leaf: leaf}
	l.states = append(l.states, q)
	leaf.state = q
	t.spanning = true
	t.moveTo(leaf)
	l.addTransitions(q)
}

func (l *learner) addTransitions(q *state) {
	for a := len(q.next); a < l.Labels; a++ {
		t := &transition{word: words.Append(q.access, a), target: l.root}
		q.next = append(q.next, t)
		l.open = append(l.open, t)
	}
}

// predicts returns the hypothesis's answer for a suffix read from q. When no
// block can be finalised the states of a block all agree, so any of them will do.
func (q *state) predicts(suffix words.Word) bool {
	for _, a := range suffix {
		q = q.next[a].target.anyState()
	}
	return q.accepting
}

// A fault is a suffix on which the hypothesis, read from a state, is wrong.
type fault struct {
	from   *state
	suffix words.Word
	answer bool // the true one
}

// instability returns a fault that the temporary discriminators show. There is
// one whenever a block is left that cannot be finalised.
func (l *learner) instability() (shortest *fault) {
	for _, block := range l.blocks {
		for _, q := range block.states() {
			for n := q.leaf; n != block; n = n.parent {
				f := &fault{q, n.parent.suffix, n.side()}
				if (shortest == nil || len(f.suffix) < len(shortest.suffix)) && q.predicts(f.suffix) != f.answer {
					shortest = f
				}
			}
		}
	}
	return shortest
}

// split finds the transition at which a fault arises, and gives it a state of
// its own, told from the old one by a temporary discriminator.
func (l *learner) split(ctx context.Context, f *fault) error {
	if len(f.suffix) == 0 {
		return mat.ErrNoCounterexample
	}
	run := []*state{f.from}
	follow := func(n int) error { // only as far as needed: each step may cost queries
		for len(run) <= n {
			t := run[len(run)-1].next[f.suffix[len(run)-1]]
			if err := l.siftToLeaf(ctx, t); err != nil {
				return err
			}
			run = append(run, t.target.state)
		}
		return nil
	}
	i, err := words.Breakpoint(len(f.suffix), func(i int) (bool, error) {
		if err := follow(i); err != nil {
			return false, err
		}
		answer, err := l.AskOne(ctx, run[i].access, f.suffix[i:])
		return answer == f.answer, err
	})
	if err == nil {
		err = follow(i + 1)
	}
	if err != nil {
		return err
	}
	t := run[i].next[f.suffix[i]]
	old := run[i+1]
	suffix := f.suffix[i+1:]
	if t.spanning || len(suffix) == 0 {
		return mat.ErrNoCounterexample
	}
	n := old.leaf
	t, err = l.shortest(ctx, t, suffix, f.answer)
	if err != nil {
		return err
	}
	n.state = nil
	n.suffix = suffix
	n.temporary = true
	if !n.parent.temporary {
		l.blocks = append(l.blocks, n)
	}
	old.leaf = n.setChild(!f.answer, &node{state: old})
	l.addState(t, n.setChild(f.answer, &node{}), old.accepting)
	for _, t := range n.takeIncoming() {
		if t.spanning {
			t.moveTo(old.leaf)
		} else {
			t.moveTo(n)
		}
	}
	return nil
}

// shortest returns a shortest transition with the target of t, and with its
// answer for a suffix. Any of them can be the new state's access word, and that
// word begins every query about the state. They would all be sifted soon anyway.
func (l *learner) shortest(ctx context.Context, t *transition, suffix words.Word, answer bool) (*transition, error) {
	shorter := make([][]*transition, len(t.word))
	for _, u := range t.target.incoming {
		if n := len(u.word); n < len(t.word) && u.target == t.target && !u.spanning {
			shorter[n] = append(shorter[n], u)
		}
	}
	for _, group := range shorter {
		batch := make([]words.Word, len(group))
		for i, u := range group {
			batch[i] = slices.Concat(u.word, suffix)
		}
		answers, err := l.Ask(ctx, batch)
		if err != nil {
			return nil, err
		}
		if i := slices.Index(answers, answer); i >= 0 {
			return group[i], nil
		}
	}
	return t, nil
}
