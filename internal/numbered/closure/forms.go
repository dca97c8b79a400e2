package closure

import (
	"cmp"
	"slices"

	"github.com/barsat/barsat/internal/limits/quota"
	"github.com/barsat/barsat/internal/numbered/tuple"
)

// fewRegisters is the most live registers that have too few orders to be worth sorting.
const fewRegisters = 2

// A form says how the configurations of one state are written in normal form: in a
// representative state, with the values of interchangeable registers in order.
type form struct {
	inUse          bool // if not, they stay as they are
	representative int32
	registers      []int32 // the live ones, with each class of interchangeable ones together
	class          []int32 // for each of those, the index at which its class starts
}

// WithNormalForms returns m, with what [Machine.Normalize] needs: the states that differ only
// in the names of their registers, and the registers that serve alike. A state that may use
// k values in any order then has one configuration for them, and not k!.
//
// Colour refinement guesses both, and a form is kept only if it is a bisimulation. So the
// closure keeps its language, for each kind. If the meter fails, the result is m.
func (m *Machine) WithNormalForms(meter *quota.Meter) *Machine {
	if m.forms != nil || !m.HasOrders() {
		return m
	}
	n := *m
	n.forms = m.guessForms(meter)
	check := formCheck{m: &n, meter: meter, moves: tuple.NewTable(meter)}
	for dropped := true; dropped && meter.OK(); {
		dropped = check.dropWrongForms()
	}
	if !meter.OK() {
		return m
	}
	return &n
}

// HasOrders reports whether m has enough live registers for their orders to count.
func (m *Machine) HasOrders() bool { return m.reads && m.MostLive() > fewRegisters }

// HasNormalForms reports whether [Machine.WithNormalForms] has made m.
func (m *Machine) HasNormalForms() bool { return m.forms != nil }

// Normalize turns c, in place, into a configuration that accepts the same. Of those that differ
// only by a symmetry that [Machine.WithNormalForms] has found, all give the same one.
func (m *Machine) Normalize(c Config) Config {
	if m.forms == nil || !m.forms[c.State()].inUse {
		return c
	}
	const usual = 16 // registers, which need no allocation
	f := &m.forms[c.State()]
	pairs := make([]uint64, 0, usual)
	for i, register := range f.registers {
		if value := c.Value(register); value != None {
			pairs = append(pairs, tuple.Pair(f.class[i], value))
		}
	}
	slices.Sort(pairs)
	next := int32(0)
	for i, pair := range pairs {
		class, value := tuple.Unpair(pair)
		next = max(next, class)
		pairs[i] = tuple.Pair(m.forms[f.representative].registers[next], value)
		next++
	}
	slices.Sort(pairs)
	c = append(c[:0], f.representative)
	for _, pair := range pairs {
		register, value := tuple.Unpair(pair)
		c = append(c, register, value)
	}
	return c
}

// guessForms takes states of one colour to be alike, and so the registers of one colour.
func (m *Machine) guessForms(meter *quota.Meter) []form {
	const formBytes, registerBytes = 56, 8
	colours := refineColours(m, meter)
	forms := make([]form, m.States())
	first := map[colour]int32{}
	for q := range int32(len(forms)) {
		if !meter.OK() {
			break
		}
		f := form{inUse: true, representative: q, registers: slices.Collect(m.Live(q).All())}
		meter.Alloc(formBytes + registerBytes*len(f.registers))
		slices.SortStableFunc(f.registers, func(a, b int32) int { return cmp.Compare(colours.register(q, a), colours.register(q, b)) })
		for i, register := range f.registers {
			f.class = append(f.class, int32(i))
			if i > 0 && colours.register(q, register) == colours.register(q, f.registers[i-1]) {
				f.class[i] = f.class[i-1]
			}
		}
		if other, ok := first[colours.states[q]]; !ok {
			first[colours.states[q]] = q
		} else if slices.Equal(forms[other].class, f.class) && m.Accept[other] == m.Accept[q] {
			f.representative = other
		}
		forms[q] = f
	}
	return forms
}

// A formCheck compares the moves of configurations that have one normal form.
type formCheck struct {
	m           *Machine
	meter       *quota.Meter
	moves       *tuple.Table
	key, target []int32
}

// dropWrongForms reports whether it has dropped any. The others must then be checked again.
func (c *formCheck) dropWrongForms() (dropped bool) {
	for q := int32(c.m.States()) - 1; q >= 0 && c.meter.Work(quota.Step); q-- {
		if c.m.forms[q].inUse && !c.holds(q) {
			c.drop(q)
			dropped = true
		}
	}
	return dropped
}

// drop takes the form from q and, if it is a representative, from those that it stands for.
func (c *formCheck) drop(q int32) {
	forms := c.m.forms
	if forms[q].representative == q {
		c.meter.Work(len(forms))
		for other := range forms {
			if forms[other].inUse && forms[other].representative == q {
				forms[other] = form{}
			}
		}
	}
	forms[q] = form{}
}

// holds reports whether q moves as its representative does or, if it is one, as it does with
// any two neighbours in a class exchanged. Those exchanges generate all orders.
func (c *formCheck) holds(q int32) bool {
	defer c.moves.Reset()
	f := &c.m.forms[q]
	config := c.m.Initial(q)
	want := c.movesOf(config)
	if f.representative != q {
		return slices.Equal(want, c.movesOf(c.m.Normalize(config)))
	}
	for i := 1; i < len(f.registers); i++ {
		if f.class[i] == f.class[i-1] && !slices.Equal(want, c.movesOf(config.exchanging(f.registers[i-1], f.registers[i]))) {
			return false
		}
	}
	return true
}

// movesOf returns the set of what a full configuration can read, each with the normal forms after it.
func (c *formCheck) movesOf(config Config) []int32 {
	fresh := int32(len(c.m.names)) // a value that no register holds
	var moves []int32
	for rule, end := c.m.From(config.State()); rule < end && c.meter.OK(); rule++ {
		r := &c.m.Rules[rule]
		value := fresh
		if r.uses() {
			value = config.Value(r.Name)
		}
		c.key = append(c.key[:0], r.Shape, value)
		for _, q := range c.m.To(rule) {
			c.target = c.m.Normalize(c.m.After(c.target, config, rule, value, q))
			c.key = append(append(c.key, None), c.target...)
		}
		c.meter.Work(quota.Step * len(c.key))
		move, _ := c.moves.Add(c.key)
		moves = append(moves, move)
	}
	return tuple.Set(moves)
}

// exchanging returns a copy of c in which two values have changed places.
func (c Config) exchanging(a, b int32) Config {
	exchanged := slices.Clone(c)
	for i := 2; i < len(c); i += 2 {
		switch c[i] {
		case a:
			exchanged[i] = b
		case b:
			exchanged[i] = a
		}
	}
	return exchanged
}
