package tree

import "math"

// A Witness shows that two nodes are apart under a renaming: it is a node below
// each, such that the inputs correspond and the last outputs do not.
type Witness [2]*Node

// UsualArity is the number of values for which no memory is allocated.
const UsualArity = 4

// Apart returns a shortest witness that two nodes are apart, if the tree has one.
// It looks only at what was revealed after a time.
//
// Under Skip, outputs may show any two unpaired values. Under Forget, the left
// values that are unpaired are taken not to matter, so none may be shown.
func Apart(left, right *Node, r *Renaming, unpaired Unpaired, after Time) (Witness, bool) {
	c := comparison{renaming: r, unpaired: unpaired, after: after, maxDepth: math.MaxInt32}
	c.walk(left, right)
	return c.witness, c.apart
}

// Propagate extends a renaming by the pairs of old values that the outputs below
// two nodes show in the same place. It reports false if the nodes are apart
// under every extension.
func Propagate(left, right *Node, r *Renaming) bool {
	for {
		c := comparison{renaming: r, unpaired: Skip, maxDepth: math.MaxInt32, anyWitness: true}
		c.walk(left, right)
		if c.apart {
			return false
		}
		if len(c.implied) == 0 {
			return true
		}
		for _, p := range c.implied {
			switch {
			case r.Unpaired(p):
				r.Add(p)
			case r.Partner(Left, p[Left]) != p[Right]:
				return false
			}
		}
	}
}

// A comparison walks two subtrees side by side.
type comparison struct {
	renaming   *Renaming
	unpaired   Unpaired
	after      Time
	anyWitness bool  // it need not be shortest
	maxDepth   int32 // of the left nodes that are still worth a look

	apart   bool
	witness Witness
	implied []Pair
}

func (c *comparison) walk(left, right *Node) {
	if right.revealed == 0 || max(left.changed, right.changed) <= c.after {
		return
	}
	var buffer [UsualArity]Value
	pairs := c.renaming.Len()
	counts := Pair{left.Count, right.Count}
	for _, child := range left.Children() {
		if child.Depth > c.maxDepth {
			return
		}
		input, ok := c.renaming.Rename(Left, child.In, counts, c.unpaired, buffer[:0])
		if ok {
			c.step(child, right.Child(input))
		}
		c.renaming.Truncate(pairs)
	}
}

func (c *comparison) step(left, right *Node) {
	switch {
	case right == nil:
	case c.outputsCorrespond(left, right):
		c.walk(left, right)
	default:
		c.apart = true
		c.witness = Witness{left, right}
		c.maxDepth = left.Depth - 1
		if c.anyWitness {
			c.maxDepth = 0
		}
	}
}

func (c *comparison) outputsCorrespond(left, right *Node) bool {
	if left.Out.Name != right.Out.Name || len(left.Out.Values) != len(right.Out.Values) {
		return false
	}
	for i, v := range left.Out.Values {
		p := Pair{v, right.Out.Values[i]}
		if c.renaming.Partner(Left, v) == p[Right] {
			continue
		}
		leftIsOld := p[Left] < left.Parent.Count
		rightIsOld := p[Right] < right.Parent.Count
		if !c.renaming.Unpaired(p) || leftIsOld != rightIsOld || leftIsOld && c.unpaired == Forget {
			return false
		}
		if leftIsOld {
			c.implied = append(c.implied, p)
		}
		c.renaming.Add(p)
	}
	return true
}
