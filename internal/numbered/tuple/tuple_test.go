package tuple_test

import (
	"fmt"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/barsat/barsat/internal/limits/quota"
	"github.com/barsat/barsat/internal/numbered/tuple"
	"github.com/barsat/barsat/internal/testkit/sample"
)

func TestTableAgreesWithAMap(t *testing.T) {
	r, table := sample.Rand(1), tuple.NewTable(quota.New(t.Context(), 0))
	for _, size := range []int{3000, 5, 300} {
		table.Reset()
		numbers := map[string]int32{}
		for range size {
			s := make([]int32, r.IntN(5))
			for i := range s {
				s[i] = r.Int32N(6) - 1
			}
			want, known := numbers[fmt.Sprint(s)]
			if !known {
				want = int32(len(numbers))
				numbers[fmt.Sprint(s)] = want
			}
			id, added := table.Add(s)
			require.Equal(t, want, id)
			require.Equal(t, !known, added)
			require.Equal(t, fmt.Sprint(s), fmt.Sprint(table.At(id)))
		}
	}
}

func BenchmarkAdd(b *testing.B) {
	for _, distinct := range []int32{100, 500_000} {
		b.Run(fmt.Sprint(distinct), func(b *testing.B) {
			for b.Loop() {
				table := tuple.NewTable(quota.New(b.Context(), 0))
				for i := range int32(1_000_000) {
					table.Add([]int32{1, i % distinct, 2})
				}
			}
		})
	}
}
