package formula

import (
	"github.com/barsat/barsat/internal/sat/cnf"
	"github.com/barsat/barsat/learn/infer/internal/labelled"
	"github.com/barsat/barsat/learn/infer/internal/merge"
)

// A position is a point in a word. It has a variable for each state, which is true if
// the run is in that state there. No clause forbids that others are true too: that only
// makes the formula harder to satisfy, and saying so does not speed up gini.
type position cnf.Lit

func (p position) in(q int) cnf.Lit { return cnf.Lit(p) + cnf.Lit(q) }

// runs holds the clauses that make a DFA read words. Literal words share the positions
// of their common prefixes.
type runs struct {
	dfa
	start position
	after map[step]position
}

type step struct {
	from   position
	letter int32
}

func newRuns(d dfa) *runs {
	r := &runs{dfa: d, after: map[step]position{}}
	r.start = r.newPosition()
	r.b.Clause(r.start.in(0))
	for q := 1; q < r.states; q++ {
		r.b.Clause(-r.start.in(q))
	}
	return r
}

func (r *runs) newPosition() position { return position(r.b.Reserve(r.states)) }

// link writes that, under a condition, a letter leads from one position to the next.
func (r *runs) link(condition cnf.Lit, from position, letter int32, to position) {
	for q := 0; q < r.states && r.b.Err() == nil; q++ {
		for next := range r.states {
			r.b.Implies(condition, from.in(q), -r.move(q, letter, next), to.in(next))
		}
	}
}

// read returns the position after a letter.
func (r *runs) read(from position, letter int32) position {
	to, known := r.after[step{from, letter}]
	if !known {
		to = r.newPosition()
		r.after[step{from, letter}] = to
		r.link(cnf.True, from, letter, to)
	}
	return to
}

// end writes that a word ends at a position.
func (r *runs) end(p position, yes bool) {
	for q := range r.states {
		if yes {
			r.b.Clause(-p.in(q), r.final(q))
		} else {
			r.b.Clause(-p.in(q), -r.final(q))
		}
	}
}

func (r *runs) addWord(w labelled.Word) {
	p := r.start
	for i := 0; i < len(w.Letters) && r.b.Err() == nil; i++ {
		p = r.read(p, w.Letters[i])
	}
	r.end(p, w.Yes)
}

// addPrefixes writes that prefixes which are apart reach different states. The words imply
// it, but a solver is slow to see that.
func (r *runs) addPrefixes(prefixes []merge.Prefix) {
	positions := make([]position, len(prefixes))
	for i, prefix := range prefixes {
		positions[i] = r.start
		if i > 0 {
			positions[i] = r.read(positions[prefix.Parent], prefix.Letter)
		}
		for _, other := range prefix.Apart {
			for q := range r.states {
				r.b.Clause(-positions[i].in(q), -positions[other].in(q))
			}
		}
	}
}
