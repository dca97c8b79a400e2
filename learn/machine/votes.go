package machine

import (
	"context"
	"fmt"
	"slices"

	"github.com/barsat/barsat/automata/ra"
)

// An outvoting counts the replies that lost a vote. They are in no model, but the system gave them.
type outvoting struct {
	count int
	first ra.Trace
}

func (o *outvoting) note(lost ra.Trace) {
	if lost == nil {
		return
	}
	o.count++
	if o.first == nil {
		o.first = lost
	}
}

func (o *outvoting) warnings() []string {
	if o.count == 0 {
		return nil
	}
	return []string{fmt.Sprintf("the result leaves out replies that the system gave but that were outvoted (%d); the first ends this trace: %v", o.count, o.first)}
}

// playsPerVote bounds the plays of one query, as a multiple of the votes.
const playsPerVote = 10

// vote repeats a play until a majority of the votes are the same run. Whole runs
// are compared, since after a wrong reply the system may be anywhere. What was
// settled before outvotes all but a system that keeps contradicting it.
func (s *session) vote(ctx context.Context, p play, votes int) (run, error) {
	p.afresh = true
	var runs []run
	for range votes * playsPerVote {
		r, err := s.play(ctx, p)
		if err != nil {
			return run{}, err
		}
		runs = append(runs, r)
		last := len(r.steps) - 1
		needed := votes/2 + 1
		switch {
		case last >= len(p.known):
		case r.steps[last].Out.Equal(p.known[last].Out):
			needed = 1
		default:
			needed = votes * playsPerVote / 2 // to be reported as a contradiction
		}
		if agreeing(runs, r) >= needed {
			if i := slices.IndexFunc(runs, func(other run) bool { return !sameRun(other, r) }); i >= 0 {
				r.outvoted = runs[i].trace[:commonSteps(runs[i], r)+1]
			}
			return r, nil
		}
	}
	last := runs[len(runs)-1]
	other := runs[slices.IndexFunc(runs, func(r run) bool { return !sameRun(r, last) })]
	length := commonSteps(other, last) + 1
	return run{}, &ContradictionError{Earlier: other.trace[:length], Later: last.trace[:length]}
}

func agreeing(runs []run, with run) int {
	n := 0
	for _, r := range runs {
		if sameRun(r, with) {
			n++
		}
	}
	return n
}

func sameRun(a, b run) bool { return len(a.steps) == len(b.steps) && commonSteps(a, b) == len(a.steps) }

// commonSteps returns how many outputs two runs of one play share before they differ.
func commonSteps(a, b run) int {
	n := 0
	for n < min(len(a.steps), len(b.steps)) && a.steps[n].Out.Equal(b.steps[n].Out) {
		n++
	}
	return n
}
