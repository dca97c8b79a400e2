// Package words holds what the learners of finite words share: asking, the
// analysis of counterexamples, observation tables and deterministic hypotheses.
package words

import (
	"context"
	"encoding/binary"
	"errors"
	"fmt"
	"slices"

	"github.com/barsat/barsat/automata"
	"github.com/barsat/barsat/learn/mat"
	"github.com/barsat/barsat/nf"
)

// A Word is a sequence of labels. Words are shared, and never changed.
type Word = []int

// A Teacher answers membership queries about words over Labels labels.
type Teacher struct {
	Labels int
	member func(context.Context, []mat.Term) ([]bool, error)
}

// NewTeacher returns the teacher of a task, which the named algorithm can learn
// only if it is about words.
func NewTeacher(algorithm string, t mat.Task) (Teacher, error) {
	return Teacher{len(t.Arity), t.Member}, CheckTask(algorithm, nf.Word, t)
}

// CheckTask fails unless the named algorithm, which learns one kind, can take a task.
func CheckTask(algorithm string, k nf.Kind, t mat.Task) error {
	switch {
	case t.Kind != k:
		return &nf.OptionError{Option: "Algorithm", Cause: fmt.Sprintf("%s learns languages of %vs, not of %vs", algorithm, k, t.Kind)}
	case t.Member == nil:
		return errors.New("the task's Member is nil")
	case slices.ContainsFunc(t.Arity, func(n int) bool { return n < 0 }):
		return errors.New("the task has a negative arity")
	}
	return nil
}

// Check fails if a counterexample has a label that the task lacks.
func (t Teacher) Check(counterexample mat.Term) error {
	if slices.ContainsFunc(counterexample.Labels, func(a int) bool { return a < 0 || a >= t.Labels }) {
		return BadTerm(nf.Word)
	}
	return nil
}

// BadTerm is the error for a counterexample that is no term of the task.
func BadTerm(k nf.Kind) error {
	return fmt.Errorf("%w: the counterexample is not a %v over the task's labels", mat.ErrBadTerm, k)
}

// Ask asks about words in one batch.
func (t Teacher) Ask(ctx context.Context, batch []Word) ([]bool, error) {
	if err := ctx.Err(); err != nil || len(batch) == 0 {
		return nil, err
	}
	terms := make([]mat.Term, len(batch))
	for i, w := range batch {
		terms[i].Labels = w
	}
	return t.member(ctx, terms)
}

// AskOne asks about the word that has these parts.
func (t Teacher) AskOne(ctx context.Context, parts ...Word) (bool, error) {
	answers, err := t.Ask(ctx, []Word{slices.Concat(parts...)})
	return err == nil && answers[0], err
}

// Append returns a new word: w and then a label.
func Append(w Word, label int) Word { return append(slices.Clip(w), label) }

// Key returns a text that stands for a number and a word.
func Key(n int, w Word) string {
	const usualLength = 32 // so much fits on the stack
	key := binary.AppendUvarint(make([]byte, 0, usualLength), uint64(n))
	for _, label := range w {
		key = binary.AppendUvarint(key, uint64(label))
	}
	return string(key)
}

// Breakpoint is Rivest and Schapire's binary search. Given that holds(0) is
// true and holds(n) is false, it returns an i for which holds(i) is true and
// holds(i+1) is false.
func Breakpoint(n int, holds func(i int) (bool, error)) (int, error) {
	low, high := 0, n
	for high-low > 1 {
		middle := (low + high) / 2
		ok, err := holds(middle)
		if err != nil {
			return 0, err
		}
		if ok {
			low = middle
		} else {
			high = middle
		}
	}
	return low, nil
}

// Table returns the complete deterministic automaton that starts in state 0.
func Table(states, labels int, accepting func(q int) bool, next func(q, label int) int) automata.Table {
	t := automata.Table{Kind: nf.Word, States: states, Start: []int{0}, Rules: make([]automata.Rule, 0, states*labels)}
	targets := make([]int, states*labels)
	for q := range states {
		if accepting(q) {
			t.Accept = append(t.Accept, q)
		}
		for a := range labels {
			i := len(t.Rules)
			targets[i] = next(q, a)
			t.Rules = append(t.Rules, automata.Rule{From: q, Label: a, To: targets[i : i+1 : i+1]})
		}
	}
	return t
}

// Run returns the states that a deterministic automaton visits on w, from state 0.
func Run(w Word, next func(q, label int) int) []int {
	run := make([]int, len(w)+1)
	for i, a := range w {
		run[i+1] = next(run[i], a)
	}
	return run
}
