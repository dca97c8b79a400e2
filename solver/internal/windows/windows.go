// Package windows decides a long input whose hard places are few. The product
// search settles the easy stretches, and a solver gets only the windows in which
// that search stalls:
//
//  1. The window is solved from the state and the names that the run has so far.
//     If that works, the search goes on behind it.
//  2. If not, it is solved from any state and names. If that fails too, so does the whole.
//  3. Otherwise the fault lies earlier. Binders from long before are given names that
//     suit this window and all others that they failed in, and the search goes back to them.
//  4. If no such binder changes, the window is doubled. When that has failed too, the
//     state in which the run enters it is tried alone, and pruned if it is at fault.
package windows

import (
	"errors"

	"github.com/barsat/barsat/internal/limits/quota"
	"github.com/barsat/barsat/internal/step2/problem"
	"github.com/barsat/barsat/solver/internal/product"
)

// Options says how windows are chosen and solved.
type Options struct {
	// Solve returns a solution of a part within a boundary, or nil if there is none.
	Solve func(*problem.Problem, problem.Part, problem.Boundary) (*problem.Space, *problem.Solution, error)
	// Radius is the fewest places on each side of a stall.
	Radius int
	// PlacesPerName is how much longer a window may grow to cut one live name fewer.
	PlacesPerName int
	// Patience is the most nodes that the search visits with no progress.
	Patience  int
	MaxStates int
	Nodes     *int // of the product search; they are added to it
}

type search struct {
	*problem.Problem
	Options
	meter     *quota.Meter
	run       *product.Extender
	gains     int64 // how often the run has come further than before
	crossings []int32
	groups    map[int32]*group // for each pinned entity, and for knot
}

// leeway is how many times the usual steps a window may take, and still count as progress.
const leeway = 4

// Where more than fewLive names are live, windows depend on each other so much that getting past
// one is no progress. They are then solved again and again, until their group is the whole input.
const fewLive = 32

// Search decides p. It returns [quota.ErrGaveUp] once a window would be most of
// the input. A lasso's hypothesis must have phases.
func Search(m *quota.Meter, p *problem.Problem, o Options) (*problem.Path, error) {
	p = p.WithOwnDomains()
	s := &search{Problem: p, Options: o, meter: m, groups: map[int32]*group{}}
	s.run = product.NewExtender(m, p, product.Options{MaxStates: o.MaxStates})
	s.run.Patience = o.Patience
	defer func() { *o.Nodes += s.run.Nodes() }()
	var last problem.Window
	furthest := 0
	for from, radius := 0, o.Radius; ; {
		stall, err := s.run.Extend(from)
		if err != nil {
			return nil, err
		}
		if stall == p.Stop {
			return p.PathOf(s.run.Edges), nil
		}
		if s.crossings == nil {
			s.crossings = s.Crossings()
		}
		if stall > furthest && s.crossings[stall] <= fewLive { // the next window may be as hard as those so far, on average
			s.gains++
			m.Expect(leeway * m.Spent() / s.gains)
			furthest = stall
		}
		if stall < last.From || stall >= last.To+last.Len() {
			radius = o.Radius
		}
		for from = problem.None; from == problem.None; {
			last = s.around(stall, radius)
			var refuted bool
			from, refuted, err = s.repair(last)
			if from == problem.None && !refuted && err == nil && radius >= stubborn*o.Radius {
				from, refuted, err = s.pruneEntry(last, stall)
			}
			switch {
			case errors.Is(err, errTooLoose):
				radius = shortWindow
			case refuted || err != nil:
				return nil, err
			case from != last.To:
				radius *= 2
			}
		}
	}
}

// repair works on a window in which the search has stalled. It returns the place
// from which to search again, or None if the window is too small to tell.
func (s *search) repair(w problem.Window) (from int, refuted bool, err error) {
	if 2*w.Len() > s.Stop {
		return 0, false, quota.ErrGaveUp
	}
	space, solution, err := s.solve(problem.Part{w}, s.run.Boundary(w.From), w)
	if err != nil {
		return problem.None, false, err
	}
	if solution != nil {
		s.run.Settle(w.From, solution.Moves)
		return w.To, false, nil
	}
	g, grown := s.join(w, space)
	if !grown {
		return problem.None, false, nil
	}
	space, solution, err = s.solve(g.part, nil, w)
	if solution == nil {
		return problem.None, err == nil, err
	}
	return s.pin(g, space, solution, w.From), false, nil
}

// A short window can be harder than a long one, which has more to prune with and
// tighter places to start from. So one below shortWindow places gets only shortSteps.
const shortWindow, shortSteps = 512, 1 << 20

var errTooLoose = errors.New("the window is hard for its length")

// solve solves a part on account of a window.
func (s *search) solve(part problem.Part, boundary problem.Boundary, w problem.Window) (space *problem.Space, solution *problem.Solution, err error) {
	if w.Len() >= shortWindow {
		return s.Solve(s.Problem, part, boundary)
	}
	solution, err = quota.Within(s.meter, int64(shortSteps*len(part)), func() (*problem.Solution, error) {
		space, solution, err = s.Solve(s.Problem, part, boundary)
		return solution, err
	})
	if errors.Is(err, quota.ErrEffort) {
		err = errTooLoose
	}
	return space, solution, err
}

// around returns a window that has a place, and is cut where few names are live.
func (s *search) around(place, radius int) problem.Window {
	return problem.Window{From: s.cut(max(place-radius, 0), -1), To: s.cut(min(place+radius+1, s.Stop), +1)}
}

// cut returns the best place to cut at, from one on in a direction.
func (s *search) cut(from, direction int) int {
	costAt := func(place int) int {
		distance := (place - from) * direction
		if place == s.Stop {
			return distance
		}
		return distance + s.PlacesPerName*int(s.crossings[place])
	}
	best := from
	for place := from; 0 <= place && place <= s.Stop && (place-from)*direction < costAt(best); place += direction {
		if costAt(place) < costAt(best) {
			best = place
		}
	}
	return best
}
