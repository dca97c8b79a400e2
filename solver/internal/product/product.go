// Package product decides step 2 by searching the product of the input's and
// the hypothesis's closures, which it never builds. A node of the search is a
// place, a state, and the names of the entities that are live there.
//
// Words and trees are searched depth first, which often goes straight to a
// witness. When that stalls, a word is swept instead, one place at a time.
// A lasso is swept one turn of its loop at a time.
package product

import (
	"context"
	"errors"
	"fmt"

	"github.com/barsat/barsat/internal/problem"
	"github.com/barsat/barsat/nf"
)

// ErrBudget says that the namings took more work than Options.Budget allows.
var ErrBudget = errors.New("the product search gave up")

// Options bounds a search.
type Options struct {
	// MaxStates is the most nodes at one place. All that the search keeps is
	// bounded by a multiple of it and of the input's length.
	MaxStates int
	// Budget, if positive, is the most names to compare or copy. With few
	// names that work is done once, however long the search; with many it dominates.
	Budget int
}

// An Outcome is what a search found.
type Outcome struct {
	Found   *problem.Witness // nil if there is none
	Reached int              // without a witness, in a word or tree: the most places that a run reads
	Nodes   int              // how many were visited
}

// Search decides p. Its error is ErrBudget, a limit, or that of ctx.
func Search(ctx context.Context, p *problem.Problem, o Options) (Outcome, error) {
	s := newSearch(ctx, p, o)
	var err error
	if p.X.Kind() == nf.Lasso {
		s.Found, err = s.lasso()
		return s.Outcome, err
	}
	if s.Found, err = s.descend(); errors.Is(err, errMemoFull) {
		s.Found, err = s.word()
	}
	return s.Outcome, err
}

// A config is a node of the search without its place.
type config struct {
	state  int32
	naming naming
}

func (c config) hash() uint32 {
	return uint32((uint64(c.state)<<32 | uint64(c.naming)) * 0x9E3779B97F4A7C15 >> 32)
}

type search struct {
	*problem.Problem
	Options
	Outcome
	ctx     context.Context
	namings *namings
}

func newSearch(ctx context.Context, p *problem.Problem, o Options) *search {
	o.MaxStates = min(o.MaxStates, 1<<27) // what is kept is indexed by int32
	free := make([]int32, p.Slots)
	for slot := range free {
		free[slot] = problem.None
	}
	for _, e := range p.Entities {
		if e.Fixed != problem.None && e.Slot != problem.None {
			free[e.Slot] = e.Fixed
		}
	}
	return &search{Problem: p, Options: o, ctx: ctx, namings: newNamings(free, int(p.H.Bindable))}
}

// A move is a place, with what the search needs to know of its entity.
type move struct {
	*problem.Place
	problem.Entity
}

func (s *search) move(place int) move {
	at := &s.Places[place]
	return move{at, s.Entities[at.Entity]}
}

// choices returns the range of edges that may read a place from c.
func (s *search) choices(m move, c config) (from, to int32) {
	name := m.Fixed
	if m.Bar {
		name = problem.None
	} else if m.Slot != problem.None {
		name = s.namings.name(c.naming, m.Slot)
	}
	return s.H.Reading(c.state, m.Place, name)
}

// after returns the naming once a place has been read with this name. It fails
// if a binder would capture a live name.
func (s *search) after(m move, n naming, name int32) (naming, bool) {
	switch {
	case m.Bar && s.namings.holds(n, name):
		return n, false
	case m.Bar && !m.Last:
		return s.namings.with(n, m.Slot, name), true
	case !m.Bar && m.Last && m.Slot != problem.None:
		return s.namings.with(n, m.Slot, problem.None), true
	}
	return n, true
}

// With this many slots, namings seldom recur, and each node counts as a row's work.
const manySlots = 16

// check says if the search must stop.
func (s *search) check(place int) error {
	switch cells := len(s.namings.cells); {
	case s.Budget > 0 && s.namings.work+s.Nodes*(s.Slots/manySlots)*manySlots > s.Budget:
		return ErrBudget
	case cells+len(s.namings.changed)+6*len(s.namings.hashes) > 12*s.MaxStates+1<<16:
		return s.tooMany(place, "their names fill the memory allowed")
	}
	return s.ctx.Err()
}

func (s *search) tooMany(place int, why string) error {
	detail := fmt.Sprintf("the product search was at place %d of %d", place+1, len(s.Places))
	if why != "" {
		detail += ", and " + why
	}
	return &nf.LimitError{Resource: nf.States, Max: s.MaxStates, Detail: detail}
}
