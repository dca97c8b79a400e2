package ra

import (
	"cmp"
	"context"

	"github.com/barsat/barsat/automata/internal/equality"
	"github.com/barsat/barsat/internal/limits/quota"
)

// A DifferenceKind names the input of a difference, and the two outputs.
type DifferenceKind struct{ Input, First, Second string }

// String spells the kind as in "del: no or gone".
func (k DifferenceKind) String() string {
	return spell(k.Input) + ": " + spell(k.First) + " or " + spell(k.Second)
}

// Kind returns the kind of d. Where a machine says nothing, its output is named "...".
func (d *Difference) Kind() DifferenceKind {
	name := func(output *Action) string {
		if output == nil {
			return nowhereText
		}
		return output.Name
	}
	return DifferenceKind{d.Input.Name, name(d.First), name(d.Second)}
}

// DiffOptions say which differences [Diff] lists.
type DiffOptions struct {
	// Known kinds are not listed, and traces go on through them. At such a step,
	// a trace has the output of the first machine.
	Known []DifferenceKind
	// MaxStates bounds the states of the search; by default, 5 million.
	MaxStates int
}

// A DiffResult is what tells two machines apart.
type DiffResult struct {
	// Differences has a shortest difference of each kind, the shortest first.
	Differences []*Difference
	// Uncompared is a trace at whose end one machine says nothing, or else one where both say
	// nothing. If it is nil and there are no differences, they were compared on every trace.
	Uncompared *Difference
	// Partial says that more may differ: something is uncompared, or a machine is unfinished.
	Partial bool
}

// Diff is [Equiv] for every kind of difference. A trace ends at its first
// difference, so a kind that occurs only after another is listed once that other is
// known. At a limit, the result has the kinds that were found until then.
func Diff(ctx context.Context, first, second *Automaton, o DiffOptions) (DiffResult, error) {
	if err := checkComparable(ctx, first, second); err != nil {
		return DiffResult{}, err
	}
	// The exact search gives the answer. Two unordered searches run beside it, and may tell it that it can stop.
	var d *differ
	exact := func(meter *quota.Meter) (struct{}, error) {
		d = differOf(meter, first, second, o.Known)
		d.bound = d.findBound()
		d.stopIfDone()
		d.start()
		d.expandAll(d.step)
		return struct{}{}, meter.Err()
	}
	workers := []quota.Worker[struct{}]{{Run: exact, Share: exactShare, HeadStart: headStart, Essential: true}}
	for side := range 2 { // which machine's order is better forgotten depends on the machines
		workers = append(workers, quota.Worker[struct{}]{Run: func(meter *quota.Meter) (struct{}, error) {
			d.tightenBound(meter, side)
			return struct{}{}, quota.ErrGaveUp
		}})
	}
	_, limit := quota.Race(quota.New(ctx, o.MaxStates), workers...)
	if d == nil {
		return DiffResult{}, limit
	}
	r, err := d.result(d.differences, d.known)
	return r, cmp.Or(err, quota.Explain(limit, d.progress()))
}

// A differ is a comparison that notes a difference and searches on.
type differ struct {
	*comparison
	known, found map[DifferenceKind]bool
	differences  []edge     // the last step of each
	bound        *diffBound // nil if none is known
}

// differOf brings two machines into one vocabulary, and returns their differ.
func differOf(meter *quota.Meter, first, second *Automaton, knownKinds []DifferenceKind) *differ {
	v := newVocabulary()
	a, b := v.add(first), v.add(second)
	v.joinOutputs(len(knownKinds) > 0, a, b)
	known := map[DifferenceKind]bool{}
	for _, kind := range knownKinds {
		known[kind] = true
	}
	return newDiffer(meter, a, b, known)
}

func newDiffer(meter *quota.Meter, first, second *symbolic, known map[DifferenceKind]bool) *differ {
	d := &differ{comparison: newComparison(meter, first, second), known: known, found: map[DifferenceKind]bool{}}
	d.take = d.takeAny
	return d
}

// takeAny is [comparison.takeUntilDifferent] for a differ.
func (d *differ) takeAny(k, l *Line, f, g *frame) {
	if k == nil || l == nil {
		d.noteSilence(k, l)
		d.stopIfDone()
		return
	}
	kind := d.kindOf(k, l)
	switch {
	case d.known[kind]:
		d.enter(k.To, l.To, f, g)
	case k.Output.signature() != l.Output.signature():
		d.note(kind)
	default:
		var sameValues []equality.Test
		for i, t := range k.Output.Terms {
			// Two empty registers show the same, though no test finds them equal.
			if x, y := f.symbol(t), g.symbol(l.Output.Terms[i]); x != y {
				sameValues = append(sameValues, equality.Test{X: x, Y: y, Equal: true})
			}
		}
		d.store.Split(sameValues, func() { d.enter(k.To, l.To, f, g) }, func() { d.note(kind) })
	}
}

func (d *differ) kindOf(k, l *Line) DifferenceKind {
	return DifferenceKind{d.first.def.Inputs[k.Input].Name, k.Output.Name, l.Output.Name}
}

// note keeps the step that is being taken, if it is the first of its kind.
func (d *differ) note(kind DifferenceKind) {
	if d.found[kind] {
		return
	}
	d.found[kind] = true
	d.differences = append(d.differences, d.newEdge(nil))
	d.stopIfDone()
}

// stopIfDone stops a search that can find no more kinds. If it has found none, it goes on
// until it knows whether a machine ever says nothing, since that makes the yes partial.
func (d *differ) stopIfDone() {
	if d.bound != nil && len(d.found) == len(d.bound.kinds) {
		d.stopped = len(d.found) > 0 || !d.bound.silence || d.metSilence()
	}
}
