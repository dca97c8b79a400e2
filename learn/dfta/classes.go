package dfta

import (
	"cmp"
	"context"
	"slices"

	"github.com/barsat/barsat/learn/mat"
)

// A treeContext is a tree that lacks one subtree. It holds the labels, in
// preorder, on either side of the gap.
type treeContext struct{ before, after []int }

// A class is a node of the discrimination tree: the trees that gave the same
// answers in the contexts above it. The leaf where every answer was no is the
// sink, so every other leaf is useful.
type class struct {
	test    treeContext
	no, yes *class // nil in a leaf

	state int     // of a leaf
	rules []*rule // those that lead to a leaf
}

func (c *class) child(in bool) *class {
	if in {
		return c.yes
	}
	return c.no
}

// batchNodes bounds the memory that one batch of queries takes.
const batchNodes = 1 << 20

// sift moves every rule down to a leaf, and asks a whole level at a time.
func (l *learner) sift(ctx context.Context) error {
	for len(l.unsifted) > 0 {
		var moving []*rule
		for _, r := range l.unsifted {
			if r.class.yes == nil {
				r.class.rules = append(r.class.rules, r)
			} else {
				moving = append(moving, r)
			}
		}
		if err := l.descend(ctx, moving); err != nil {
			return err
		}
		l.unsifted = moving
	}
	return nil
}

// descend moves each rule one level down.
func (l *learner) descend(ctx context.Context, rules []*rule) error {
	for len(rules) > 0 {
		if err := ctx.Err(); err != nil {
			return err
		}
		var terms []mat.Term
		for nodes := 0; len(terms) < len(rules) && nodes < batchNodes; {
			r := rules[len(terms)]
			term, err := l.plug(r.class.test, r)
			if err != nil {
				return err
			}
			terms = append(terms, term)
			nodes += len(term.Labels)
		}
		in, err := l.member(ctx, terms)
		if err != nil {
			return err
		}
		for i, r := range rules[:len(terms)] {
			r.class = r.class.child(in[i])
		}
		rules = rules[len(terms):]
	}
	return nil
}

// split adds a state. In the context test, the tree of the rule wrong has the
// answer in, and the state that the rule leads to has the other.
func (l *learner) split(ctx context.Context, wrong *rule, test treeContext, in bool) error {
	c := wrong.class
	rules := c.rules
	*c = class{test: test, no: &class{state: c.state}, yes: &class{state: c.state}}
	fresh := c.child(in)
	wrong.class = fresh
	if err := l.descend(ctx, slices.DeleteFunc(slices.Clone(rules), func(r *rule) bool { return r == wrong })); err != nil {
		return err
	}
	for _, r := range rules {
		r.class.rules = append(r.class.rules, r)
	}
	// The smallest tree stands for the state, since it will be part of many queries.
	least := slices.MinFunc(fresh.rules, func(r, s *rule) int { return cmp.Compare(l.size(r), l.size(s)) })
	term, err := l.plug(treeContext{}, least)
	if err != nil {
		return err
	}
	accepting, err := l.ask(ctx, term.Labels)
	fresh.state = l.addState(state{term.Labels, accepting})
	return err
}
