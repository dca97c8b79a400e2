package fdfa

import (
	"slices"

	"github.com/barsat/barsat/internal/numbered/table"
	"github.com/barsat/barsat/learn/internal/words"
	"github.com/barsat/barsat/nf"
)

// A dfa starts in state 0. A missing transition leads to dead.
type dfa struct {
	next      [][]int
	accepting []bool
}

const dead = -1

func (d dfa) read(q int, w words.Word) int {
	for _, label := range w {
		if q == dead {
			break
		}
		q = d.next[q][label]
	}
	return q
}

func (d dfa) final(q int) bool { return q != dead && d.accepting[q] }

func (d dfa) accepts(w words.Word) bool { return d.final(d.read(0, w)) }

// trim returns d without the transitions into states that accept nothing.
func (d dfa) trim() dfa {
	numbers := table.Table{Kind: nf.Word, States: len(d.next)}
	for q, next := range d.next {
		if d.accepting[q] {
			numbers.Accept = append(numbers.Accept, q)
		}
		for label, r := range next {
			if r != dead {
				numbers.Rules = append(numbers.Rules, table.Rule{From: q, Label: label, To: next[label : label+1]})
			}
		}
	}
	productive := numbers.Productive()
	t := dfa{make([][]int, len(d.next)), d.accepting}
	for q, next := range d.next {
		t.next[q] = slices.Clone(next)
		for label, r := range next {
			if r != dead && !productive[r] {
				t.next[q][label] = dead
			}
		}
	}
	return t
}

// including returns a trimmed d that accepts only in the states whose language includes that of f.
func (d dfa) including(f int) dfa {
	accepting := make([]bool, len(d.next))
	for q := range accepting {
		accepting[q] = d.includes(q, f)
	}
	return dfa{d.next, accepting}.trim()
}

// includes reports whether p accepts all that q does. d is trimmed.
func (d dfa) includes(p, q int) bool {
	todo := [][2]int{{p, q}}
	seen := map[[2]int]bool{{p, q}: true}
	for i := 0; i < len(todo); i++ {
		p, q := todo[i][0], todo[i][1]
		if p == dead || d.accepting[q] && !d.accepting[p] {
			return false
		}
		for label, r := range d.next[q] {
			pair := [2]int{d.next[p][label], r}
			if r != dead && r != pair[0] && !seen[pair] {
				seen[pair] = true
				todo = append(todo, pair)
			}
		}
	}
	return true
}
