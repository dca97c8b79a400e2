package minimal

import (
	"cmp"
	"slices"

	"github.com/barsat/barsat/internal/limits/quota"
	"github.com/barsat/barsat/internal/numbered/closure"
	"github.com/barsat/barsat/internal/numbered/tuple"
	"github.com/barsat/barsat/nf"
)

// A determinizer is the subset construction.
type determinizer struct {
	deterministic
	m       *closure.Machine
	meter   *quota.Meter
	final   []bool // for each state of m
	subsets *tuple.Table
	within  [][]int32 // in trees, for each state of m, the subsets that have it
	buf     []int32
}

// A use is a rule of m, with a number that it is grouped by.
type use struct{ group, rule int32 }

// These are about the bytes that each thing takes.
const (
	memberBytes = 4
	useBytes    = 8
	choiceBytes = 48
	stepBytes   = 96 // for each of its sources, when it is minimised
)

// determinize returns a deterministic automaton for m. It is unfinished if the meter fails.
func determinize(m *closure.Machine, meter *quota.Meter) *deterministic {
	d := &determinizer{deterministic: deterministic{steps: tuple.NewTable(meter)}, m: m, meter: meter, subsets: tuple.NewTable(meter)}
	if m.Kind == nf.Word {
		d.readWords()
	} else {
		d.readTrees()
	}
	d.subsets.Reset()
	done := d.deterministic
	return &done
}

func (d *determinizer) readWords() {
	d.final = d.m.Accept
	if len(d.m.Start) > 0 {
		d.subset(slices.Clone(d.m.Start))
	}
	var uses []use
	for s := int32(0); int(s) < len(d.accepting) && d.meter.OK(); s++ {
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
	d.final = make([]bool, d.m.States())
	d.within = make([][]int32, d.m.States())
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
	for s := int32(0); int(s) < len(d.accepting) && d.meter.OK(); s++ {
		uses = uses[:0]
		for _, q := range d.subsets.At(s) {
			d.within[q] = append(d.within[q], s)
			d.meter.Alloc(memberBytes)
			for _, rule := range d.m.Into(q) {
				uses = append(uses, use{d.m.Rules[rule].Label, rule})
			}
		}
		d.eachGroup(uses, func(label int32, uses []use) { d.combine(label, uses, s) })
	}
}

// A choice is a subset at one place of a step that is being put together.
type choice struct {
	place     int   // in the step, which starts with the label
	value     int32 // what goes there
	hasNewest bool  // whether the newest subset has been chosen by now
	uses      []use // the rules that fit all choices so far
}

func (c choice) bytes() int { return choiceBytes + useBytes*len(c.uses) }

// combine adds the steps by some rules of one label whose newest source is this
// one. It chooses the sources from left to right, depth first.
func (d *determinizer) combine(label int32, uses []use, newest int32) {
	step := make([]int32, 1+len(d.m.To(uses[0].rule)))
	var stack []choice
	push := func(c choice) {
		stack = append(stack, c)
		d.meter.Alloc(c.bytes())
	}
	push(choice{value: label, uses: uses})
	for len(stack) > 0 && d.meter.OK() {
		c := stack[len(stack)-1]
		stack = stack[:len(stack)-1]
		d.meter.Alloc(-c.bytes())
		step[c.place] = c.value
		if c.place == len(step)-1 {
			d.step(step, c.uses)
			continue
		}
		d.eachGroup(d.nextSources(c, newest), func(s int32, uses []use) {
			push(choice{c.place + 1, s, c.hasNewest || s == newest, uses})
		})
	}
}

// nextSources pairs the rules of a choice with each subset that may come next.
func (d *determinizer) nextSources(c choice, newest int32) (next []use) {
	members := d.subsets.At(newest)
	inNewest := func(q int32) bool {
		_, ok := slices.BinarySearch(members, q)
		return ok
	}
	for _, u := range c.uses {
		to := d.m.To(u.rule)[c.place:]
		switch {
		case c.hasNewest || slices.ContainsFunc(to[1:], inNewest):
			for _, s := range d.within[to[0]] {
				next = append(next, use{s, u.rule})
			}
		case inNewest(to[0]): // its last chance
			next = append(next, use{newest, u.rule})
		}
		if !d.meter.Fits(useBytes * len(next)) {
			return nil
		}
	}
	return next
}

func (d *determinizer) eachGroup(uses []use, f func(group int32, uses []use)) {
	d.meter.Work(quota.Lookup * len(uses))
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
		d.accepting = append(d.accepting, slices.ContainsFunc(states, func(q int32) bool { return d.final[q] }))
		d.meter.States(len(d.accepting))
	}
	return s
}
