package minimal

import (
	"github.com/barsat/barsat/internal/limits/quota"
	"github.com/barsat/barsat/internal/numbered/tuple"
)

// A Transition leads from one state to another.
type Transition struct{ From, Label, To int32 }

// Classes numbers the states of a partial DFA, alike if the same words lead on from them.
// Of transitions with one source and label, the first counts. The result means nothing if
// the meter fails.
func Classes(meter *quota.Meter, states int, transitions []Transition) []int32 {
	d := &deterministic{accepting: make([]bool, states), steps: tuple.NewTable(meter)}
	defer d.steps.Reset()
	for _, t := range transitions {
		if _, added := d.steps.Add([]int32{t.Label, t.From}); added {
			d.targets = append(d.targets, t.To)
		}
	}
	return d.refine(meter).setOf
}
