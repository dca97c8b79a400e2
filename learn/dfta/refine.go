package dfta

import (
	"context"
	"slices"

	"github.com/barsat/barsat/learn/internal/words"
	"github.com/barsat/barsat/learn/mat"
	"github.com/barsat/barsat/nf"
)

// Refine implements [mat.Learner]. The next hypothesis is right on the counterexample.
func (l *learner) Refine(ctx context.Context, counterexample mat.Term) error {
	tree := counterexample.Labels
	if !l.isTree(tree) {
		return words.BadTerm(nf.Tree)
	}
	if err := l.sift(ctx); err != nil {
		return err
	}
	in, err := l.ask(ctx, tree)
	if err != nil {
		return err
	}
	r := l.run(tree)
	if r.accepted == in {
		return mat.ErrNoCounterexample
	}
	for ; r.accepted != in; r = l.run(tree) {
		if r.missing {
			l.addRule(tree[r.stop], r.children)
		} else if err := l.findWrongRule(ctx, r, in); err != nil {
			return err
		}
		if err := l.sift(ctx); err != nil {
			return err
		}
	}
	return nil
}

func (l *learner) isTree(labels []int) bool {
	open := 1
	for _, label := range labels {
		if open == 0 || label < 0 || label >= len(l.arity) {
			return false
		}
		open += l.arity[label] - 1
	}
	return open == 0
}

// A run is the hypothesis's reading of a tree, from its last node in preorder
// back to the root, or to the first node that falls into the sink.
type run struct {
	tree     []int
	rules    []*rule // by node, from stop on
	stop     int
	accepted bool

	missing  bool  // the node at stop has no rule yet
	children []int // the states under that node
}

func (l *learner) run(tree []int) run {
	r := run{tree: tree, rules: make([]*rule, len(tree))}
	var stack []int // the first child's state is uppermost
	for p, label := range slices.Backward(tree) {
		rest := len(stack) - l.arity[label]
		children := stack[rest:]
		slices.Reverse(children)
		r.stop = p
		r.rules[p] = l.byKey[words.Key(label, children)]
		if r.rules[p] == nil {
			r.missing = true
			r.children = children
			return r
		}
		if r.rules[p].class.state == sink {
			return r
		}
		stack = append(stack[:rest], r.rules[p].class.state)
	}
	r.accepted = l.states[stack[0]].accepting
	return r
}

// findWrongRule finds a wrong rule, and splits the state that it leads to.
//
// Replace the subtrees by their states' trees, one by one in the order of the
// run. At first the answer is in, and at last it is the hypothesis's, so a
// binary search finds a single replacement that changes it.
func (l *learner) findWrongRule(ctx context.Context, r run, in bool) error {
	steps, err := words.Breakpoint(len(r.tree)-r.stop, func(steps int) (bool, error) {
		p := len(r.tree) - steps
		tail, err := l.replaced(r, p)
		if err != nil {
			return false, err
		}
		answer, err := l.ask(ctx, slices.Concat(r.tree[:p], tail))
		return answer == in, err
	})
	if err != nil {
		return err
	}
	changed := len(r.tree) - steps - 1
	after, err := l.replaced(r, l.end(r.tree, changed))
	if err != nil {
		return err
	}
	return l.split(ctx, r.rules[changed], treeContext{slices.Clone(r.tree[:changed]), after}, in)
}

// replaced returns the subtrees from node p on, each as the tree of its state.
func (l *learner) replaced(r run, p int) ([]int, error) {
	var labels []int
	for ; p < len(r.tree); p = l.end(r.tree, p) {
		labels = append(labels, l.states[r.rules[p].class.state].tree...)
		if len(labels) > nf.MaxPlaces {
			return nil, errTooLarge()
		}
	}
	return labels, nil
}

// end returns the node after the subtree at p.
func (l *learner) end(tree []int, p int) int {
	for open := 1; open > 0; p++ {
		open += l.arity[tree[p]] - 1
	}
	return p
}
