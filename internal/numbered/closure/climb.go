package closure

import (
	"cmp"
	"slices"

	"github.com/barsat/barsat/internal/limits/quota"
	"github.com/barsat/barsat/internal/numbered/tuple"
)

// A Climber runs a tree machine from the leaves up. Its configurations pair the
// free names of the machine's subtree with those of the input's, one to one.
type Climber struct {
	Configs
	rules        map[uint64][]int32 // by shape and first child, which is None for a leaf
	root         []bool
	present      []bool // marks on states, all false between calls
	fitting      []int32
	joined, next *tuple.Table
	buf          Config
}

// NewClimber returns a climber for m.
func NewClimber(m *Machine, meter *quota.Meter) *Climber {
	c := &Climber{
		Configs: Configs{m, meter, tuple.NewTable(meter)}, rules: map[uint64][]int32{},
		root: make([]bool, m.States()), present: make([]bool, m.States()),
		joined: tuple.NewTable(meter), next: tuple.NewTable(meter),
	}
	for i, r := range m.Rules {
		key := tuple.Pair(r.Shape, None)
		if r.arity > 0 {
			key = tuple.Pair(r.Shape, m.to[r.at])
		}
		c.rules[key] = append(c.rules[key], int32(i))
	}
	for _, q := range m.Start {
		c.root[q] = true
	}
	return c
}

// Accepting reports whether a configuration is accepted at the root, where free
// names must stand for themselves.
func (c *Climber) Accepting(id int32) bool {
	config := c.At(id)
	for register, value := range config.All() {
		if register != value {
			return false
		}
	}
	return c.root[config.State()]
}

// Post appends the configurations at a node, given those at each child, with repeats.
func (c *Climber) Post(out []int32, l Letter, children [][]int32) []int32 {
	c.findRules(l.Shape, children)
	if !c.m.reads {
		return c.sources(out)
	}
	byState := make([][]int32, len(children))
	for i, set := range children {
		byState[i] = slices.Clone(set)
		slices.SortStableFunc(byState[i], func(a, b int32) int { return cmp.Compare(c.State(a), c.State(b)) })
	}
	for _, rule := range c.fitting {
		out = c.apply(out, rule, l.Name, byState)
	}
	return out
}

// sources appends the states that the fitting rules come from, each once.
func (c *Climber) sources(out []int32) []int32 {
	start := len(out)
	for _, rule := range c.fitting {
		if q := c.m.Rules[rule].From; !c.present[q] {
			c.present[q] = true
			out = append(out, q)
		}
	}
	for _, q := range out[start:] {
		c.present[q] = false
	}
	return out
}

// findRules sets fitting to the rules of a shape whose targets the children can be in.
func (c *Climber) findRules(shape int32, children [][]int32) {
	c.fitting = c.fitting[:0]
	if len(children) == 0 {
		c.fitting = append(c.fitting, c.rules[tuple.Pair(shape, None)]...)
	}
	for i, set := range children {
		for _, id := range set {
			q := c.State(id)
			if i == 0 && !c.present[q] {
				c.fitting = append(c.fitting, c.rules[tuple.Pair(shape, q)]...)
			}
			c.present[q] = true
		}
		c.meter.Work(len(set) + len(c.fitting))
		if i > 0 {
			kept := c.fitting[:0]
			for _, rule := range c.fitting {
				if c.present[c.m.to[int(c.m.Rules[rule].at)+i]] {
					kept = append(kept, rule)
				}
			}
			c.fitting = kept
		}
		for _, id := range set {
			c.present[c.State(id)] = false
		}
	}
}

// apply appends the configurations that one rule gives. The node's own pair of
// names must agree with those of all children; if it is a binder, it then leaves.
func (c *Climber) apply(out []int32, rule, value int32, byState [][]int32) []int32 {
	r := &c.m.Rules[rule]
	c.buf = append(c.buf[:0], r.From)
	if r.Name != None {
		c.buf = append(c.buf, r.Name, value)
	}
	c.joined.Reset()
	c.joined.Add(c.buf)
	for i, q := range c.m.To(rule) {
		c.next.Reset()
		set := byState[i]
		at, _ := slices.BinarySearchFunc(set, q, func(id, q int32) int { return cmp.Compare(c.State(id), q) })
		for ; at < len(set) && c.State(set[at]) == q; at++ {
			for j := int32(0); int(j) < c.joined.Len() && c.meter.Work(quota.Step); j++ {
				if c.join(c.joined.At(j), c.At(set[at])) {
					c.next.Add(c.buf)
					c.meter.States(c.next.Len())
				}
			}
		}
		c.joined, c.next = c.next, c.joined
	}
	for j := range int32(c.joined.Len()) {
		c.buf = append(c.buf[:0], r.From)
		for register, value := range Config(c.joined.At(j)).All() {
			if !r.Bar || register != r.Name {
				c.buf = append(c.buf, register, value)
			}
		}
		out = append(out, c.number(c.buf))
	}
	return out
}

// join sets buf to the state of a and the pairs of both, if these are one to one.
func (c *Climber) join(a, b Config) bool {
	c.buf = append(c.buf[:0], a.State())
	i := 1
	for j := 1; j < len(b); j += 2 {
		for ; i < len(a) && a[i] < b[j]; i += 2 {
			c.buf = append(c.buf, a[i], a[i+1])
		}
		shared := i < len(a) && a[i] == b[j]
		switch {
		case shared && a[i+1] != b[j+1], !shared && a.Holder(b[j+1]) != None:
			return false
		case !shared:
			c.buf = append(c.buf, b[j], b[j+1])
		}
	}
	c.buf = append(c.buf, a[i:]...)
	return true
}
