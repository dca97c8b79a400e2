package suite

import (
	"slices"

	"github.com/barsat/barsat/learn/machine/internal/hypothesis"
	"github.com/barsat/barsat/learn/machine/internal/tree"
)

// A walk is a test under construction. It runs the hypothesis as it grows.
type walk struct {
	*Round
	steps         []tree.Step // from the root
	config        hypothesis.Config
	sorts         []Sort       // of each value so far
	dropped       []tree.Value // the values that the hypothesis has let go, the latest last
	justDropped   []tree.Value // those that it held until its last step
	droppedBefore int          // how many of them it let go on the way to where the walk starts
}

// walkTo starts a walk with the trace of a node.
func (r *Round) walkTo(n *tree.Node) *walk {
	w := &walk{Round: r, config: r.machine.At(0), sorts: slices.Repeat([]Sort{AnySort}, r.machine.Constants())}
	for _, s := range n.Suffix(r.machine.Tree.Root) {
		w.send(s.In)
	}
	w.droppedBefore = len(w.dropped)
	return w
}

// asked reports whether the system has answered the walk.
func (w *walk) asked() bool {
	_, known := tree.Query{From: w.Asked.Root, Steps: w.steps}.Lookup()
	return known
}

func (w *walk) ended() bool { return w.config.Location == hypothesis.End }

func (w *walk) count() tree.Value { return tree.Value(len(w.sorts)) }

func (w *walk) clone() *walk {
	c := *w
	c.steps = slices.Clip(w.steps)
	c.sorts = slices.Clip(w.sorts)
	c.dropped = slices.Clip(w.dropped)
	return &c
}

// then returns a copy of the walk with one more step.
func (w *walk) then(input tree.Action) *walk {
	c := w.clone()
	c.send(input)
	return c
}

// normal returns an input in normal form. Equal values from count on stand for one
// new value, and each None for one of its own.
func (w *walk) normal(input tree.Action) tree.Action {
	next := w.count()
	values := slices.Clone(input.Values)
	for i, v := range input.Values {
		first := slices.Index(input.Values, v)
		switch {
		case v != tree.None && v < w.count():
		case v != tree.None && first < i:
			values[i] = values[first]
		default:
			values[i] = next
			next++
		}
	}
	return tree.Action{Name: input.Name, Values: values}
}

// send adds a step, unless the hypothesis has ended.
func (w *walk) send(input tree.Action) {
	if w.ended() {
		return
	}
	count := w.count()
	input = w.normal(input)
	for i, v := range input.Values {
		if v == w.count() {
			w.sorts = append(w.sorts, w.Sorts[input.Name][i])
		}
	}
	output, next := w.machine.Step(w.config, input, count)
	for i, v := range output.Values {
		if v == w.count() {
			w.sorts = append(w.sorts, w.MadeSort(tree.Step{In: input, Out: output}, i))
		}
	}
	earlier := len(w.dropped)
	for _, v := range w.config.Values {
		w.dropUnlessHeld(v, next)
	}
	w.justDropped = w.dropped[earlier:]
	for v := count; v < w.count(); v++ {
		w.dropUnlessHeld(v, next)
	}
	w.steps = append(w.steps, tree.Step{In: input, Out: output})
	w.config = next
}

func (w *walk) dropUnlessHeld(v tree.Value, c hypothesis.Config) {
	if !slices.Contains(c.Values, v) {
		w.dropped = append(w.dropped, v)
	}
}
