package pattern

import (
	"slices"
	"strings"

	"github.com/barsat/barsat/internal/limits/quota"
)

// An Action has the fields of ra.Action.
type Action struct {
	Name   string
	Values []string
}

// Signature returns the action's name and the number of its values.
func (a *Action) Signature() Signature { return Signature{a.Name, len(a.Values)} }

// bindings give names their values while a step is matched. They are made and
// withdrawn in the order of a stack.
type bindings struct {
	pattern *Pattern
	meter   *quota.Meter
	values  []string // by name
	trail   []int    // the names that are bound
	known   []int    // a buffer
}

func newBindings(meter *quota.Meter, p *Pattern) bindings {
	return bindings{pattern: p, meter: meter, values: slices.Repeat([]string{unbound}, p.Names())}
}

// undo withdraws all but the first n bindings.
func (b *bindings) undo(n int) {
	for _, name := range b.trail[n:] {
		b.values[name] = unbound
	}
	b.trail = b.trail[:n]
}

// unify gives a name a value, and fails if it has another.
func (b *bindings) unify(name int, value string) bool {
	if b.values[name] == unbound {
		b.values[name] = value
		b.trail = append(b.trail, name)
	}
	return b.values[name] == value
}

func (b *bindings) value(h Hole) string {
	if h.Name == FixedValue {
		return h.Value
	}
	return b.values[h.Name]
}

// bind starts anew with the values of a step, and reports whether that may match a probe.
func (b *bindings) bind(probe *Probe, input, output *Action) bool {
	if !probe.Input.Fits(input.Signature()) || probe.Output != nil && (output == nil || !probe.Output.Fits(output.Signature())) {
		return false
	}
	b.undo(0)
	if !b.fill(probe.Input.Holes, input) || probe.Output != nil && !b.fill(probe.Output.Holes, output) {
		return false
	}
	// An equality gives a value to its other side, by which entries can then be found.
	for _, c := range probe.Conditions {
		switch left, right := b.value(c.Left), b.value(c.Right); {
		case c.Equal && left == unbound && right != unbound:
			b.unify(c.Left.Name, right)
		case c.Equal && right == unbound && left != unbound:
			b.unify(c.Right.Name, left)
		}
	}
	return b.allow(probe)
}

func (b *bindings) fill(holes []Hole, a *Action) bool {
	for i, h := range holes {
		switch {
		case h.Name == AnyValue:
		case h.Name == FixedValue:
			if a.Values[i] != h.Value {
				return false
			}
		case a.Values[i] == Empty && !b.pattern.Hidden(h.Name), !b.unify(h.Name, a.Values[i]):
			return false
		}
	}
	return true
}

// allow reports whether the conditions of a probe hold, as far as their names are bound.
func (b *bindings) allow(probe *Probe) bool {
	for _, c := range probe.Conditions {
		left, right := b.value(c.Left), b.value(c.Right)
		equal := left == right && left != Empty
		if left != unbound && right != unbound && equal != c.Equal {
			return false
		}
	}
	return true
}

// with calls then with the values of an entry bound as well, and returns its result.
// If they conflict with the bindings it just returns true, and if the meter has failed, false.
func (b *bindings) with(e *entry, then func() bool) bool {
	if !b.meter.Work(quota.Lookup + len(e.values)) {
		return false
	}
	defer b.undo(len(b.trail))
	for name, value := range e.values {
		if value != unbound && !b.unify(name, value) {
			return true
		}
	}
	return then()
}

// among returns those of some names that are bound. It is valid until the next call.
func (b *bindings) among(names []int) []int {
	b.known = b.known[:0]
	for _, name := range names {
		if b.values[name] != unbound {
			b.known = append(b.known, name)
		}
	}
	return b.known
}

// copy returns the values, in memory of their own: one might keep a whole record alive.
func (b *bindings) copy() []string {
	values := slices.Clone(b.values)
	for _, name := range b.trail {
		values[name] = strings.Clone(values[name])
	}
	return values
}
