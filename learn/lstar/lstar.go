// Package lstar learns a minimal DFA by Angluin's L*, with Rivest and
// Schapire's analysis of counterexamples: each adds one column to the table, so
// the upper rows stay different and the table is always consistent.
package lstar

import (
	"context"

	"github.com/barsat/barsat/automata"
	"github.com/barsat/barsat/learn/internal/words"
	"github.com/barsat/barsat/learn/mat"
)

// New starts an L* learner of words, which is a [mat.Grower]. Its hypotheses
// are complete and deterministic.
func New(t mat.Task) (mat.Learner, error) {
	teacher, err := words.NewTeacher("lstar", t)
	if err != nil {
		return nil, err
	}
	return &learner{Observations: words.NewObservations(teacher)}, nil
}

// The states of a learner's hypothesis are its upper rows.
type learner struct {
	words.Observations
	state map[*words.Row]int // for each row, the upper one that equals it
}

func (l *learner) Hypothesis(ctx context.Context) (automata.Table, error) {
	if err := l.closeTable(ctx); err != nil {
		return automata.Table{}, err
	}
	return words.Table(len(l.Upper), l.Labels, l.accepting, l.next), nil
}

// Predict returns the answer of the next hypothesis, without building it.
func (l *learner) Predict(ctx context.Context, t mat.Term) (bool, error) {
	if err := l.closeTable(ctx); err != nil {
		return false, err
	}
	return l.accepting(words.Run(t.Labels, l.next)[len(t.Labels)]), nil
}

func (l *learner) accepting(q int) bool { return l.Upper[q].Cells.Has(0) }
func (l *learner) next(q, a int) int    { return l.state[l.Upper[q].Next[a]] }

// closeTable promotes rows until every lower row equals an upper one.
func (l *learner) closeTable(ctx context.Context) error {
	if len(l.state) == len(l.Rows) {
		return nil
	}
	if err := l.Fill(ctx); err != nil {
		return err
	}
	upper := make(map[string]int, len(l.Upper))
	for q, r := range l.Upper {
		upper[r.Cells.Key()] = q
	}
	l.state = make(map[*words.Row]int, len(l.Rows))
	for len(l.state) < len(l.Rows) {
		for _, r := range l.Rows[len(l.state):] {
			key := r.Cells.Key()
			if _, known := upper[key]; !known {
				upper[key] = len(l.Upper)
				l.Promote(r)
			}
			l.state[r] = upper[key]
		}
		if err := l.Fill(ctx); err != nil {
			return err
		}
	}
	return nil
}

func (l *learner) Refine(ctx context.Context, counterexample mat.Term) error {
	if err := l.Check(counterexample); err != nil {
		return err
	}
	if err := l.closeTable(ctx); err != nil {
		return err
	}
	w := counterexample.Labels
	run := words.Run(w, l.next)
	wrong := l.accepting(run[len(w)])
	i, err := words.Breakpoint(len(w), func(i int) (bool, error) {
		answer, err := l.AskOne(ctx, l.Upper[run[i]].Word, w[i:])
		return answer != wrong, err
	})
	if err != nil {
		return err
	}
	if len(w) == 0 || !l.AddSuffix(w[i+1:]) {
		return mat.ErrNoCounterexample
	}
	l.state = nil
	return nil
}
