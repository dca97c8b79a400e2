package hypothesis

import (
	"context"
	"iter"
	"math"
	"slices"

	"github.com/barsat/barsat/learn/machine/internal/tree"
)

// maxInstances is the most assignments of one location's registers that are tried
// for another.
const maxInstances = 5000

// An Equivalence reports whether two machines are known to say the same.
type Equivalence func(a, b *Machine) bool

// Simplify returns an equivalent machine that is easier to read. The tree refutes
// most changes, and equivalent must approve the rest. If ctx ends, it returns what it has.
func (m *Machine) Simplify(ctx context.Context, equivalent Equivalence) *Machine {
	m = m.mergeLocations(ctx, equivalent)
	m = m.dropIdleLines(ctx, equivalent)
	m = m.avoidRepeats(ctx, equivalent)
	return m.sortLines(equivalent)
}

func (m *Machine) mergeLocations(ctx context.Context, equivalent Equivalence) *Machine {
	for location := len(m.Locations) - 1; location > 0 && ctx.Err() == nil; location-- {
		for other := range m.instancesFor(location) {
			if merged := m.redirect(location, other); equivalent(m, merged) {
				m = merged
				break
			}
		}
	}
	return m
}

// instancesFor yields the configurations of other locations that the tree does not
// tell from a location. The learner keeps the values of a location apart from each
// other and from the constants, so it gives such an instance a location of its own.
func (m *Machine) instancesFor(location int) iter.Seq[Config] {
	q := m.Locations[location]
	var values []tree.Value
	for c := range m.Tree.Root.Count {
		values = append(values, c)
	}
	values = append(values, q.Registers...)
	return func(yield func(Config) bool) {
		reachable := m.Reachable()
		if !slices.Contains(reachable, location) {
			return
		}
		for _, other := range reachable {
			registers := len(m.Locations[other].Registers)
			instances := math.Pow(float64(len(values)), float64(registers))
			// An empty cache is a full one that holds nothing new, but that helps no reader.
			later := m.Locations[other].Access.Extends(q.Access)
			if later || registers < max(1, len(q.Registers)) || instances > maxInstances {
				continue
			}
			for instance := range int(instances) {
				c := Config{Location: other}
				for range registers {
					c.Values = append(c.Values, values[instance%len(values)])
					instance /= len(values)
				}
				holdsAll := !slices.ContainsFunc(q.Registers, func(v tree.Value) bool { return !slices.Contains(c.Values, v) })
				if holdsAll && m.agreesOnTests(q, c) && m.Wrong(q.Access, c) == nil && !yield(c) {
					return
				}
			}
		}
	}
}

// agreesOnTests is a quick first look at whether c can stand for q.
func (m *Machine) agreesOnTests(q Location, c Config) bool {
	return !slices.ContainsFunc(q.Tests, func(end *tree.Node) bool { return !m.agreesFrom(c, q.Access, end) })
}

// redirect returns m with the lines to a location going to an instance instead.
func (m *Machine) redirect(location int, instance Config) *Machine {
	m = m.clone()
	registers := m.Locations[location].Registers
	for _, q := range m.Locations {
		for _, lines := range q.Lines {
			for i, line := range lines {
				if line.Target != location {
					continue
				}
				lines[i].Target = instance.Location
				lines[i].Assign = nil
				for _, v := range instance.Values {
					term := Term(v) // a constant
					if register := slices.Index(registers, v); register >= 0 {
						term = line.Assign[register]
					}
					lines[i].Assign = append(lines[i].Assign, term)
				}
			}
		}
	}
	return m
}

func (m *Machine) clone() *Machine {
	clone := &Machine{Tree: m.Tree, Locations: slices.Clone(m.Locations)}
	for i, q := range m.Locations {
		clone.Locations[i].Lines = nil
		for _, lines := range q.Lines {
			clone.Locations[i].Lines = append(clone.Locations[i].Lines, slices.Clone(lines))
		}
	}
	return clone
}
