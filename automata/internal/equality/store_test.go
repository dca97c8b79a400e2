package equality_test

import (
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/barsat/barsat/automata/internal/equality"
	"github.com/barsat/barsat/internal/limits/quota"
	"github.com/barsat/barsat/internal/numbered/disjoint"
	"github.com/barsat/barsat/internal/testkit/sample"
)

// satisfiable reports whether some values pass all the tests. The first symbols are constants.
func satisfiable(tests []equality.Test, constants, symbols int) bool {
	var classes disjoint.Sets[int32]
	classes.Add(symbols)
	for _, t := range tests {
		if t.Equal {
			classes.Join(t.X, t.Y)
		}
	}
	for c := range int32(constants) {
		if classes.Find(c) != c {
			return false
		}
	}
	return !slices.ContainsFunc(tests, func(t equality.Test) bool { return !t.Equal && classes.Find(t.X) == classes.Find(t.Y) })
}

func TestAStoreKnowsJustWhatItsFactsImply(t *testing.T) {
	const constants, variables, depth = 14, 3, 4
	for seed := range 100 {
		rng := sample.Rand(seed)
		store := equality.NewStore(quota.New(t.Context(), 0), constants)
		for range variables {
			store.Add(equality.Met)
		}
		randomTest := func(equal bool) equality.Test {
			return equality.Test{X: constants + rng.Int32N(variables), Y: rng.Int32N(constants + variables), Equal: equal}
		}
		var assume func(facts []equality.Test, left int)
		assume = func(facts []equality.Test, left int) {
			for i := 0; i < 3 && left > 0; i++ {
				tests := []equality.Test{randomTest(rng.IntN(4) == 0)}
				for range rng.IntN(12) {
					if test := randomTest(false); satisfiable(append(slices.Clip(facts), test), constants, store.Len()) {
						tests = append(tests, test)
					}
				}
				all, passed := slices.Concat(facts, tests), false
				store.Split(tests, func() {
					passed = true
					assume(all, left-1)
				}, nil)
				require.Equal(t, satisfiable(all, constants, store.Len()), passed, "seed %d: %v after %v", seed, tests, facts)
			}
		}
		assume(nil, depth)
	}
}
