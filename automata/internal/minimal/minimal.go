// Package minimal builds the minimal deterministic automaton of a literal
// language of words or trees.
//
// Both kinds are read in the direction in which they can be deterministic: a step
// leads from the state before a letter, or from the states of a node's children,
// to one target.
package minimal

import (
	"fmt"

	"github.com/barsat/barsat/internal/limits/quota"
	"github.com/barsat/barsat/internal/numbered/closure"
	"github.com/barsat/barsat/internal/numbered/table"
	"github.com/barsat/barsat/internal/numbered/tuple"
	"github.com/barsat/barsat/nf"
)

// Table returns the minimal automaton of m, over its labels. If m accepts nothing,
// that has no states.
func Table(m *closure.Machine, meter *quota.Meter) (table.Table, error) {
	d := determinize(m, meter)
	progress := fmt.Sprintf("the deterministic automaton had %d states and %d transitions so far", len(d.accepting), len(d.targets))
	d = d.minimize(meter)
	if !meter.OK() {
		return table.Table{}, quota.Explain(meter.Err(), progress)
	}
	if m.Kind == nf.Word {
		return d.wordTable(), nil
	}
	return d.treeTable(), nil
}

// A deterministic automaton has only useful states. For words, state 0 is the
// initial one.
type deterministic struct {
	accepting []bool       // for each state
	steps     *tuple.Table // a label, and the sources
	targets   []int32      // for each step
}

func (d *deterministic) stepAt(i int) (label int32, sources []int32) {
	step := d.steps.At(int32(i))
	return step[0], step[1:]
}

func (d *deterministic) wordTable() table.Table {
	t := table.Table{Kind: nf.Word, States: len(d.accepting), Accept: table.Marked(d.accepting)}
	if t.States > 0 {
		t.Start = []int{0}
	}
	for i, target := range d.targets {
		label, sources := d.stepAt(i)
		t.Rules = append(t.Rules, table.Rule{From: int(sources[0]), Label: int(label), To: []int{int(target)}})
	}
	return t
}

func (d *deterministic) treeTable() table.Table {
	t := table.Table{Kind: nf.Tree, States: len(d.accepting), Start: table.Marked(d.accepting)}
	for i, target := range d.targets {
		label, sources := d.stepAt(i)
		t.Rules = append(t.Rules, table.Rule{From: int(target), Label: int(label), To: table.Ints(sources)})
	}
	return t
}
