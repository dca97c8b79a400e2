package automorphism

import (
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/barsat/barsat/internal/limits/quota"
)

func TestEachMappingOfEachGraphOfFiveVerticesIsAnAutomorphism(t *testing.T) {
	const n = 5
	var pairs [][2]int32
	for u := range int32(n) {
		for v := range u {
			pairs = append(pairs, [2]int32{v, u})
		}
	}
	for chosen := range 1 << len(pairs) {
		var edges [][2]int32
		for i, e := range pairs {
			if chosen>>i&1 == 1 {
				edges = append(edges, e)
			}
		}
		colours := []int32{0, 0, 0, 0, int32(len(edges) % 2)}
		g := New(quota.New(t.Context(), 0), colours, edges)
		for _, p := range pairs {
			image := g.Mapping(p[0], p[1])
			// On so few vertices, refinement tells apart all that differ.
			require.Equal(t, g.Class(p[0]) == g.Class(p[1]), image != nil, "%v in %v", p, edges)
			if image == nil {
				continue
			}
			require.Equal(t, p[1], image[p[0]])
			require.Equal(t, []int32{0, 1, 2, 3, 4}, slices.Sorted(slices.Values(image)))
			require.Equal(t, colours[n-1], colours[image[n-1]])
			for _, e := range edges {
				u, v := image[e[0]], image[e[1]]
				require.Contains(t, edges, [2]int32{min(u, v), max(u, v)})
			}
		}
	}
}

func TestRefinementAloneIsNotBelieved(t *testing.T) {
	// A hexagon and two triangles: each vertex has two neighbours.
	edges := [][2]int32{{0, 1}, {1, 2}, {2, 3}, {3, 4}, {4, 5}, {5, 0}, {6, 7}, {7, 8}, {8, 6}, {9, 10}, {10, 11}, {11, 9}}
	g := New(quota.New(t.Context(), 0), make([]int32, 12), edges)
	assert.Equal(t, g.Class(0), g.Class(6))
	assert.Nil(t, g.Mapping(0, 6))
	assert.Equal(t, []int32{0, 1, 2, 3, 4, 5, 7, 6, 8, 9, 10, 11}, g.Mapping(6, 7))
}
