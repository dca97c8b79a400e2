// Package dfta learns deterministic bottom-up tree automata, after Drewes and
// Högberg. It knows nothing of names or binders.
//
// Every state is useful: some context takes its trees into the language. The
// other trees fall into a sink, which has no state, no rules and so no queries
// about what lies above it. States are told apart by a tree of contexts, and a
// counterexample is cut down to one wrong rule by replacing its subtrees.
package dfta

import (
	"context"
	"slices"

	"github.com/barsat/barsat/automata"
	"github.com/barsat/barsat/learn/internal/words"
	"github.com/barsat/barsat/learn/mat"
	"github.com/barsat/barsat/nf"
)

// New starts a learner of trees. It is a [mat.Algorithm], and the learner is a
// [mat.Grower]. Its last hypothesis is the minimal automaton without its sink.
func New(task mat.Task) (mat.Learner, error) {
	if err := words.CheckTask("dfta", nf.Tree, task); err != nil {
		return nil, err
	}
	l := &learner{member: task.Member, root: &class{state: sink}, byKey: map[string]*rule{}}
	l.addLabels(task.Arity)
	return l, nil
}

const sink = -1

type learner struct {
	member func(context.Context, []mat.Term) ([]bool, error)
	arity  []int
	states []state
	root   *class

	rules    []*rule
	byKey    map[string]*rule
	unsifted []*rule // those whose class is not yet a leaf
}

type state struct {
	tree      []int // the tree that stands for the state, in preorder
	accepting bool
}

// A rule is a label over the states of its children. It leads to the state of its class.
type rule struct {
	label    int
	children []int
	class    *class
}

// Hypothesis implements [mat.Learner].
func (l *learner) Hypothesis(ctx context.Context) (automata.Table, error) {
	if err := l.sift(ctx); err != nil {
		return automata.Table{}, err
	}
	t := automata.Table{Kind: nf.Tree, States: len(l.states)}
	for q, s := range l.states {
		if s.accepting {
			t.Start = append(t.Start, q)
		}
	}
	for _, r := range l.rules {
		if q := r.class.state; q != sink {
			t.Rules = append(t.Rules, automata.Rule{From: q, Label: r.label, To: slices.Clone(r.children)})
		}
	}
	return t, nil
}

// Grow implements [mat.Grower].
func (l *learner) Grow(_ context.Context, arity []int) error {
	l.addLabels(arity)
	return nil
}

func (l *learner) addLabels(arity []int) {
	for _, n := range arity {
		l.arity = append(l.arity, n)
		l.addRules(len(l.arity)-1, 0)
	}
}

func (l *learner) addState(s state) int {
	q := len(l.states)
	l.states = append(l.states, s)
	for label, arity := range l.arity {
		if arity > 0 {
			l.addRules(label, q)
		}
	}
	return q
}

// maxWideRules is the most rules that are tried unprompted for a label with
// three or more children. Past it, a rule waits for a counterexample that needs
// it, as all do in Drewes and Högberg's learner: wide rules are many, and
// nearly all of them lead to the sink.
const maxWideRules = 4096

// addRules adds the label's rules that have a child in the state first or a later one.
func (l *learner) addRules(label, first int) {
	arity := l.arity[label]
	n := len(l.states)
	tuples := 1
	for range arity {
		tuples *= n
		if arity > 2 && tuples > maxWideRules {
			return
		}
	}
	children := make([]int, arity)
	for tuple := range tuples {
		for i := range children {
			children[i] = tuple % n
			tuple /= n
		}
		if arity == 0 || slices.Max(children) >= first {
			l.addRule(label, children)
		}
	}
}

func (l *learner) addRule(label int, children []int) {
	r := &rule{label, slices.Clone(children), l.root}
	l.byKey[words.Key(label, children)] = r
	l.rules = append(l.rules, r)
	l.unsifted = append(l.unsifted, r)
}

// size returns the number of nodes in the rule's tree.
func (l *learner) size(r *rule) int {
	n := 1
	for _, q := range r.children {
		n += len(l.states[q].tree)
	}
	return n
}

// plug returns the rule's tree, its label over its children's trees, in a context.
func (l *learner) plug(c treeContext, r *rule) (mat.Term, error) {
	n := len(c.before) + l.size(r) + len(c.after)
	if n > nf.MaxPlaces {
		return mat.Term{}, errTooLarge()
	}
	labels := append(make([]int, 0, n), c.before...)
	labels = append(labels, r.label)
	for _, q := range r.children {
		labels = append(labels, l.states[q].tree...)
	}
	return mat.Term{Labels: append(labels, c.after...)}, nil
}

// errTooLarge can come from a small automaton: n states may need a tree of 2^n nodes.
func errTooLarge() error {
	return &nf.LimitError{Resource: nf.Places, Max: nf.MaxPlaces, Detail: "a membership query is too large"}
}

func (l *learner) ask(ctx context.Context, tree []int) (bool, error) {
	in, err := l.member(ctx, []mat.Term{{Labels: tree}})
	return err == nil && in[0], err
}
