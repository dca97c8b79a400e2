package automata

import (
	"context"

	"github.com/barsat/barsat/automata/internal/minimal"
	"github.com/barsat/barsat/internal/limits/quota"
	"github.com/barsat/barsat/internal/numbered/closure"
	"github.com/barsat/barsat/internal/numbered/table"
	"github.com/barsat/barsat/nf"
)

// Minimize returns a small automaton with the same literal language and alphabet.
//
// For words and trees it is the minimal deterministic one (for trees, bottom-up),
// without a sink. Determinising can take exponentially many states; past
// maxStates, which is 5 million if 0, the error is an [*nf.LimitError].
//
// A Büchi automaton is trimmed and, up to 16,384 states, shrunk by simulation. It
// never grows, but it need not become minimal or deterministic.
func (a *Automaton) Minimize(ctx context.Context, maxStates int) (*Automaton, error) {
	if err := a.checkNil(ctx); err != nil {
		return nil, err
	}
	meter := quota.New(ctx, maxStates)
	m, err := closure.New(table.Table(a.table), a.Labels(), closure.NewVocabulary(), meter)
	if err != nil {
		return nil, err
	}
	var t table.Table
	if a.Kind() == nf.Lasso {
		t = m.Reduce(meter).Table()
		err = meter.Err()
	} else {
		t, err = minimal.Table(m, meter)
	}
	if err != nil {
		return nil, err
	}
	return trimmed(Table(t), Names{Labels: a.Labels(), Alphabet: a.Alphabet()})
}
