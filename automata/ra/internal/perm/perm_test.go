package perm

import (
	"fmt"
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/barsat/barsat/internal/limits/quota"
)

func TestMembershipAgreesWithListingTheGroup(t *testing.T) {
	const n = 6
	rng := rand.New(rand.NewPCG(1, 1))
	random := func(swaps int) Perm {
		p := Perm{0, 1, 2, 3, 4, 5}
		for range swaps {
			i, j := rng.IntN(n), rng.IntN(n)
			p[i], p[j] = p[j], p[i]
		}
		return p
	}
	for range 100 {
		g := NewGroup(quota.New(t.Context(), 0), n)
		generators := []Perm{random(1), random(2), random(3)}[:1+rng.IntN(3)]
		for _, p := range generators {
			g.Add(p)
		}
		listed := map[string]bool{}
		for todo := []Perm{random(0)}; len(todo) > 0; todo = todo[1:] {
			if key := fmt.Sprint(todo[0]); !listed[key] {
				listed[key] = true
				require.True(t, g.Has(todo[0]))
				for _, p := range generators {
					todo = append(todo, todo[0].then(p))
				}
			}
		}
		for range 50 {
			p := random(rng.IntN(8))
			require.Equal(t, listed[fmt.Sprint(p)], g.Has(p), "%v from %v", p, generators)
		}
	}
}
