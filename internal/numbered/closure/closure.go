package closure

import (
	"github.com/barsat/barsat/internal/limits/quota"
	"github.com/barsat/barsat/internal/numbered/tuple"
)

// Configs numbers the configurations of a machine as they are met. If it reads
// no register, a configuration's number is its state, and nothing is stored.
type Configs struct {
	m     *Machine
	meter *quota.Meter
	table *tuple.Table
}

// State returns the state of a configuration.
func (t *Configs) State(id int32) int32 {
	if !t.m.reads {
		return id
	}
	return t.table.At(id)[0]
}

// At returns a configuration.
func (t *Configs) At(id int32) Config {
	if !t.m.reads {
		return Config{id}
	}
	return t.table.At(id)
}

// Len returns how many configurations are stored.
func (t *Configs) Len() int { return t.table.Len() }

func (t *Configs) number(c Config) int32 {
	if !t.m.reads {
		return c.State()
	}
	id, _ := t.table.Add(c)
	return id
}

// A Closure is the closure of a machine, built on demand from the start or the root.
//
// It reads moves. A move is a letter, with the names that the rest of the input
// may still use; the closure forgets all other values.
type Closure struct {
	Configs
	moves *tuple.Table // shape, name, bar and then the Names to keep
	buf   []int32
}

// NewClosure returns the closure of m.
func NewClosure(m *Machine, meter *quota.Meter) *Closure {
	return &Closure{Configs: Configs{m, meter, tuple.NewTable(meter)}, moves: tuple.NewTable(meter)}
}

// Start returns the initial configurations, for inputs whose free names are among these.
func (c *Closure) Start(free Names) []int32 {
	var start []int32
	for _, q := range c.m.Start {
		start = append(start, c.number(c.m.Normalize(c.m.Initial(q).keep(free.Has))))
	}
	return start
}

// Move returns the number of a move.
func (c *Closure) Move(l Letter, keep Names) int32 {
	c.buf = append(c.buf[:0], l.Shape, l.Name, 0)
	if l.Bar {
		c.buf[2] = 1
	}
	if c.m.reads {
		c.buf = append(c.buf, keep...)
	}
	id, _ := c.moves.Add(c.buf)
	return id
}

// Accepting reports whether a configuration is in a final state.
func (c *Closure) Accepting(id int32) bool { return c.m.Accept[c.State(id)] }

// Post appends the successors of some configurations under a move, with repeats.
// It is for words and lassos.
func (c *Closure) Post(out, from []int32, move int32) []int32 {
	spelled := c.moves.At(move)
	l := Letter{spelled[0], spelled[1], spelled[2] == 1}
	keep := Names(spelled[3:])
	for i, id := range from {
		if !c.m.reads {
			lo, hi := c.m.Reading(from[i:i+1], l)
			c.meter.Work(quota.Step + int(hi-lo))
			out = append(out, c.m.to[lo:hi]...)
			continue
		}
		config := c.table.At(id)
		c.meter.Work(quota.Step)
		// Only a real limit cuts this short, so that what callers cache is whole.
		for rule, hi := c.m.Reading(config, l); rule < hi && !c.meter.Exceeded(); rule++ {
			c.buf = c.m.After(c.buf, config, rule, l.Name, c.m.to[rule]).keep(keep.Has)
			out = append(out, c.number(c.m.Normalize(c.buf)))
		}
		c.meter.States(c.Len())
	}
	return out
}

// Children is Post for trees. For each rule that reads a letter in a
// configuration, it appends the configurations at the children, of which the ith
// keeps the values keep[i]. It also returns how many such rules there are.
func (c *Closure) Children(out []int32, from int32, l Letter, keep []Names) (children []int32, rules int) {
	config := c.At(from)
	lo, hi := c.m.Reading(config, l)
	for rule := lo; rule < hi && c.meter.Work(quota.Step); rule++ {
		for i, q := range c.m.To(rule) {
			c.buf = c.m.After(c.buf, config, rule, l.Name, q).keep(keep[i].Has)
			out = append(out, c.number(c.m.Normalize(c.buf)))
		}
	}
	c.meter.States(c.Len())
	return out, int(hi - lo)
}
