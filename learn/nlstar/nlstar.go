// Package nlstar learns the canonical residual automaton of a language, by the
// NL* algorithm of Bollig, Habermehl, Kern and Leucker. That is an NFA whose
// states are the prime residuals: those that are no union of others. It is
// never larger than the minimal DFA, and may be exponentially smaller.
package nlstar

import (
	"context"
	"slices"

	"github.com/barsat/barsat/automata"
	"github.com/barsat/barsat/learn/internal/words"
	"github.com/barsat/barsat/learn/mat"
	"github.com/barsat/barsat/nf"
)

// New starts an NL* learner of words, which is a [mat.Grower]. Its hypotheses
// are nondeterministic.
func New(t mat.Task) (mat.Learner, error) {
	teacher, err := words.NewTeacher("nlstar", t)
	if err != nil {
		return nil, err
	}
	return &learner{words.NewObservations(teacher)}, nil
}

type learner struct{ words.Observations }

func (l *learner) Hypothesis(ctx context.Context) (automata.Table, error) {
	for {
		if err := l.closeTable(ctx); err != nil {
			return automata.Table{}, err
		}
		suffix, err := l.inconsistency(ctx)
		if err != nil {
			return automata.Table{}, err
		}
		if suffix == nil {
			return l.automaton(), nil
		}
		if !l.AddSuffix(suffix) {
			return automata.Table{}, mat.ErrNoCounterexample
		}
	}
}

// Refine adds all suffixes of the counterexample: the proof that the hypothesis
// agrees with the table needs the columns to have all their suffixes.
func (l *learner) Refine(_ context.Context, counterexample mat.Term) error {
	if err := l.Check(counterexample); err != nil {
		return err
	}
	added := false
	for i := range slices.Backward(counterexample.Labels) {
		if l.AddSuffix(counterexample.Labels[i:]) {
			added = true
		}
	}
	if !added {
		return mat.ErrNoCounterexample
	}
	return nil
}

// closeTable promotes rows until every row is a union of upper rows. Of those that
// are not, a smallest is prime.
func (l *learner) closeTable(ctx context.Context) error {
	var open []*words.Row
	seen := 0
	for {
		if err := l.Fill(ctx); err != nil {
			return err
		}
		open = append(open, l.Rows[seen:]...)
		seen = len(l.Rows)
		open = slices.DeleteFunc(open, func(r *words.Row) bool { return isUnion(r, l.Upper) })
		if len(open) == 0 {
			return nil
		}
		l.Promote(slices.MinFunc(open, bySize))
	}
}

func bySize(r, s *words.Row) int { return r.Cells.Len() - s.Cells.Len() }

// isUnion reports whether r is the union of some of the rows, or of none.
func isUnion(r *words.Row, rows []*words.Row) bool {
	if r.Cells.Len() == 0 {
		return true
	}
	union := make(words.Bits, len(r.Cells))
	for _, s := range rows {
		if s.Cells.Within(r.Cells) {
			for i := range union {
				union[i] |= s.Cells[i]
			}
		}
	}
	return r.Cells.Within(union)
}

// inconsistency looks for an upper row that is within another, although its
// successor is not within the other's. It returns the suffix that shows this.
func (l *learner) inconsistency(ctx context.Context) (words.Word, error) {
	for _, r := range l.Upper {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		for _, s := range l.Upper {
			if r == s || !r.Cells.Within(s.Cells) {
				continue
			}
			for a := range l.Labels {
				if column := r.Next[a].Cells.Outside(s.Next[a].Cells); column >= 0 {
					return slices.Concat(words.Word{a}, l.Suffixes[column]), nil
				}
			}
		}
	}
	return nil, nil
}

// automaton has a state for each prime row, and leads to all that lie within a successor.
func (l *learner) automaton() automata.Table {
	var primes []*words.Row
	for _, r := range slices.SortedStableFunc(slices.Values(l.Upper), bySize) {
		if !isUnion(r, primes) {
			primes = append(primes, r)
		}
	}
	within := func(r *words.Row) (states []int) {
		for q, prime := range primes {
			if prime.Cells.Within(r.Cells) {
				states = append(states, q)
			}
		}
		return states
	}
	t := automata.Table{Kind: nf.Word, States: len(primes), Start: within(l.Rows[0])}
	if t.Start == nil { // nothing is accepted, but a table needs an initial state
		return automata.Table{Kind: nf.Word, States: 1, Start: []int{0}}
	}
	for q, r := range primes {
		if r.Cells.Has(0) {
			t.Accept = append(t.Accept, q)
		}
		for a, next := range r.Next {
			for _, to := range within(next) {
				t.Rules = append(t.Rules, automata.Rule{From: q, Label: a, To: []int{to}})
			}
		}
	}
	return t
}
