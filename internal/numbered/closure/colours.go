package closure

import (
	"slices"

	"github.com/barsat/barsat/internal/limits/quota"
)

// A colour is a hash of how a state, or a register in a state, behaves. It does not depend on
// the numbers of states or names. What differs in colour is not alike.
type colour uint64

func (c colour) with(other colour) colour {
	const goldenRatio = 0x9e3779b97f4a7c15 // 2⁶⁴ divided by it
	h := (c*goldenRatio + other + 1) * goldenRatio
	return h ^ h>>29
}

// withAll mixes in some colours, whatever their order.
func (c colour) withAll(colours []colour) colour {
	slices.Sort(colours)
	for _, other := range colours {
		c = c.with(other)
	}
	return c
}

// withSet is like withAll, and ignores repeats.
func (c colour) withSet(colours []colour) colour {
	slices.Sort(colours)
	return c.withAll(slices.Compact(colours))
}

// A colouring has a colour for each state, and for each register that is live in it.
type colouring struct {
	m         *Machine
	states    []colour
	first     []int // for each state, where its registers start
	registers []colour
}

// register returns the colour of a register in state q, or 0 if it is not live there.
func (c *colouring) register(q, register int32) colour {
	if i := c.m.Live(q).index(register); i != None {
		return c.registers[c.first[q]+i]
	}
	return 0
}

// refineColours colours by the moves and the colours after them, until that tells no more apart.
func refineColours(m *Machine, meter *quota.Meter) *colouring {
	const colourBytes = 24 // in two colourings, and while they are counted
	c := &colouring{m: m, states: make([]colour, m.States()), first: make([]int, m.States()+1)}
	for q, accepts := range m.Accept {
		c.first[q+1] = c.first[q] + m.Live(int32(q)).Len()
		if accepts {
			c.states[q] = 1
		}
	}
	if !meter.Fits(colourBytes * (m.States() + c.first[m.States()])) {
		return c
	}
	c.registers = slices.Repeat([]colour{1}, c.first[m.States()])
	for before, now := -1, 0; before < now && meter.OK(); {
		c = c.refined(meter)
		before, now = now, countColours(c.states, meter)+countColours(c.registers, meter)
	}
	return c
}

func countColours(colours []colour, meter *quota.Meter) int {
	meter.Work(2 * quota.Lookup * len(colours))
	return len(slices.Compact(slices.Sorted(slices.Values(colours))))
}

func (c *colouring) refined(meter *quota.Meter) *colouring {
	next := &colouring{m: c.m, first: c.first, states: slices.Clone(c.states), registers: slices.Clone(c.registers)}
	var moves, scratch []colour
	for q := int32(0); int(q) < len(c.states) && meter.OK(); q++ {
		from, end := c.m.From(q)
		moves = moves[:0]
		for rule := from; rule < end; rule++ {
			moves = append(moves, c.move(rule))
		}
		registers := next.registers[c.first[q]:c.first[q+1]]
		i := 0
		for register := range c.m.Live(q).All() {
			scratch = scratch[:0]
			for rule := from; rule < end; rule++ {
				scratch = append(scratch, moves[rule-from].with(c.fate(rule, register)))
			}
			registers[i] = registers[i].withSet(scratch)
			i++
		}
		meter.Work(quota.Lookup * (len(moves) + 1) * (len(registers) + 1))
		scratch = append(scratch[:0], registers...)
		next.states[q] = c.states[q].withSet(moves).withAll(scratch)
	}
	return next
}

// move colours a rule by what it reads, where it leads, and where it stores.
func (c *colouring) move(rule int32) colour {
	r := &c.m.Rules[rule]
	h := colour(r.Shape)
	if r.uses() {
		h = h.with(c.register(r.From, r.Name))
	}
	for _, q := range c.m.To(rule) {
		h = h.with(c.states[q])
		if r.binds() {
			h = h.with(c.register(q, r.Name))
		}
	}
	return h
}

// fate colours what a rule does with the value in a register.
func (c *colouring) fate(rule, register int32) colour {
	r := &c.m.Rules[rule]
	var h colour
	if r.uses() && r.Name == register {
		h = 1
	}
	overwritten := r.binds() && r.Name == register
	for _, q := range c.m.To(rule) {
		if overwritten {
			h = h.with(0)
		} else {
			h = h.with(c.register(q, register))
		}
	}
	return h
}
