// Package cube handles sets of valuations of Boolean propositions, held as unions
// of cubes. Truth tables would not do: a file may have few letters, but thousands
// of propositions.
package cube

import (
	"iter"
	"slices"
	"strings"
)

// A Cube is a conjunction of literals. It has one byte for each proposition. A
// valuation is a cube with no Free proposition.
type Cube string

// What a cube says of a proposition.
const (
	False byte = '0'
	True  byte = '1'
	Free  byte = '-'
)

// A Cover is a union of cubes.
type Cover []Cube

// Distinct sorts c, and returns it without repeats.
func (c Cover) Distinct() Cover {
	slices.Sort(c)
	return slices.Compact(c)
}

// Meet returns the intersection of two covers.
func Meet(c, d Cover) Cover {
	var both Cover
	var shared []byte
	for _, a := range c {
		for _, b := range d {
			shared = append(shared[:0], a...)
			if narrow(shared, b) {
				both = append(both, Cube(shared))
			}
		}
	}
	return both.Distinct()
}

// narrow adds the literals of c to a cube, and reports whether they agree with it.
func narrow(cube []byte, c Cube) bool {
	for p, value := range cube {
		if value == Free {
			cube[p] = c[p]
		} else if c[p] != Free && c[p] != value {
			return false
		}
	}
	return true
}

// Count returns how many propositions have this value in c.
func (c Cube) Count(value byte) int { return strings.Count(string(c), string(value)) }

// Size returns how many valuations c has, or most if it has more.
func (c Cube) Size(most int) int {
	size := 1
	for free := c.Count(Free); free > 0 && size < most; free-- {
		size *= 2
	}
	return min(size, most)
}

// Valuations yields the valuations in c, counting up in binary from its first free
// proposition. It reuses the slice.
func (c Cube) Valuations() iter.Seq[[]byte] {
	return func(yield func([]byte) bool) {
		valuation := []byte(c)
		var free []int
		for p, value := range valuation {
			if value == Free {
				free = append(free, p)
				valuation[p] = False
			}
		}
		for yield(valuation) {
			digit := 0
			for digit < len(free) && valuation[free[digit]] == True {
				valuation[free[digit]] = False
				digit++
			}
			if digit == len(free) {
				return
			}
			valuation[free[digit]] = True
		}
	}
}
