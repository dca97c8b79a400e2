package labelled

import (
	"context"
	"slices"

	"github.com/barsat/barsat/automata"
	"github.com/barsat/barsat/solver"
)

// Effort is counted in the steps of package merge.
const (
	ruleCost   = 5  // to prepare a transition
	solverCost = 20 // for each letter, node or clause in package solver
)

// A Judge finds the classes on which a DFA is wrong.
type Judge struct {
	Effort int64 // spent so far

	sample *Sample
	dfa    *automata.Automaton
	quick  backtracker
	solver *solver.Solver
}

// Judge returns the judge of a deterministic table, in which a missing transition rejects.
func (s *Sample) Judge(t automata.Table) (*Judge, error) {
	dfa, err := s.Automaton(t)
	if err != nil {
		return nil, err
	}
	return &Judge{
		Effort: ruleCost * int64(len(t.Rules)),
		sample: s,
		dfa:    dfa,
		quick:  backtracker{sample: s, dfa: dfa},
		solver: solver.New(dfa, solver.Options{}),
	}, nil
}

// A Mistake is a class on which a DFA is wrong.
type Mistake struct {
	Class *Class
	Word  Word // for a no, a renaming that the DFA accepts
}

// Mistakes returns the shortest classes on which the DFA is wrong, up to a limit.
func (j *Judge) Mistakes(ctx context.Context, limit int) ([]Mistake, error) {
	var mistakes []Mistake
	for i := 0; i < len(j.sample.Classes) && len(mistakes) < limit; i++ {
		c := &j.sample.Classes[i]
		renaming, accepted, err := j.step2(ctx, c)
		switch {
		case err != nil:
			return nil, err
		case accepted && !c.Yes:
			mistakes = append(mistakes, Mistake{c, Word{Letters: slices.Clone(renaming)}})
		case !accepted && c.Yes:
			mistakes = append(mistakes, Mistake{c, c.Word})
		}
	}
	return mistakes, nil
}

// step2 looks for a renaming that the DFA accepts. The next call may overwrite it.
func (j *Judge) step2(ctx context.Context, c *Class) (renaming []int32, accepted bool, err error) {
	j.Effort += int64(len(c.Letters))
	if c.Fixed {
		return c.Letters, j.acceptsLiterally(c.Letters), nil
	}
	renaming, steps, decided := j.quick.search(c.Letters)
	j.Effort += int64(steps)
	if decided {
		return renaming, renaming != nil, ctx.Err()
	}
	r, err := j.solver.Solve(ctx, *c.Input)
	j.Effort += solverCost * int64(len(c.Letters)+r.Stats.Nodes+r.Stats.Clauses)
	if r.Status != solver.Accepted {
		return nil, false, err
	}
	renaming, _ = j.sample.number(r.Renaming)
	return renaming, true, nil
}

func (j *Judge) acceptsLiterally(letters []int32) bool {
	q := j.dfa.Table().Start[0]
	for _, letter := range letters {
		q = step(j.dfa, q, letter)
		if q == rejected {
			return false
		}
	}
	return j.dfa.Accepting(q)
}

// rejected is where a missing transition leads.
const rejected = -1

func step(dfa *automata.Automaton, q int, letter int32) int {
	rules := dfa.Rules(q)
	i, found := slices.BinarySearchFunc(rules, int(letter), func(r automata.Rule, label int) int { return r.Label - label })
	if !found {
		return rejected
	}
	return rules[i].To[0]
}
