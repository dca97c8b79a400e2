package ra_test

import (
	"context"
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/barsat/barsat/automata/ra"
	"github.com/barsat/barsat/internal/testkit/machines"
	"github.com/barsat/barsat/internal/testkit/sample"
)

// doubled returns a with a twin of each location, whose registers are in reverse order.
// Each transition leads to either at random.
func doubled(rng *rand.Rand, a *ra.Automaton) *ra.Automaton {
	d, twins := a.Definition().Clone(), a.Definition().Clone()
	n := len(d.Locations)
	for _, q := range twins.Locations {
		d.Locations = append(d.Locations, ra.Location{Name: q.Name + "'", Registers: q.Registers})
	}
	for _, l := range twins.Lines {
		reverse := func(t *ra.Term) {
			if t.Origin == ra.Register {
				t.Index = len(d.Locations[l.From].Registers) - 1 - t.Index
			}
		}
		for i := range l.Guard {
			reverse(&l.Guard[i].Left)
			reverse(&l.Guard[i].Right)
		}
		for _, terms := range [][]ra.Term{l.Output.Terms, l.To.Terms} {
			for i := range terms {
				reverse(&terms[i])
			}
		}
		l.From += n
		d.Lines = append(d.Lines, l)
	}
	for i, l := range d.Lines {
		if l.To.Location != ra.Nowhere && rng.IntN(2) == 0 {
			d.Lines[i].To.Location += n
			slices.Reverse(l.To.Terms)
		}
	}
	return sample.Must(ra.New(d))
}

func requireMinimized(t *testing.T, a *ra.Automaton) (locations int) {
	t.Helper()
	small, err := a.Minimize(t.Context(), 0)
	require.NoError(t, err)
	require.Nil(t, sample.Must(ra.Equiv(t.Context(), a, small, ra.EquivOptions{MustSpeak: true})), "%v\n%v", a, small)
	return len(small.Definition().Locations)
}

func TestMinimizeKeepsWhatAMachineSays(t *testing.T) {
	undone := 0
	const seeds = 200
	for seed := range seeds {
		rng := sample.Rand(seed)
		a := machines.Random(rng, anyShape(ra.Machine, seed))
		if requireMinimized(t, doubled(rng, a)) <= requireMinimized(t, a) {
			undone++
		}
	}
	assert.Greater(t, undone, seeds*9/10, "it must nearly always merge the twins")
}

func TestMinimizeMergesTwinsWithOtherOrders(t *testing.T) {
	for _, family := range machines.Families() {
		a := family.Of(2)
		assert.Equal(t, len(a.Definition().Locations), requireMinimized(t, doubled(sample.Rand(1), a)), family.Name)
	}
}

func TestMinimizeOfAMealyMachineIsMinimal(t *testing.T) {
	for seed := range 100 {
		rng := sample.Rand(seed)
		const states = 7
		var lines strings.Builder
		for i := range 2 * states {
			fmt.Fprintf(&lines, "q%d in%d / out%d -> q%d\n", i/2, i%2, rng.IntN(5)/4, rng.IntN(states))
		}
		small := sample.Must(machines.MustParse("initial: q0\n"+lines.String()).Minimize(t.Context(), 0))
		require.Nil(t, machines.Difference(machines.MustParse("initial: q0\n"+lines.String()), small, true))
		from := func(q int) *ra.Automaton {
			d := small.Definition()
			d.Initial = []ra.Target{{Location: q}}
			return sample.Must(ra.New(d))
		}
		for p := range small.Definition().Locations {
			for q := range p {
				require.NotNil(t, machines.Difference(from(p), from(q), true), "%d and %d in\n%v", p, q, small)
			}
		}
	}
}

func ExampleAutomaton_Minimize() {
	a, _ := ra.Parse("initial: p\np tick / ok -> q\nq tick / ok -> p")
	small, _ := a.Minimize(context.Background(), 0)
	fmt.Print(small)
	// Output:
	// kind: machine
	// initial: p
	//
	// p  tick / ok -> p
}
