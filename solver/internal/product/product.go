// Package product decides step 2 by searching the product of the input's and
// the hypothesis's closures, which it never builds. A node of the search is a
// place, a state, and the names of the entities that are live there.
//
// Words and trees are searched depth first, which often goes straight to a
// witness. When that stalls, a word is swept instead, one place at a time.
// A lasso is swept one turn of its loop at a time.
//
// The search keeps within the domains of its problem, and does no pruning of its
// own. Without domains it is the oracle that tests hold the other engines to.
package product

import (
	"errors"
	"fmt"

	"github.com/barsat/barsat/internal/limits/quota"
	"github.com/barsat/barsat/internal/step2/problem"
	"github.com/barsat/barsat/nf"
)

const (
	// mostStates keeps all that a search holds within indexes of 32 bits.
	mostStates = 1 << 27
	// For each state that one place may have, a search may keep so many nodes at all
	// places, and so many bytes of namings. A small limit gets some slack.
	nodesPerState, namingBytesPerState, slack = 4, 48, 1 << 18

	stepsPerNode = 10
	// nodesPerCheck is the number of nodes between two looks at the meter and the limits.
	nodesPerCheck = 64
)

// A search keeps its turn for as long as it gains a place in so many steps. It can
// save a reserve of those, which grows with the places behind it.
const (
	descentStepsPerPlace = 1 << 10
	sweepStepsPerPlace   = 1 << 12
	leastReserve         = 1 << 16
	reservePerPlace      = 16
)

// Options bounds a search.
type Options struct {
	// MaxStates is the most nodes at one place. All that the search keeps is
	// bounded by a multiple of it and of the input's length.
	MaxStates int
}

// An Outcome is what a search found. Its counts hold beside an error too.
type Outcome struct {
	Path    *problem.Path // nil if there is none
	Reached int           // in a word or tree: the most places that a run was seen to read
	Nodes   int           // how many were visited
}

// Search decides p. A lasso's renaming may take any number of turns to repeat.
func Search(m *quota.Meter, p *problem.Problem, o Options) (Outcome, error) {
	s := newSearch(m, p, o)
	var err error
	if p.X.Kind() == nf.Lasso {
		s.Path, err = s.lasso()
		return s.Outcome, err
	}
	s.Path, err = s.descend()
	if errors.Is(err, errMemoFull) {
		s.Path, err = s.word()
	}
	return s.Outcome, err
}

type search struct {
	*problem.Problem
	Options
	Outcome
	meter   *quota.Meter
	configs *configs
	paid    int // the nodes whose steps are on the meter
	swept   int // the places that sweeps have read
}

func newSearch(m *quota.Meter, p *problem.Problem, o Options) *search {
	o.MaxStates = min(o.MaxStates, mostStates)
	return &search{Problem: p, Options: o, meter: m, configs: newConfigs(p)}
}

// start returns the config of a state at the first place.
func (s *search) start(q int32) config {
	return s.configs.of(q, s.LiveAt(0), func(e int32) int32 { return s.Entities[e].Fixed })
}

// A site is a place, with what the search needs to know of its entity.
type site struct {
	*problem.Place
	Fixed, Slot int32
}

func (s *search) site(place int) site {
	at := &s.Places[place]
	e := s.Entities[at.Entity]
	return site{at, e.Fixed, e.Slot}
}

// choices returns the range of edges that may read a place from c.
func (s *search) choices(at site, c config) (from, to int32) {
	name := at.Fixed
	if at.Bar {
		name = problem.None
	} else if at.Slot != problem.None {
		name = s.configs.name(c, at.Slot)
	}
	return s.H.Reading(s.configs.state(c), at.Place, name)
}

// after returns the names once a place has been read with this name. It fails if
// a binder would capture a live name, or the name is not in its domain.
func (s *search) after(at site, c config, name int32) (config, bool) {
	switch {
	case at.Binds && s.configs.holds(c, name):
		return c, false
	case !at.Binds && at.Slot != problem.None:
		if at.Last {
			return s.configs.with(c, at.Slot, problem.None), true
		}
		return c, true
	case !s.MayName(at.Entity, name):
		return c, false
	case !at.Last && at.Binds:
		return s.configs.with(c, at.Slot, name), true
	}
	return c, true
}

// check pays for the work since the last check, and says if the search must stop.
func (s *search) check(place int) error {
	if s.configs.bytes() > namingBytesPerState*s.MaxStates+slack {
		return s.tooMany(place, "their names fill the memory allowed")
	}
	work := stepsPerNode*(s.Nodes-s.paid) + s.configs.work
	s.paid = s.Nodes
	s.configs.work = 0
	return s.meter.Spend(work)
}

// reserve returns the most steps that progress can have earned.
func reserve(placesBehind int) int64 { return leastReserve + reservePerPlace*int64(placesBehind) }

const memoryFull = "the states at all places fill the memory allowed"

func (s *search) tooMany(place int, why string) error {
	detail := fmt.Sprintf("the product search was at place %d of %d", place+1, len(s.Places))
	if why != "" {
		detail += ", and " + why
	}
	return &nf.LimitError{Resource: nf.States, Max: s.MaxStates, Detail: detail}
}
