// Package prune narrows the domains of a problem by relaxations, which are cheap
// and often settle it. It drops only states and names that no witness has.
package prune

import (
	"fmt"
	"slices"

	"github.com/barsat/barsat/internal/limits/quota"
	"github.com/barsat/barsat/internal/numbered/tuple"
	"github.com/barsat/barsat/internal/step2/problem"
)

// A round goes forwards and backwards over all places. After the first few, rounds
// go on for as long as each removes one in worthwhile of the values.
const leastRounds, worthwhile = 3, 32

// stepsPerPlace is the cost of a place whose revision is remembered.
const stepsPerPlace = 8

type pruner struct {
	*problem.Problem
	meter *quota.Meter
	// allTurns keeps the domains of a lasso true of every turn, for renamings that do
	// not repeat with its loop. The stem then hands its states to entries.
	allTurns bool
	entries  problem.Set

	narrowed      []*problem.Set // for each column of a revision, or nil
	removed, left int            // values, in this round
	reviser
}

// Narrow returns p with smaller domains, or refuted. A lasso's run and renaming
// must repeat with its loop.
func Narrow(m *quota.Meter, p *problem.Problem) (*problem.Problem, error) {
	r := newPruner(m, p, false)
	defer r.known.Reset()
	if err := r.rounds(); err != nil {
		return nil, err
	}
	return r.Problem, r.matchLive()
}

func newPruner(m *quota.Meter, p *problem.Problem, allTurns bool) *pruner {
	r := &pruner{Problem: p.WithOwnDomains(), meter: m, allTurns: allTurns}
	r.reviser = reviser{known: tuple.NewTable(p.Sets.Quota), marks: newMarks(max(p.H.States, len(p.H.Names)))}
	for _, at := range p.Places {
		fixed := p.Entities[at.Entity].Fixed
		if fixed != problem.None && r.follows(&at) && r.Names[at.Entity] == problem.Any {
			r.Names[at.Entity] = p.Sets.Add([]int32{fixed})
		}
	}
	start := p.Sets.Add(p.H.Start)
	switch {
	case allTurns && p.X.Stem() == 0:
		r.entries = start
	case p.Stop > 0:
		r.States[0] = p.Sets.Intersect(r.States[0], start)
	case !slices.ContainsFunc(p.H.Start, func(q int32) bool { return p.MayBeIn(0, q) }):
		r.Refuted = "no initial state is final"
	}
	return r
}

// follows reports whether the entity at a place has one name, which pruning can narrow.
func (r *pruner) follows(at *problem.Place) bool { return !r.allTurns || !at.Carried }

// rounds keeps the moves that have a run into them, a run out of them, and a name
// that their entity can have at all its places.
func (r *pruner) rounds() error {
	for round := 1; r.Refuted == ""; round++ {
		r.removed, r.left = 0, 0
		if err := r.forwards(r.Stop); err != nil {
			return err
		}
		if err := r.backwards(); err != nil {
			return err
		}
		if err := r.reserveNames(); err != nil {
			return err
		}
		if r.removed == 0 || round >= leastRounds && r.removed*worthwhile < r.left {
			break
		}
	}
	return nil
}

func (r *pruner) forwards(to int) error {
	for place := 0; place < to && r.Refuted == ""; place++ {
		if err := r.visit(place); err != nil {
			return err
		}
	}
	return nil
}

func (r *pruner) backwards() error {
	for place := r.Stop - 1; place >= 0 && r.Refuted == ""; place-- {
		if err := r.visit(place); err != nil {
			return err
		}
		r.left += len(r.Sets.Members(r.States[place]))
	}
	return nil
}

// visit makes the domains around a place agree: those of its state, its name, and its children's states.
func (r *pruner) visit(place int) error {
	at := &r.Places[place]
	r.columns, r.narrowed = r.columns[:0], r.narrowed[:0]
	r.narrow(&r.States[place])
	if r.follows(at) {
		r.narrow(&r.Names[at.Entity])
	} else {
		r.filter(problem.Any)
	}
	for _, next := range r.Next(place) {
		r.addChild(place, next)
	}
	revised, work := r.revise(r.Problem, at)
	if revised[stateColumn] == problem.Empty {
		r.Refuted = fmt.Sprintf("no accepting run passes %s %d", r.PlaceNoun(), place+1)
	}
	for i, domain := range r.narrowed {
		if domain != nil && *domain != revised[i] {
			r.shrink(domain, revised[i])
		}
	}
	if err := r.Sets.Quota.Err(); err != nil {
		return err
	}
	return r.meter.Spend(stepsPerPlace + work)
}

// narrow adds a column whose domain the revision may narrow.
func (r *pruner) narrow(domain *problem.Set) {
	r.columns = append(r.columns, *domain)
	r.narrowed = append(r.narrowed, domain)
}

// filter adds a column that only rules out moves.
func (r *pruner) filter(domain problem.Set) {
	r.columns = append(r.columns, domain)
	r.narrowed = append(r.narrowed, nil)
}

// addChild adds the column of the state that a place hands to the next.
func (r *pruner) addChild(place, next int) {
	switch {
	case next >= r.Stop && r.Open:
		r.filter(problem.Any)
	case next >= r.Stop:
		r.filter(r.finalStates())
	case r.allTurns && next <= place:
		r.filter(r.States[next])
	case r.allTurns && next == r.X.Stem():
		r.narrow(&r.entries)
	default:
		r.narrow(&r.States[next])
	}
}

func (r *pruner) finalStates() problem.Set {
	var final []int32
	for _, q := range r.H.Automaton.Table().Accept {
		final = append(final, int32(q))
	}
	return r.Sets.Add(final)
}

// shrink narrows a domain to a subset, and counts what it loses.
func (r *pruner) shrink(domain *problem.Set, to problem.Set) {
	if *domain != problem.Any {
		r.removed += len(r.Sets.Members(*domain)) - len(r.Sets.Members(to))
	}
	*domain = to
}
