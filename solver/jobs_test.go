package solver_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/barsat/barsat/automata"
	"github.com/barsat/barsat/internal/testkit/sample"
	"github.com/barsat/barsat/nf"
	"github.com/barsat/barsat/solver"
)

// colouring returns the problem of colouring a random graph with four colours. At this density
// it is as often possible as not, and no method goes straight to the answer.
func colouring(seed int, kind nf.Kind) (*automata.Automaton, nf.Input) {
	const vertices, edges, colours = 40, 165, 4
	b := automata.Builder{Kind: kind}
	b.Start("0")
	b.Accept(fmt.Sprint(vertices))
	var text strings.Builder
	for v := range vertices {
		fmt.Fprintf(&text, "|x%d ", v)
		for c := range colours {
			name := fmt.Sprintf("n%d_%d", v, c)
			b.Rule(fmt.Sprint(v), "|"+name, fmt.Sprint(v+1))
			b.Rule(fmt.Sprint(vertices), name, fmt.Sprint("after", c))
			for other := 1; other < colours; other++ {
				b.Rule(fmt.Sprint("after", (c+other)%colours), name, fmt.Sprint(vertices))
			}
		}
	}
	r := sample.Rand(seed)
	for range edges {
		v := r.IntN(vertices)
		fmt.Fprintf(&text, "x%d x%d ", v, (v+1+r.IntN(vertices-1))%vertices)
	}
	if kind == nf.Lasso {
		b.Rule(fmt.Sprint(vertices), "idle", fmt.Sprint(vertices))
		text.WriteString("(idle)^w")
	}
	return sample.Must(b.Automaton()), sample.Must(nf.Parse(kind, text.String()))
}

func TestAnyNumberOfJobsGivesOneResult(t *testing.T) {
	statuses := map[solver.Status]int{}
	for seed := range 6 {
		h, x := colouring(seed, []nf.Kind{nf.Word, nf.Lasso}[seed%2])
		var results [2]solver.Result
		for i, jobs := range []int{1, 3} {
			r, err := solver.Solve(t.Context(), h, x, solver.Options{Jobs: jobs})
			require.NoError(t, err)
			r.Stats = solver.Stats{}
			results[i] = r
		}
		require.Equal(t, results[0], results[1], "seed %d", seed)
		statuses[results[0].Status]++
	}
	assert.Len(t, statuses, 2)
}
