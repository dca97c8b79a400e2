package ra

import (
	"slices"

	"github.com/barsat/barsat/automata/internal/equality"
	"github.com/barsat/barsat/internal/limits/quota"
)

const (
	// exactShare gives the exact search as many steps as the two unordered ones together.
	exactShare = 2
	// headStart is the steps of the exact search before any other starts. Most end within it.
	headStart = 200_000
	// unorderedSteps is the most steps of an unordered search. They take under a second, and
	// are several times what ten registers need.
	unorderedSteps = 40_000_000
)

// tightenBound runs an [unordered] search, and makes the kinds that it finds the bound of d.
// It gives up if its steps run out, or if the search of the other side ends first.
func (d *differ) tightenBound(meter *quota.Meter, side int) {
	if !slices.ContainsFunc(d.located[side].live, func(registers []bool) bool { return len(registers) > 1 }) {
		return
	}
	meter.Allow(unorderedSteps)
	before := d.bound
	u := newUnordered(meter, d, side)
	for u.expandNext(u.step) {
		if d.bound != before {
			return
		}
	}
	if d.bound == before && meter.OK() {
		d.bound = &diffBound{kinds: u.found, silence: u.metSilence()}
		d.stopIfDone()
	}
}

// An unordered search forgets in which order one machine holds its values, and so finds at
// least the kinds that there are. An LRU and a FIFO cache can hold the same k values in k!
// orders, none of which is a symmetry. Here those are one state.
//
// In a step, a stand-in takes the place of each of those values. Once the guards have chosen
// a transition, the stand-ins are given the values, in each way that makes a difference to it.
type unordered struct {
	*differ
	side int // 0 if it is the first machine, and 1 if the second

	// The step that is being taken, by register.
	values  []symbol
	groupOf []int32 // only values of one group can change places
	moving  []int   // the registers that have a stand-in
}

func newUnordered(meter *quota.Meter, d *differ, side int) *unordered {
	u := &unordered{differ: newDiffer(meter, d.first, d.second, d.known), side: side}
	u.bound = d.bound // there is nothing to gain once it has found as much
	u.skip = nil
	u.arrange = u.sortValues
	u.take = u.takeInAnyOrder
	u.start()
	return u
}

// registers returns which slots of a state are those of the unordered machine.
func (u *unordered) registers(at control) (start, end int) {
	if u.side == 1 {
		start = u.first.width(int(at[0]))
	}
	return start, start + u.located[u.side].width(int(at[u.side]))
}

// sortValues puts the values in the order in which the other machine holds them.
func (u *unordered) sortValues(next *state) {
	start, end := u.registers(next.control)
	others := each(slices.Concat(next.slots[:start], next.slots[end:]), u.store.Find)
	rank := func(x symbol) int {
		if i := slices.Index(others, u.store.Find(x)); i >= 0 {
			return i
		}
		return len(others) + int(u.store.Find(x))
	}
	byGroup := map[int32][]int{}
	for i := start; i < end; i++ {
		if group := u.places.Find(next.places[i]); u.store.IsVariable(u.store.Find(next.slots[i])) {
			byGroup[group] = append(byGroup[group], i)
		}
	}
	for _, slots := range byGroup {
		values := each(slots, func(i int) symbol { return next.slots[i] })
		slices.SortFunc(values, func(x, y symbol) int { return rank(x) - rank(y) })
		for i, slot := range slots {
			next.slots[slot] = values[i]
		}
	}
	u.meter.Work(len(next.slots) * len(others))
}

func (u *unordered) step(at control, slots []symbol) {
	start, end := u.registers(at)
	u.values = slots[start:end]
	u.groupOf = u.groupOf[:0]
	u.moving = u.moving[:0]
	slots = slices.Clone(slots)
	for i, x := range u.values {
		u.groupOf = append(u.groupOf, u.places.Find(u.located[u.side].registerPlaces[at[u.side]]+int32(i)))
		if u.store.IsVariable(x) {
			u.moving = append(u.moving, i)
			slots[start+i] = u.store.Add(equality.Met)
		}
	}
	u.comparison.step(at, slots)
}

func (u *unordered) takeInAnyOrder(k, l *Line, f, g *frame) {
	frames := [...]frame{*f, *g}
	standIns := frames[u.side][Register]
	settled := slices.Clone(standIns)
	frames[u.side][Register] = settled
	singledOut, rest := u.singleOut([...]*Line{k, l}[u.side])
	u.assign(standIns, singledOut, u.moving, func(left []int) {
		if u.match(standIns, rest, left, settled) {
			u.takeAny(k, l, &frames[0], &frames[1])
		}
	})
}

// singleOut divides the registers that have a stand-in into those that a transition treats
// specially, and the rest. It shows none of the rest, and either keeps each of them once or
// keeps none of them, so their order has no effect.
func (u *unordered) singleOut(l *Line) (singledOut, rest []int) {
	if l == nil {
		return nil, u.moving
	}
	kept := make([]int, len(u.values))
	for i, t := range l.To.Terms {
		if t.Origin == Register && u.located[u.side].live[l.To.Location][i] {
			kept[t.Index]++
		}
	}
	usual := 0
	if slices.Contains(kept, 1) {
		usual = 1
	}
	for _, i := range u.moving {
		if kept[i] == usual && !slices.Contains(l.Output.Terms, Term{Register, i}) {
			rest = append(rest, i)
		} else {
			singledOut = append(singledOut, i)
		}
	}
	return singledOut, rest
}

// assign calls then for each way to make the stand-ins of some registers equal to some of the
// values, with the values that are left.
func (u *unordered) assign(standIns []symbol, registers, values []int, then func(left []int)) {
	if len(registers) == 0 {
		then(values)
		return
	}
	for at, value := range values {
		if i := registers[0]; u.goesOn(len(values)) && u.groupOf[i] == u.groupOf[value] {
			u.store.Split([]equality.Test{{X: standIns[i], Y: u.values[value], Equal: true}}, func() {
				u.assign(standIns, registers[1:], slices.Concat(values[:at], values[at+1:]), then)
			}, nil)
		}
	}
}

// match gives each of some registers one of the values that its stand-in may equal, by
// augmenting paths, and writes those to settled. It reports whether there is a way.
func (u *unordered) match(standIns []symbol, registers, values []int, settled []symbol) bool {
	const free = -1
	holder, tried := slices.Repeat([]int{free}, len(values)), make([]bool, len(values))
	var place func(i int) bool
	place = func(i int) bool {
		// A free value comes first, as nearly always one will do.
		for _, wantFree := range []bool{true, false} {
			for at, value := range values {
				if tried[at] || (holder[at] == free) != wantFree || !u.mayHold(i, standIns[i], value) {
					continue
				}
				tried[at] = true
				if wantFree || place(holder[at]) {
					holder[at] = i
					settled[i] = u.values[value]
					return true
				}
			}
		}
		return false
	}
	for _, i := range registers {
		clear(tried)
		if !place(i) {
			return false
		}
	}
	return true
}

func (u *unordered) mayHold(register int, standIn symbol, value int) bool {
	return u.meter.Work(quota.Step) && u.groupOf[register] == u.groupOf[value] && !u.store.Fails(equality.Test{X: standIn, Y: u.values[value], Equal: true})
}
