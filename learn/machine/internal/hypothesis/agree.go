package hypothesis

import (
	"math"
	"slices"

	"github.com/barsat/barsat/learn/machine/internal/tree"
)

// Wrong returns a shallowest node below n whose output the machine, from c, gets
// wrong; or nil.
func (m *Machine) Wrong(n *tree.Node, c Config) *tree.Node {
	return m.wrongAbove(n, c, math.MaxInt32)
}

func (m *Machine) wrongAbove(n *tree.Node, c Config, depth int32) (wrong *tree.Node) {
	if c.Location == End {
		return nil
	}
	for _, child := range n.Children() {
		if child.Depth >= depth {
			break
		}
		output, next := m.Step(c, child.In, n.Count)
		if !output.Equal(child.Out) {
			return child
		}
		if below := m.wrongAbove(child, next, depth); below != nil {
			wrong = below
			depth = below.Depth
		}
	}
	return wrong
}

// Agrees reports whether the machine gets no output of a trace wrong.
func (m *Machine) Agrees(n *tree.Node) bool { return m.agreesFrom(m.At(0), m.Tree.Root, n) }

// agreesFrom reports whether the machine, from c, gets no output between two nodes wrong.
func (m *Machine) agreesFrom(c Config, from, to *tree.Node) bool {
	count := from.Count
	for _, s := range to.Suffix(from) {
		if c.Location == End {
			break
		}
		var output tree.Action
		output, c = m.Step(c, s.In, count)
		if !output.Equal(s.Out) {
			return false
		}
		count = s.Count(count)
	}
	return true
}

// agreesBelow reports whether the machine, from c, gets the last output of n right, and all below it.
func (m *Machine) agreesBelow(c Config, n *tree.Node) bool {
	if c.Location == End {
		return true
	}
	output, next := m.Step(c, n.In, n.Parent.Count)
	return output.Equal(n.Out) && !slices.ContainsFunc(n.Children(), func(child *tree.Node) bool { return !m.agreesBelow(next, child) })
}

// NoWorseThan reports whether m gets no trace of the tree wrong unless the other does.
func (m *Machine) NoWorseThan(other *Machine) bool {
	var noWorse func(n *tree.Node, mine, theirs Config) bool
	noWorse = func(n *tree.Node, mine, theirs Config) bool {
		if theirs.Location == End || mine.Location == End {
			return m.Wrong(n, mine) == nil
		}
		for _, child := range n.Children() {
			myOutput, myNext := m.Step(mine, child.In, n.Count)
			theirOutput, theirNext := other.Step(theirs, child.In, n.Count)
			if !theirOutput.Equal(child.Out) {
				continue
			}
			if !myOutput.Equal(child.Out) || !noWorse(child, myNext, theirNext) {
				return false
			}
		}
		return true
	}
	return noWorse(m.Tree.Root, m.At(0), other.At(0))
}
