package branch

import (
	"slices"

	"github.com/barsat/barsat/internal/limits/quota"
	"github.com/barsat/barsat/internal/step2/problem"
)

const (
	stepsPerCell   = 8 // to build a table
	stepsPerLink   = 3 // to go to a value's next cell, which is seldom in the cache
	stepsPerClique = 10
	stepsPerRow    = 6  // to drop it and bring it back
	stepsPerValue  = 10 // to remove it and bring it back
)

// A matching shows at once what clauses show only in exponential time. So for refundedSteps after
// one has failed or has placed a name, the search's turns are speedUp times as long.
const refundedSteps, speedUp = 1 << 20, 4

// A network has a variable for each node's state and each member's name, a table
// for each node, and a clique for each largest set of members that are live together.
// The values of all variables are numbered in one row.
type network struct {
	space     *problem.Space
	variables []variable
	firstName int32 // the variables before it are states
	tables
	cliques []clique
	matcher

	meaning  []int32 // for each value, its state or name
	owner    []int32 // for each value, its variable
	values   []int32 // those of each variable, with the ones that are left first
	position []int32 // for each value, its index in values

	removed   []int32  // the values that are gone, in order
	announced int      // how many of them the constraints know of
	fixed     []int32  // the names that are down to one value, and not yet reserved
	stale     worklist // of cliques
	wipedOut  bool     // some domain is empty
	work      int      // steps that are not yet on the meter
	refunded  int      // so many more steps count as progress
}

type variable struct {
	first, size int32 // its values that are left are values[first:first+size]
	weight      int32
	cliques     []int32
}

// A mark is a point to go back to.
type mark struct{ removed, dropped int }

func newNetwork(m *quota.Meter, s *problem.Space) (*network, error) {
	n := &network{space: s, firstName: int32(len(s.Nodes))}
	domains := s.States()
	for _, member := range s.Members {
		domains = append(domains, member.Names)
	}
	for v, domain := range domains {
		if err := m.Spend(stepsPerCell * (len(domain) + 1)); err != nil {
			return nil, err
		}
		n.variables = append(n.variables, variable{first: int32(len(n.meaning)), size: int32(len(domain)), weight: 1})
		n.meaning = append(n.meaning, domain...)
		for range domain {
			n.owner = append(n.owner, int32(v))
			n.values = append(n.values, int32(len(n.values)))
		}
		n.wipedOut = n.wipedOut || len(domain) == 0
	}
	n.position = slices.Clone(n.values)
	if err := n.addCliques(m); err != nil {
		return nil, err
	}
	for v, x := range n.variables {
		if x.size == 1 {
			n.fixed = append(n.fixed, int32(v))
		}
	}
	return n, n.addTables(m)
}

// valueOf returns the value of a variable that stands for a state or name, or None. It may be gone.
func (n *network) valueOf(v, meaning int32) int32 {
	first, end := n.variables[v].first, n.end(v)
	value := first + meaning // right if the variable began with everything
	if value < end && n.meaning[value] == meaning {
		return value
	}
	if i, ok := slices.BinarySearch(n.meaning[first:end], meaning); ok {
		return first + int32(i)
	}
	return problem.None
}

// end returns the value after the last that a variable began with.
func (n *network) end(v int32) int32 {
	if int(v)+1 < len(n.variables) {
		return n.variables[v+1].first
	}
	return int32(len(n.values))
}

func (n *network) has(value int32) bool {
	x := &n.variables[n.owner[value]]
	return n.position[value] < x.first+x.size
}

func (n *network) domain(v int32) []int32 {
	x := &n.variables[v]
	return n.values[x.first : x.first+x.size]
}

// remove takes a value from its variable, unless it is gone. It moves only that value
// and the last one, so a domain can be walked backwards meanwhile.
func (n *network) remove(value int32) {
	v := n.owner[value]
	x := &n.variables[v]
	i, last := n.position[value], x.first+x.size-1
	if i > last {
		return
	}
	moved := n.values[last]
	n.values[i], n.values[last] = moved, value
	n.position[moved], n.position[value] = i, last
	n.removed = append(n.removed, value)
	x.size--
	switch {
	case x.size == 0:
		n.wipedOut = true
		x.weight++
	case x.size == 1 && v >= n.firstName:
		n.fixed = append(n.fixed, v)
	}
}

// assign removes all other values of a variable.
func (n *network) assign(value int32) {
	for _, other := range slices.Backward(n.domain(n.owner[value])) {
		if other != value {
			n.remove(other)
		}
	}
}

func (n *network) mark() mark { return mark{len(n.removed), len(n.dropped)} }

// undo brings back all that has gone since a mark.
func (n *network) undo(to mark) {
	for _, value := range n.removed[to.removed:] {
		n.variables[n.owner[value]].size++
	}
	n.removed = n.removed[:to.removed]
	n.announced = to.removed
	n.restoreRows(to.dropped)
}

// solution reads off a network in which each variable has one value left.
func (n *network) solution() *problem.Solution {
	s := &problem.Solution{}
	for node := range n.firstName {
		s.Moves = append(s.Moves, n.moveAt(node))
	}
	for v := n.firstName; int(v) < len(n.variables); v++ {
		s.Names = append(s.Names, n.meaning[n.domain(v)[0]])
	}
	return s
}

// propagate removes values until each has a move, and reports whether some are left
// for all variables. It does the cheapest work first.
func (n *network) propagate(m *quota.Meter) (consistent bool, err error) {
	for !n.wipedOut {
		switch {
		case len(n.fixed) > 0:
			v := n.fixed[len(n.fixed)-1]
			n.fixed = n.fixed[:len(n.fixed)-1]
			n.reserve(v)
		case n.announced < len(n.removed):
			n.announced++
			n.announce(n.removed[n.announced-1])
		case !n.stale.isEmpty():
			n.match(&n.cliques[n.stale.take()])
		default:
			return true, n.pay(m)
		}
		if err := n.pay(m); err != nil {
			return false, err
		}
	}
	n.wipedOut = false
	n.fixed = n.fixed[:0]
	for !n.stale.isEmpty() {
		n.stale.take()
	}
	return false, nil
}

func (n *network) pay(m *quota.Meter) error {
	work := n.work
	n.work = 0
	if n.refunded > 0 {
		n.refunded -= work
		m.Reward(int64(work-work/speedUp), refundedSteps)
	}
	return m.Spend(work)
}

// announce tells the constraints that a value is gone.
func (n *network) announce(value int32) {
	cliques := n.variables[n.owner[value]].cliques
	n.work += stepsPerValue + len(cliques)/2
	for _, c := range cliques {
		n.stale.add(c)
	}
	n.dropRows(value)
}
