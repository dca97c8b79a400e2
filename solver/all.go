package solver

import (
	"context"
	"errors"
	"fmt"
	"iter"
	"slices"

	"github.com/barsat/barsat/internal/limits/quota"
	"github.com/barsat/barsat/internal/numbered/period"
	"github.com/barsat/barsat/internal/step2/problem"
	"github.com/barsat/barsat/nf"
)

// SolveAll yields the result of [Solver.Solve] and then, if that is Accepted, each
// other accepted renaming once. An error comes last. Each is found when it is asked
// for, so break out of the loop when you have enough.
//
// A lasso may have infinitely many. They are told apart by their first turns: one
// more than the first renaming spells out, and twice as many for as long as that finds
// more. So one that differs from the others only much later can be missed.
func (s *Solver) SolveAll(ctx context.Context, x nf.Input) iter.Seq2[Result, error] {
	return func(yield func(Result, error) bool) {
		r, path, err := s.solve(ctx, x)
		if !yield(r, err) || r.Status != Accepted {
			return
		}
		e := &enumeration{attempt: s.newAttempt(), meter: s.newMeter(ctx), x: x, yield: yield}
		e.smallToGini = false
		if x.Kind() == nf.Lasso {
			err = e.lasso(path, r.Renaming)
		} else {
			err = e.after(path, x, x.Len())
		}
		if err != nil && !errors.Is(err, errEnough) {
			yield(Result{Stats: *e.stats}, err)
		}
	}
}

var errEnough = errors.New("no more renamings are wanted")

// An enumeration splits the renamings that are still to be found by the first binder
// at which they differ from a known one (Lawler's method). Each share is step 2
// again, with narrower domains, so every engine can take it.
type enumeration struct {
	attempt
	meter *quota.Meter
	x     nf.Input
	yield func(Result, error) bool
	seen  map[string]bool // for a lasso

	question *problem.Question
	binders  []int // their places
}

func (e *enumeration) lasso(first *problem.Path, renaming nf.Input) error {
	e.seen = map[string]bool{spelling(first): true}
	stem, turn := e.x.Stem(), e.x.Len()-e.x.Stem()
	for turns, known := max(renaming.Len()-stem, turn)/turn+1, 0; known < len(e.seen); turns *= 2 {
		known = len(e.seen)
		// With one more turn in the stem, none of those binders is carried round the loop.
		x, err := e.x.Cut(stem+(turns+1)*turn, turn)
		if err != nil {
			return err
		}
		if err := e.after(first, x, stem+turns*turn); err != nil {
			return err
		}
	}
	return nil
}

// spelling returns a text that two paths share exactly if they read one infinite word.
func spelling(path *problem.Path) string {
	names := make([]int32, len(path.Edges))
	for place := range names {
		names[place] = path.Name(place)
	}
	stem, loop := period.Shortest(names, path.Stem)
	return fmt.Sprint(stem, names[:stem+loop])
}

// after yields the renamings of x that differ from the first in so many places.
func (e *enumeration) after(first *problem.Path, x nf.Input, places int) error {
	e.question = e.newQuestion(e.meter.Context(), x)
	e.binders = nil
	for place := range places {
		if x.At(place).Bar {
			e.binders = append(e.binders, place)
		}
	}
	return e.split(first, 0, nil)
}

// split yields the renamings that agree with a known one before some binder, differ
// from it there or later, and do not have an excluded name there.
func (e *enumeration) split(known *problem.Path, from int, excluded []int32) error {
	names := make([]int32, len(e.binders))
	for i, place := range e.binders {
		names[i] = known.Name(place)
	}
	// Pruning with the first binders fixed shows which of the later ones have a choice at all.
	var narrowed *problem.Problem
	fixed := len(names)
	for i := len(names) - 1; i >= from; i-- {
		if i < fixed {
			fixed = max(from, len(names)-2*(len(names)-i))
			var err error
			narrowed, err = e.narrowWith(names[:fixed])
			if err != nil {
				return err
			}
		}
		taken := []int32{names[i]}
		if i == from {
			taken = append(taken, excluded...)
		}
		path, err := e.next(names[:i], e.otherNames(narrowed, i, taken))
		if err == nil && path != nil {
			err = e.split(path, i, taken)
		}
		if err != nil {
			return err
		}
	}
	return nil
}

// fix gives the first binders these names.
func (e *enumeration) fix(names []int32) {
	q := e.question
	q.Restrictions = q.Restrictions[:0]
	for i := range names {
		q.Restrictions = append(q.Restrictions, problem.Restriction{Place: e.binders[i], Names: q.Sets.Add(names[i : i+1])})
	}
}

func (e *enumeration) narrowWith(names []int32) (*problem.Problem, error) {
	e.fix(names)
	p := e.question.Whole()
	if p.X.Kind() != nf.Lasso {
		return e.narrow(e.meter, p)
	}
	l, err := e.newLasso(e.meter, e.question, p)
	if err != nil {
		return nil, err
	}
	return l.outline.Problem, nil
}

// otherNames returns what p leaves to a binder, but for the taken names.
func (e *enumeration) otherNames(p *problem.Problem, binder int, taken []int32) []int32 {
	domain := problem.Any
	if p.Names != nil {
		domain = p.Names[p.Places[e.binders[binder]].Entity]
	}
	if domain == problem.Any {
		domain = p.Sets.Below(p.H.Bindable)
	}
	return slices.DeleteFunc(slices.Clone(p.Sets.Members(domain)), func(name int32) bool { return slices.Contains(taken, name) })
}

// next finds and yields a renaming that starts with some names, and goes on with one of some others.
func (e *enumeration) next(names, others []int32) (*problem.Path, error) {
	if len(others) == 0 {
		return nil, nil
	}
	q := e.question
	e.fix(names)
	q.Restrictions = append(q.Restrictions, problem.Restriction{Place: e.binders[len(names)], Names: q.Sets.Add(others)})
	d, err := e.decide(e.meter, q)
	if err != nil || d.path == nil {
		return nil, err
	}
	if e.seen != nil {
		text := spelling(d.path)
		if e.seen[text] {
			return d.path, nil
		}
		e.seen[text] = true
	}
	r, err := e.accepted(e.x, d)
	if err != nil {
		return nil, err
	}
	r.Stats = *e.stats
	*e.stats = Stats{}
	if !e.yield(r, nil) {
		return nil, errEnough
	}
	return d.path, nil
}
