package cube_test

import (
	"fmt"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/barsat/barsat/automata/format/internal/cube"
	"github.com/barsat/barsat/internal/testkit/sample"
)

func TestClassesAgreeWithTruthTables(t *testing.T) {
	const propositions = 5
	for seed := range 500 {
		r := sample.Rand(seed)
		covers := make([]cube.Cover, 1+r.IntN(4))
		within := map[cube.Cube][]int32{} // the covers that have each valuation
		for i := range covers {
			for range r.IntN(4) {
				var c cube.Cube
				for range propositions {
					c += cube.Cube("01--"[r.IntN(4)])
				}
				covers[i] = append(covers[i], c)
				for v := range c.Valuations() {
					within[cube.Cube(v)] = slices.Compact(append(within[cube.Cube(v)], int32(i)))
				}
			}
		}
		want := map[string]cube.Cube{}
		for v, in := range within {
			if least, ok := want[fmt.Sprint(in)]; !ok || v < least {
				want[fmt.Sprint(in)] = v
			}
		}
		got := map[string]cube.Cube{}
		classes := sample.Must(cube.Classes(propositions, covers, func(int) error { return nil }))
		for _, c := range classes {
			got[fmt.Sprint(c.Covers)] = c.Least
		}
		require.Len(t, classes, len(want))
		require.Equal(t, want, got, covers)
	}
}
