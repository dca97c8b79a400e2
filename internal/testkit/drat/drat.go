// Package drat checks refutations in text DRAT. It shares no code with what writes them.
package drat

import (
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"
)

// A checker has the clauses that hold so far. A deleted one is nil.
type checker struct {
	clauses [][]int
	with    map[int][]int // for each literal, the clauses that have it
	short   []int         // those of one literal or none
}

// Check returns nil if the proof refutes the formula, which is DIMACS with a clause on each line.
func Check(formula, proof string) error {
	c := &checker{with: map[int][]int{}}
	for line := range strings.Lines(formula) {
		if line[0] == 'c' || line[0] == 'p' {
			continue
		}
		clause, err := parse(line)
		if err != nil {
			return err
		}
		c.add(clause)
	}
	for line := range strings.Lines(proof) {
		text, isDeletion := strings.CutPrefix(line, "d ")
		clause, err := parse(text)
		switch {
		case err != nil:
			return err
		case isDeletion && !c.delete(clause):
			return fmt.Errorf("%q deletes no clause", line)
		case isDeletion:
		case !c.follows(clause) && !c.isRAT(clause):
			return fmt.Errorf("the lemma %q does not follow", line)
		case len(clause) == 0:
			return nil
		default:
			c.add(clause)
		}
	}
	return errors.New("the proof has no empty clause")
}

func parse(line string) ([]int, error) {
	clause := []int{}
	for field := range strings.FieldsSeq(line) {
		l, err := strconv.Atoi(field)
		if err != nil || l == 0 {
			return clause, err
		}
		if !slices.Contains(clause, l) {
			clause = append(clause, l)
		}
	}
	return nil, fmt.Errorf("%q does not end with 0", line)
}

func (c *checker) add(clause []int) {
	for _, l := range clause {
		c.with[l] = append(c.with[l], len(c.clauses))
	}
	if len(clause) <= 1 {
		c.short = append(c.short, len(c.clauses))
	}
	c.clauses = append(c.clauses, clause)
}

func (c *checker) delete(clause []int) bool {
	if len(clause) <= 1 { // drat-trim keeps units too
		return true
	}
	for _, id := range c.with[clause[0]] {
		other := c.clauses[id]
		if len(other) == len(clause) && !slices.ContainsFunc(other, func(l int) bool { return !slices.Contains(clause, l) }) {
			c.clauses[id] = nil
			return true
		}
	}
	return false
}

// follows reports whether unit propagation finds a conflict once the clause is false.
func (c *checker) follows(clause []int) bool {
	isFalse := make([]bool, 2*len(c.with)+2)
	at := func(l int) *bool {
		i := max(2*l, 1-2*l)
		for i >= len(isFalse) {
			isFalse = append(isFalse, false)
		}
		return &isFalse[i]
	}
	pending := slices.Clone(c.short)
	for _, l := range clause {
		if *at(-l) {
			return true
		}
		*at(l) = true
		pending = append(pending, c.with[l]...)
	}
	for ; len(pending) > 0; pending = pending[1:] {
		other, open, unit := c.clauses[pending[0]], 0, 0
		for i := 0; i < len(other) && open < 2; i++ {
			if !*at(other[i]) {
				open, unit = open+1, other[i]
			}
		}
		if other != nil && open == 0 {
			return true
		}
		if open == 1 && !*at(-unit) {
			*at(-unit) = true
			pending = append(pending, c.with[-unit]...)
		}
	}
	return false
}

// isRAT reports whether all resolvents on the clause's first literal follow.
func (c *checker) isRAT(clause []int) bool {
	return len(clause) > 0 && !slices.ContainsFunc(c.with[-clause[0]], func(id int) bool {
		rest := slices.DeleteFunc(slices.Clone(c.clauses[id]), func(l int) bool { return l == -clause[0] })
		return c.clauses[id] != nil && !c.follows(append(rest, clause...))
	})
}
