package families

import (
	"math/rand/v2"

	"github.com/barsat/barsat/solver"
)

// A circuit is gates as clauses. A wire is a literal.
type circuit struct {
	wires   int
	clauses [][]int
}

func (c *circuit) wire() int {
	c.wires++
	return c.wires
}

func (c *circuit) and(a, b int) int {
	out := c.wire()
	c.clauses = append(c.clauses, []int{a, -out}, []int{b, -out}, []int{-a, -b, out})
	return out
}

func (c *circuit) or(a, b int) int { return -c.and(-a, -b) }

func (c *circuit) xor(a, b int) int {
	out := c.wire()
	c.clauses = append(c.clauses, []int{a, b, -out}, []int{a, -b, out}, []int{-a, b, out}, []int{-a, -b, -out})
	return out
}

// adders asks for two numbers on which two adders differ. One passes its carry through
// half adders, and the other takes a majority.
func adders(r *rand.Rand, size int) Problem {
	var c circuit
	var differ []int
	passed := c.wire()
	voted := passed
	for range size {
		a, b := c.wire(), c.wire()
		odd := c.xor(a, b)
		differ = append(differ, c.xor(c.xor(odd, passed), c.xor(c.xor(voted, b), a)))
		passed = c.or(c.and(odd, passed), c.and(a, b))
		voted = c.or(c.and(a, b), c.or(c.and(a, voted), c.and(b, voted)))
	}
	c.clauses = append(c.clauses, differ)
	for _, clause := range c.clauses {
		r.Shuffle(len(clause), func(i, j int) { clause[i], clause[j] = clause[j], clause[i] })
	}
	p := reduce(c.clauses)
	p.Expect = solver.Rejected
	return p
}
