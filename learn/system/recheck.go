package system

import (
	"fmt"
	"math/rand/v2"

	"github.com/barsat/barsat/nf"
)

// reservoirSize is how many answers a rechecker keeps to choose from.
const reservoirSize = 4096

// A rechecker chooses queries to ask again. It draws from the whole run so far,
// since the usual fault is state that leaks from one line into later ones.
type rechecker struct {
	share     float64 // rechecks for each new answer
	due       float64 // the fraction of a recheck that is carried forward
	random    *rand.Rand
	reservoir []fact // a uniform sample of the answers
	seen      int
}

type fact struct {
	query nf.Input
	yes   bool
}

func newRechecker(share float64, seed uint64) rechecker {
	return rechecker{share: share, random: rand.New(rand.NewPCG(seed, 0))}
}

// choose notes some answers, and returns the queries that are now due, with a
// function that checks their second answers.
func (r *rechecker) choose(inputs []nf.Input, answers []bool) (again []nf.Input, compare func(int, bool) error) {
	if r.share == 0 {
		return nil, nil
	}
	var chosen []fact
	for i, x := range inputs {
		r.note(fact{x, answers[i]})
		r.due += r.share
		if r.due >= 1 {
			r.due--
			f := r.reservoir[r.random.IntN(len(r.reservoir))]
			chosen = append(chosen, f)
			again = append(again, f.query)
		}
	}
	return again, func(i int, yes bool) error { return chosen[i].compare(yes) }
}

// note is reservoir sampling.
func (r *rechecker) note(f fact) {
	r.seen++
	if len(r.reservoir) < reservoirSize {
		r.reservoir = append(r.reservoir, f)
		return
	}
	i := r.random.IntN(r.seen)
	if i < reservoirSize {
		r.reservoir[i] = f
	}
}

// compare fails if a second answer differs from the first.
func (f fact) compare(yes bool) error {
	if yes == f.yes {
		return nil
	}
	order := "no, then yes"
	if f.yes {
		order = "yes, then no"
	}
	return &Error{Fault: Wavered, Query: f.query, Cause: fmt.Sprintf(
		"is not deterministic: it answered %s; it must start afresh on each line", order)}
}
