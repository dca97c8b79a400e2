package ttt

import (
	"context"
	"slices"

	"github.com/barsat/barsat/learn/internal/words"
)

// A node of the discrimination tree is a leaf with a state, or else sorts words
// by whether they are in the language once its suffix is added. No final node
// lies below a temporary one.
type node struct {
	parent    *node
	depth     int
	state     *state
	suffix    words.Word
	temporary bool
	children  [2]*node      // for no and yes; only the root may lack one
	incoming  []*transition // all that have this target, and some that had
}

func index(answer bool) int {
	if answer {
		return 1
	}
	return 0
}

// setChild makes child the child of n for an answer, and returns it.
func (n *node) setChild(answer bool, child *node) *node {
	n.children[index(answer)] = child
	child.parent = n
	child.depth = n.depth + 1
	return child
}

// side returns the answer that leads to n from its parent.
func (n *node) side() bool { return n.parent.children[1] == n }

// endsSifting reports whether n is a leaf or temporary.
func (n *node) endsSifting() bool { return n.state != nil || n.temporary }

// nodes returns n and all below it, parents first.
func (n *node) nodes() []*node {
	all := []*node{n}
	for i := 0; i < len(all); i++ {
		if all[i].state == nil {
			all = append(all, all[i].children[:]...)
		}
	}
	return all
}

func (n *node) states() (states []*state) {
	for _, m := range n.nodes() {
		if m.state != nil {
			states = append(states, m.state)
		}
	}
	return states
}

func (n *node) anyState() *state {
	for n.state == nil {
		n = n.children[0]
	}
	return n.state
}

// takeIncoming empties and returns the list of transitions whose target is n.
func (n *node) takeIncoming() []*transition {
	incoming := slices.DeleteFunc(n.incoming, func(t *transition) bool { return t.target != n })
	n.incoming = nil
	return incoming
}

func (t *transition) moveTo(n *node) {
	t.target = n
	n.incoming = append(n.incoming, t)
}

func commonAncestor(m, n *node) *node {
	for m != n {
		if m.depth < n.depth {
			m, n = n, m
		}
		m = m.parent
	}
	return m
}

// siftOpen sifts the open transitions through the final nodes, all of them one
// level at a time, so that each level is one batch.
func (l *learner) siftOpen(ctx context.Context) error {
	for len(l.open) > 0 {
		sifting := l.open
		batch := make([]words.Word, len(sifting))
		for i, t := range sifting {
			batch[i] = slices.Concat(t.word, t.target.suffix)
		}
		answers, err := l.Ask(ctx, batch)
		if err != nil {
			return err
		}
		l.open = nil
		for i, t := range sifting {
			child := t.target.children[index(answers[i])]
			switch {
			case child == nil:
				l.addState(t, t.target.setChild(answers[i], &node{}), answers[i])
			case child.endsSifting():
				t.moveTo(child)
			default:
				t.target = child
				l.open = append(l.open, t)
			}
		}
	}
	return nil
}

// siftToLeaf sifts one transition through the temporary nodes too.
func (l *learner) siftToLeaf(ctx context.Context, t *transition) error {
	for t.target.state == nil {
		answer, err := l.AskOne(ctx, t.word, t.target.suffix)
		if err != nil {
			return err
		}
		t.moveTo(t.target.children[index(answer)])
	}
	return nil
}
