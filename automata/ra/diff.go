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
	// Differences has a shortest one of each kind, the shortest first.
	Differences []*Difference
	// Uncompared is a place where one machine says nothing or, failing that, where both
	// do. If it is nil and there are no differences, they were compared on every trace.
	Uncompared *Difference
}

// Diff is [Equiv] for every kind of difference. A trace ends at its first
// difference, so a kind that occurs only after another is listed once that other is
// known. At a limit, the result has the kinds that were found until then.
func Diff(ctx context.Context, first, second *Automaton, o DiffOptions) (DiffResult, error) {
	if err := checkComparable(ctx, first, second); err != nil {
		return DiffResult{}, err
	}
	v := newVocabulary()
	a, b := v.add(first), v.add(second)
	v.joinOutputs(len(o.Known) > 0, a, b)
	d := &differ{comparison: newComparison(quota.New(ctx, o.MaxStates), a, b), known: map[DifferenceKind]bool{}, found: map[DifferenceKind]bool{}}
	for _, kind := range o.Known {
		d.known[kind] = true
	}
	d.take = d.takeAny
	d.start()
	limit := d.run(d.step)
	r, err := d.result(d.differences, d.known)
	return r, cmp.Or(err, limit)
}

// joinOutputs tells the vocabulary that a trace goes on where two outputs show equal
// values, and so compares them. Outputs that are known to differ share what they make up.
func (v *vocabulary) joinOutputs(shareMadeUp bool, machines ...*symbolic) {
	madeUp := v.places.Add(1)
	for _, m := range machines {
		for i := range m.def.Lines {
			l := &m.def.Lines[i]
			for position, t := range l.Output.Terms {
				v.places.Join(m.place(l, t), v.outputPlace(l.Output.signature(), position))
				if shareMadeUp && t.Origin == MadeUp {
					v.places.Join(m.place(l, t), madeUp)
				}
			}
		}
	}
}

// A differ is a comparison that notes a difference and searches on.
type differ struct {
	*comparison
	known, found map[DifferenceKind]bool
	differences  []edge // the last step of each
	possible     int    // how many kinds there can be at most; 0 until one is found
}

// takeAny is [comparison.takeUntilDifferent] for a differ.
func (d *differ) takeAny(k, l *Line, f, g *frame) {
	if k == nil || l == nil {
		d.noteSilence(k, l)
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
	if d.possible == 0 {
		d.possible = d.countPossibleKinds()
	}
	d.stopped = len(d.found) == d.possible
}

// maxLinePairs keeps countPossibleKinds to some tens of milliseconds.
const maxLinePairs = 500_000

// countPossibleKinds counts the kinds that there would be if any line could match and any
// values could differ, or returns -1 if that takes too long. Once so many are found the
// search may stop, which spares it the k! orders in which a queue and a stack hold k values.
func (d *differ) countPossibleKinds() int {
	start := [2]int{d.first.def.Initial[0].Location, d.second.def.Initial[0].Location}
	kinds, seen, pairs := map[DifferenceKind]bool{}, map[[2]int]bool{start: true}, 0
	for queue := [][2]int{start}; len(queue) > 0; queue = queue[1:] {
		for _, i := range d.first.linesFrom(queue[0][0]) {
			k := &d.first.def.Lines[i]
			others := d.second.lines(queue[0][1], d.first.inputs[k.Input])
			pairs += 1 + len(others)
			if pairs > maxLinePairs {
				return -1
			}
			for _, j := range others {
				l := &d.second.def.Lines[j]
				kind, alike := d.kindOf(k, l), k.Output.signature() == l.Output.signature()
				if !d.known[kind] && (!alike || len(k.Output.Terms) > 0) {
					kinds[kind] = true
				}
				if next := [2]int{k.To.Location, l.To.Location}; (alike || d.known[kind]) && !seen[next] {
					seen[next] = true
					queue = append(queue, next)
				}
			}
		}
	}
	return len(kinds)
}
