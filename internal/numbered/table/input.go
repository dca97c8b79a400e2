package table

import (
	"slices"

	"github.com/barsat/barsat/internal/numbered/graph"
	"github.com/barsat/barsat/nf"
)

// SomeInput returns an input that t accepts literally, or nil if there is none:
// a shortest word, a lowest tree, or a lasso with a shortest way to a final state
// on a cycle. A tree can be exponential in the states; past [nf.MaxPlaces] the
// error is an [*nf.LimitError].
func (t Table) SomeInput(labels []nf.Label) (*nf.Input, error) {
	exits := t.withRoot().Exits()
	if exits[t.States] == Unproductive {
		return nil, nil
	}
	var read []nf.Label
	var goal int
	stack := []int{t.Start[exits[t.States]-len(t.Rules)]}
	for len(stack) > 0 && len(read) <= nf.MaxPlaces {
		q := stack[len(stack)-1]
		stack = stack[:len(stack)-1]
		if exits[q] == Goal {
			goal = q
			continue
		}
		r := t.Rules[exits[q]]
		read = append(read, labels[r.Label])
		for _, child := range slices.Backward(r.To) {
			stack = append(stack, child)
		}
	}
	stem := len(read)
	if t.Kind == nf.Lasso && len(stack) == 0 {
		for _, label := range t.cycle(goal) {
			read = append(read, labels[label])
		}
	}
	x, err := nf.New(t.Kind, read, stem)
	if err != nil {
		return nil, err
	}
	return &x, nil
}

// withRoot returns t with one more state, and after t's rules one from there to
// each initial state. The exit of that state picks the best of them.
func (t Table) withRoot() Table {
	t.Rules = slices.Clip(t.Rules)
	for i := range t.Start {
		t.Rules = append(t.Rules, Rule{From: t.States, To: t.Start[i : i+1]})
	}
	t.States++
	return t
}

// cycle returns the labels of a shortest cycle through a state that lies on one.
func (t Table) cycle(q int) []int {
	next, from := t.Successors(), t.rulesFrom()
	var labels []int
	for _, to := range graph.Path(next, next[q], q) {
		rule := from.of(q)[slices.Index(next[q], to)]
		labels = append(labels, t.Rules[rule].Label)
		q = to
	}
	return labels
}
