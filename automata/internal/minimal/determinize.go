// Package minimal builds the minimal deterministic automaton of a literal
// language of words or trees.
//
// Both kinds are read in the direction in which they can be deterministic: a step
// leads from the state before a letter, or from the states of a node's children,
// to one target.
package minimal

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/barsat/barsat/internal/closure"
	"github.com/barsat/barsat/internal/quota"
	"github.com/barsat/barsat/internal/tuple"
	"github.com/barsat/barsat/nf"
)

// stepBytes is about what a step takes later, for each of its sources, when it is minimised.
const stepBytes = 96

// An Automaton is deterministic, and all its states are useful. For words, state
// 0 is the initial one.
type Automaton struct {
	Final   []bool       // for each state
	steps   *tuple.Table // a label, and the sources
	targets []int32      // for each step
}

// Steps returns the number of steps.
func (d *Automaton) Steps() int { return len(d.targets) }

// Step returns a step.
func (d *Automaton) Step(i int) (label int32, sources []int32, target int32) {
	step := d.steps.At(int32(i))
	return step[0], step[1:], d.targets[i]
}

// Progress says how large an unfinished automaton has become.
func (d *Automaton) Progress() string {
	return fmt.Sprintf("the deterministic automaton had %d states and %d transitions so far", len(d.Final), d.Steps())
}

// A determinizer is the subset construction.
type determinizer struct {
	Automaton
	m       *closure.Machine
	meter   *quota.Meter
	final   []bool // for each state of m
	subsets *tuple.Table
	within  [][]int32 // in trees, for each state of m, the subsets that have it
	buf     []int32
}

// A use is a rule of m, with a number that it is grouped by.
type use struct{ group, rule int32 }

// Determinize returns a deterministic automaton for m. It is unfinished if the meter fails.
func Determinize(m *closure.Machine, meter *quota.Meter) *Automaton {
	d := &determinizer{Automaton: Automaton{steps: tuple.NewTable(meter)}, m: m, meter: meter, subsets: tuple.NewTable(meter)}
	if m.Kind == nf.Word {
		d.readWords()
	} else {
		d.readTrees()
	}
	d.subsets.Reset()
	done := d.Automaton
	return &done
}

func (d *determinizer) readWords() {
	if d.final = d.m.Accept; len(d.m.Start) > 0 {
		d.subset(slices.Clone(d.m.Start))
	}
	var uses []use
	for s := int32(0); int(s) < len(d.Final) && d.meter.OK(); s++ {
		uses = uses[:0]
		for _, q := range d.subsets.At(s) {
			for rule, end := d.m.From(q); rule < end; rule++ {
				uses = append(uses, use{d.m.Rules[rule].Label, rule})
			}
		}
		d.eachGroup(uses, func(label int32, uses []use) { d.step([]int32{label, s}, uses) })
	}
}

func (d *determinizer) readTrees() {
	d.final, d.within = make([]bool, d.m.States()), make([][]int32, d.m.States())
	for _, q := range d.m.Start {
		d.final[q] = true
	}
	var uses []use
	for rule, r := range d.m.Rules {
		if len(d.m.To(int32(rule))) == 0 {
			uses = append(uses, use{r.Label, int32(rule)})
		}
	}
	d.eachGroup(uses, func(label int32, uses []use) { d.step([]int32{label}, uses) })
	for s := int32(0); int(s) < len(d.Final) && d.meter.OK(); s++ {
		uses = uses[:0]
		for _, q := range d.subsets.At(s) {
			d.within[q] = append(d.within[q], s)
			d.meter.Alloc(4)
			for _, rule := range d.m.Into(q) {
				uses = append(uses, use{d.m.Rules[rule].Label, rule})
			}
		}
		d.eachGroup(uses, func(label int32, uses []use) { d.combine(label, uses, s) })
	}
}

// combine adds the steps by some rules of one label whose newest source is this
// one. It chooses the sources from left to right, depth first.
func (d *determinizer) combine(label int32, uses []use, newest int32) {
	type choice struct {
		place  int   // in the step, which starts with the label
		value  int32 // what goes there
		newest bool  // whether that subset has been chosen by now
		uses   []use // the rules that fit all choices so far
	}
	step, members := make([]int32, 1+len(d.m.To(uses[0].rule))), d.subsets.At(newest)
	isMember := func(q int32) bool { _, ok := slices.BinarySearch(members, q); return ok }
	bytes := func(c choice) int { return 48 + 8*len(c.uses) }
	todo := []choice{{0, label, false, uses}}
	for d.meter.Alloc(bytes(todo[0])); len(todo) > 0 && d.meter.OK(); {
		c := todo[len(todo)-1]
		todo, step[c.place] = todo[:len(todo)-1], c.value
		if d.meter.Alloc(-bytes(c)); c.place == len(step)-1 {
			d.step(step, c.uses)
			continue
		}
		var next []use
		for _, u := range c.uses {
			switch to := d.m.To(u.rule)[c.place:]; {
			case c.newest || slices.ContainsFunc(to[1:], isMember):
				for _, s := range d.within[to[0]] {
					next = append(next, use{s, u.rule})
				}
			case isMember(to[0]):
				next = append(next, use{newest, u.rule})
			}
			if !d.meter.Fits(8 * len(next)) {
				return
			}
		}
		d.eachGroup(next, func(s int32, uses []use) {
			todo = append(todo, choice{c.place + 1, s, c.newest || s == newest, uses})
			d.meter.Alloc(bytes(todo[len(todo)-1]))
		})
	}
}

func (d *determinizer) eachGroup(uses []use, f func(group int32, uses []use)) {
	d.meter.Work(8 * len(uses))
	slices.SortFunc(uses, func(u, v use) int { return int(cmp.Or(u.group-v.group, u.rule-v.rule)) })
	uses = slices.Compact(uses)
	for lo, hi := 0, 0; lo < len(uses) && d.meter.OK(); lo = hi {
		for hi < len(uses) && uses[hi].group == uses[lo].group {
			hi++
		}
		f(uses[lo].group, uses[lo:hi])
	}
}

// step adds a step to the set of what some rules lead to.
func (d *determinizer) step(step []int32, uses []use) {
	d.buf = d.buf[:0]
	for _, u := range uses {
		if d.m.Kind == nf.Word {
			d.buf = append(d.buf, d.m.Next(u.rule))
		} else {
			d.buf = append(d.buf, d.m.Rules[u.rule].From)
		}
	}
	d.steps.Add(step)
	d.targets = append(d.targets, d.subset(d.buf))
	d.meter.Alloc(stepBytes * (len(step) - 1))
}

func (d *determinizer) subset(states []int32) int32 {
	states = tuple.Set(states)
	s, added := d.subsets.Add(states)
	if added {
		d.Final = append(d.Final, slices.ContainsFunc(states, func(q int32) bool { return d.final[q] }))
		d.meter.States(len(d.Final))
	}
	return s
}
