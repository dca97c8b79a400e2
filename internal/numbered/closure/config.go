package closure

import "iter"

// A Config is a state, then a register and its value for each register that is
// not empty, sorted by register. A value is a name of the input, and no two
// registers hold the same one.
type Config []int32

// State returns the state.
func (c Config) State() int32 { return c[0] }

// All yields each register that is not empty, with its value.
func (c Config) All() iter.Seq2[int32, int32] {
	return func(yield func(register, value int32) bool) {
		for i := 1; i < len(c); i += 2 {
			if !yield(c[i], c[i+1]) {
				return
			}
		}
	}
}

// Holder returns the register that holds a value, or None.
func (c Config) Holder(value int32) int32 {
	for i := 1; i < len(c); i += 2 {
		if c[i+1] == value {
			return c[i]
		}
	}
	return None
}

// Value returns what a register holds, or None.
func (c Config) Value(register int32) int32 {
	for i := 1; i < len(c); i += 2 {
		if c[i] == register {
			return c[i+1]
		}
	}
	return None
}

// Fills reports whether none of these registers is empty.
func (c Config) Fills(registers Names) bool {
	filled := 0
	for register := range c.All() {
		if registers.Has(register) {
			filled++
		}
	}
	return filled == registers.Len()
}

// Keep empties, in place, the registers whose values are not among these.
func (c Config) Keep(values Bits) Config { return c.keep(values.Has) }

func (c Config) keep(wanted func(value int32) bool) Config {
	kept := c[:1]
	for i := 1; i < len(c); i += 2 {
		if wanted(c[i+1]) {
			kept = append(kept, c[i], c[i+1])
		}
	}
	return kept
}

// Without returns, in buf, c with no register holding this value.
func (c Config) Without(buf Config, value int32) Config {
	buf = append(buf[:0], c.State())
	for register, v := range c.All() {
		if v != value {
			buf = append(buf, register, v)
		}
	}
	return buf
}

// Initial returns the configuration in which a run starts from state q. Free
// names are never renamed, so each register holds its own name.
func (m *Machine) Initial(q int32) Config {
	c := Config{q}
	for name := range m.Live(q).All() {
		c = append(c, name, name)
	}
	return c
}

// Reading returns the rules that can read a letter of the input in c: lo up to hi.
func (m *Machine) Reading(c Config, l Letter) (lo, hi int32) {
	least := Letter{Shape: l.Shape, Name: None}
	if l.uses() {
		least.Name = c.Holder(l.Name)
		if least.Name == None {
			return 0, 0
		}
	}
	_, end := m.From(c.State())
	lo = m.search(c.State(), least)
	hi = lo
	for hi < end && m.Rules[hi].Shape == l.Shape && (l.Bar || m.Rules[hi].Name == least.Name) {
		hi++
	}
	return lo, hi
}

// After returns, in buf, the configuration at one target of a rule that reads a
// value in c. A binder shadows any older binding of that value.
func (m *Machine) After(buf, c Config, rule, value, target int32) Config {
	r := &m.Rules[rule]
	live := m.Live(target)
	binds := r.binds()
	store := binds && live.Has(r.Name)
	buf = append(buf[:0], target)
	for i := 1; i < len(c); i += 2 {
		register, held := c[i], c[i+1]
		if store && register >= r.Name {
			buf = append(buf, r.Name, value)
			store = false
		}
		replaced := binds && (register == r.Name || held == value)
		if !replaced && live.Has(register) {
			buf = append(buf, register, held)
		}
	}
	if store {
		buf = append(buf, r.Name, value)
	}
	return buf
}
