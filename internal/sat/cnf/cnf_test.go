package cnf

import (
	"context"
	"math/bits"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/barsat/barsat/nf"
)

func TestExactlyOneHasOneModelForEachLiteral(t *testing.T) {
	for n := range Pairwise + 3 {
		var f Clauses
		b := NewBuilder(t.Context(), &f, 0)
		lits := make([]Lit, n)
		for i := range lits {
			lits[i] = b.Fresh()
		}
		b.ExactlyOne(lits...)
		variables, _ := b.Size()
		models := 0
		for values := range uint(1) << variables {
			m := make(Model, variables+1)
			for v := range variables {
				m[v+1] = values>>v&1 == 1
			}
			if m.Check(t.Context(), &f) == nil {
				require.Equal(t, 1, bits.OnesCount(values&(1<<n-1)))
				models++
			}
		}
		assert.Equal(t, n, models)
	}
}

func TestConstantsNeverReachTheSink(t *testing.T) {
	var f Clauses
	b := NewBuilder(t.Context(), &f, 0)
	p := b.Reserve(2)
	b.Clause(p, True)
	b.Clause(False, -p)
	b.Implies(p, True, b.And(True, p+1), b.And(False, p))
	b.Clause(False)
	var text strings.Builder
	require.NoError(t, WriteDIMACS(t.Context(), &text, &f))
	assert.Equal(t, "p cnf 2 3\n-1 0\n-1 2 0\n0\n", text.String())
}

func TestABuilderStops(t *testing.T) {
	b := NewBuilder(t.Context(), Discard, 2)
	b.Clause(1)
	b.Clause(2)
	require.NoError(t, b.Err())
	b.Clause(3)
	var limit *nf.LimitError
	require.ErrorAs(t, b.Err(), &limit)
	assert.Equal(t, nf.Clauses, limit.Resource)

	b = NewBuilder(t.Context(), Discard, 0)
	b.Reserve(int(True))
	require.ErrorAs(t, b.Err(), &limit)

	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	b = NewBuilder(ctx, Discard, 0)
	b.Clause(1)
	assert.ErrorIs(t, b.Err(), context.Canceled)
}
