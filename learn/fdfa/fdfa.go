// Package fdfa learns Büchi automata through a family of DFAs, after Li, Chen,
// Zhang and Liu. It knows nothing of names or binders.
//
// A leading automaton reads stems, and a progress automaton, learned by TTT,
// says which loops may follow a state of it. A hypothesis is the leading
// automaton with as few Büchi components as the counterexamples so far call
// for, shrunk by merging and by simulation. docs/theory/learning-trees-and-lassos.md
// proves that learning stops on every ω-regular language.
package fdfa

import (
	"context"
	"slices"

	"github.com/barsat/barsat/automata"
	"github.com/barsat/barsat/learn/internal/words"
	"github.com/barsat/barsat/learn/mat"
	"github.com/barsat/barsat/nf"
)

// New starts a learner of lassos. It is a [mat.Algorithm], and the learner is a
// [mat.Grower]. It never asks twice about one infinite word.
func New(task mat.Task) (mat.Learner, error) {
	if err := words.CheckTask("fdfa", nf.Lasso, task); err != nil {
		return nil, err
	}
	o := &oracle{member: task.Member, known: map[string]bool{}}
	return &learner{lead: newLeading(o, len(task.Arity))}, nil
}

type learner struct {
	lead       *leading
	progress   []*progress // by head; nil until a cycle needs it
	examples   []*example
	hypothesis *buchi // nil unless it is right on every example
}

// Hypothesis implements [mat.Learner].
func (l *learner) Hypothesis(ctx context.Context) (automata.Table, error) {
	if err := l.makeConsistent(ctx); err != nil {
		return automata.Table{}, err
	}
	return l.hypothesis.table(ctx)
}

// Refine implements [mat.Learner]. The next hypothesis is right on this
// counterexample, and on all before it.
func (l *learner) Refine(ctx context.Context, counterexample mat.Term) error {
	labels := slices.Clone(counterexample.Labels)
	stem := counterexample.Stem
	if stem < 0 || stem >= len(labels) || slices.Min(labels) < 0 || slices.Max(labels) >= l.lead.labels {
		return words.BadTerm(nf.Lasso)
	}
	if err := l.makeConsistent(ctx); err != nil {
		return err
	}
	x := lasso{labels[:stem], labels[stem:]}
	e := &example{lasso: x, cycle: l.lead.cycle(x)}
	e.in = !l.hypothesis.accepts(e.cycle)
	if !l.lead.oracle.addAnswer(x, e.in) {
		return mat.ErrNoCounterexample
	}
	l.examples = append(l.examples, e)
	l.hypothesis = nil
	return l.makeConsistent(ctx)
}

// Grow implements [mat.Grower].
func (l *learner) Grow(_ context.Context, arity []int) error {
	l.lead.labels += len(arity)
	l.progress = nil
	l.hypothesis = nil
	return nil
}
